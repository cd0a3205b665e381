package org.flashoracle.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flashoracle.check.ToyStore.Habit;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.KeyValueStore;
import org.flashoracle.spec.Stat;

/** A mounted {@link ToyStore}. */
final class ToyVolume implements KeyValueStore {
    private static final class File {
        byte[] bytes;
        byte[] committed;

        File(byte[] bytes) {
            this.bytes = bytes;
            this.committed = bytes;
        }
    }

    private final Flash flash;
    private final Habit habit;
    private final Capabilities declared;
    private final Map<String, File> names = new TreeMap<>();
    private final List<File> handles = new ArrayList<>();
    private static final int ENTRY_BYTES = 24;

    private Map<String, File> committedNames;
    private int changes;

    ToyVolume(Flash flash, Habit habit, Capabilities declared) {
        this.flash = flash;
        this.habit = habit;
        this.declared = declared;
        ByteBuffer sector = ByteBuffer.allocate(flash.geometry().pageSize());
        flash.read(0, 0, sector.array(), 0, sector.capacity());
        for (int count = sector.getInt(); count > 0; count--) {
            names.put(new String(take(sector), UTF_8), new File(take(sector)));
        }
        committedNames = new TreeMap<>(names);
    }

    static void store(Flash flash, Map<String, byte[]> files) {
        ByteBuffer sector = ByteBuffer.allocate(flash.geometry().pageSize()).putInt(files.size());
        files.forEach((name, bytes) -> sector.putInt(name.length())
                .put(name.getBytes(UTF_8))
                .putInt(bytes.length)
                .put(bytes));
        flash.program(0, 0, sector.array(), 0, sector.capacity());
    }

    @Override
    public void putValue(String path, byte[] value) throws FsException {
        requireRoom(names.containsKey(path) ? value.length - named(path).bytes.length : ENTRY_BYTES + value.length);
        if (habit == Habit.PUTS_IN_TWO_STEPS && names.remove(path) != null) {
            changed();
        }
        names.put(path, new File(value));
        changed();
    }

    /** What is committed of a file, or of one that has lost its name, may be larger than what the file holds now. */
    private void requireRoom(long more) throws FsException {
        long used = Stream.concat(names.values().stream(), committedNames.values().stream())
                .distinct()
                .mapToLong(file -> ENTRY_BYTES + Math.max(file.bytes.length, file.committed.length))
                .sum();
        if (more > 0 && used + more + Integer.BYTES > flash.geometry().pageSize()) {
            throw new FsException(Errno.ENOSPC);
        }
    }

    @Override
    public byte[] getValue(String path) throws FsException {
        boolean blank = declared.blankByte().isPresent() && !names.containsKey(path);
        return blank
                ? new Fill.Constant(declared.blankByte().getAsInt()).bytes(declared.minValueBytes())
                : named(path).bytes;
    }

    @Override
    public void create(String path) throws FsException {
        if (names.containsKey(path)) {
            throw new FsException(Errno.EEXIST);
        }
        putValue(path, new byte[0]);
    }

    @Override
    public void unlink(String path) throws FsException {
        if (declared.offers(Call.OPEN)) {
            named(path);
        }
        names.remove(path);
        changed();
    }

    @Override
    public void rename(String from, String to) throws FsException {
        File file = named(from);
        names.remove(from);
        names.put(to, file);
        changed();
    }

    @Override
    public Stat stat(String path) throws FsException {
        return new Stat(FileType.FILE, 0, named(path).bytes.length, 1, 0, 0, 0, 0, 0);
    }

    @Override
    public List<String> list(String path) {
        assertThat(declared.offers(Call.LIST)).isTrue();
        return names.keySet().stream().map(name -> name.substring(1)).toList();
    }

    @Override
    public int open(String path) throws FsException {
        assertThat(declared.offers(Call.OPEN)).isTrue();
        handles.add(named(path));
        return handles.size() - 1;
    }

    @Override
    public void close(int handle) {
        if (!rollsBack()) {
            fsync(handle);
        }
    }

    @Override
    public int read(int handle, long position, byte[] into, int offset, int length) {
        byte[] bytes = handles.get(handle).bytes;
        int count = (int) Math.max(0, Math.min(length, bytes.length - position));
        System.arraycopy(bytes, (int) Math.min(position, bytes.length), into, offset, count);
        return count;
    }

    @Override
    public int write(int handle, long position, byte[] from, int offset, int length) throws FsException {
        File file = handles.get(handle);
        requireRoom(position + length - file.bytes.length);
        if (habit == Habit.COMMITS_HALF_A_WRITE) {
            file.committed = written(file.bytes, (int) position, Arrays.copyOfRange(from, offset, offset + length / 2));
        }
        file.bytes = written(file.bytes, (int) position, Arrays.copyOfRange(from, offset, offset + length));
        if (habit == Habit.SIZE_BEFORE_DATA) {
            file.committed = Arrays.copyOf(file.committed, file.bytes.length);
        }
        changed();
        return length;
    }

    @Override
    public void truncate(int handle, long size) throws FsException {
        requireRoom(size - handles.get(handle).bytes.length);
        handles.get(handle).bytes = Arrays.copyOf(handles.get(handle).bytes, (int) size);
        changed();
    }

    @Override
    public void fsync(int handle) {
        File file = handles.get(handle);
        if (habit == Habit.ROLLS_BACK) {
            sync();
        } else if (rollsBack() || !Arrays.equals(file.committed, file.bytes)) {
            file.committed = file.bytes;
            commit(habit == Habit.FSYNC_FORGETS_NAME ? committedNames : names);
        }
    }

    @Override
    public void sync() {
        names.values().forEach(file -> file.committed = file.bytes);
        commit(names);
    }

    @Override
    public void unmount() {
        sync();
    }

    private void changed() {
        if (habit == Habit.BLOTS_A_BYSTANDER) {
            Map<String, byte[]> blotted = committed(committedNames);
            blotted.keySet().stream().findFirst().ifPresent(first -> blotted.put(first, new byte[] {'?'}));
            store(flash, blotted);
        }
        if (rollsBack() && ++changes % 3 != 0) {
            return;
        }
        switch (habit) {
            case WRITES_THROUGH, ROLLS_BACK, BLOTS_A_BYSTANDER, PUTS_IN_TWO_STEPS -> sync();
            default -> commit(names);
        }
    }

    private boolean rollsBack() {
        return habit == Habit.ROLLS_BACK || habit == Habit.NAMES_GO_AHEAD || habit == Habit.FSYNC_FORGETS_NAME;
    }

    private void commit(Map<String, File> files) {
        committedNames = new TreeMap<>(files);
        store(flash, committed(files));
    }

    private File named(String path) throws FsException {
        assertThat(path).matches(declared.numberedKeys() > 0 ? "/\\d+" : "/[^/]{1," + declared.maxNameBytes() + "}");
        return Optional.ofNullable(names.get(path)).orElseThrow(() -> new FsException(Errno.ENOENT));
    }

    private static Map<String, byte[]> committed(Map<String, File> files) {
        Map<String, byte[]> bytes = new TreeMap<>();
        files.forEach((name, file) -> bytes.put(name, file.committed));
        return bytes;
    }

    private static byte[] written(byte[] old, int position, byte[] bytes) {
        byte[] result =
                Arrays.copyOf(old, bytes.length == 0 ? old.length : Math.max(old.length, position + bytes.length));
        System.arraycopy(bytes, 0, result, Math.min(position, result.length), bytes.length);
        return result;
    }

    private static byte[] take(ByteBuffer sector) {
        byte[] bytes = new byte[sector.getInt()];
        sector.get(bytes);
        return bytes;
    }
}
