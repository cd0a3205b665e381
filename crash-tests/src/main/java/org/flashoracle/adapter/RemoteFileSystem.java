package org.flashoracle.adapter;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.flashoracle.adapter.Foresight.Question;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Stat;
import org.jspecify.annotations.Nullable;

/** A volume that an adapter has mounted: each call is a request. */
final class RemoteFileSystem implements FileSystem, Batching {
    private final Instance instance;
    private final Declaration declaration;

    /** The path by which each handle was opened. */
    private final Map<Integer, String> opened = new HashMap<>();

    private @Nullable Foresight foresight;

    RemoteFileSystem(Instance instance, Declaration declaration) {
        this.instance = instance;
        this.declaration = declaration;
    }

    @Override
    public <T> T duringWalk(Supplier<T> walk) {
        return foreseeing(
                ahead -> {
                    if (declaration.offers().contains(Kind.WALK)) {
                        ahead.delegateWalk();
                    } else {
                        ahead.walk(declaration.capabilities().has(Feature.SPACE));
                    }
                },
                walk);
    }

    @Override
    public <T> T duringWrite(String path, long position, byte[] bytes, Supplier<T> calls) {
        return foreseeing(ahead -> ahead.write(path, position, bytes), calls);
    }

    @Override
    public void create(String path) throws FsException {
        instance.call(Frame.of(Kind.CREATE).with(path));
    }

    @Override
    public void mkdir(String path) throws FsException {
        instance.call(Frame.of(Kind.MKDIR).with(path));
    }

    @Override
    public void rmdir(String path) throws FsException {
        instance.call(Frame.of(Kind.RMDIR).with(path));
    }

    @Override
    public void unlink(String path) throws FsException {
        instance.call(Frame.of(Kind.UNLINK).with(path));
    }

    @Override
    public void rename(String from, String to) throws FsException {
        instance.call(Frame.of(Kind.RENAME).with(from, to));
    }

    @Override
    public void link(String existing, String path) throws FsException {
        instance.call(Frame.of(Kind.LINK).with(existing, path));
    }

    @Override
    public void symlink(String target, String path) throws FsException {
        instance.call(Frame.of(Kind.SYMLINK).with(target, path));
    }

    @Override
    public String readlink(String path) throws FsException {
        return ask(Kind.READLINK, path).string(0);
    }

    @Override
    public void mknod(String path, FileType type, int device) throws FsException {
        instance.call(Frame.of(Kind.MKNOD, Codes.TYPES.indexOf(type), device).with(path));
    }

    @Override
    public Stat stat(String path) throws FsException {
        return Codes.stat(ask(Kind.STAT, path))
                .orElseThrow(() -> instance.nonsense("the answer to stat must be nine numbers, the first a type"));
    }

    @Override
    public void setAttributes(String path, Attributes attributes) throws FsException {
        instance.call(Codes.frame(attributes).with(path));
    }

    @Override
    public List<String> list(String path) throws FsException {
        return ask(Kind.LIST, path).strings();
    }

    @Override
    public int open(String path) throws FsException {
        int handle = freeHandle();
        ask(new Question(Kind.OPEN, path), () -> Frame.of(Kind.OPEN, handle).with(path));
        opened.put(handle, path);
        return handle;
    }

    @Override
    public void close(int handle) throws FsException {
        Question question = new Question(Kind.CLOSE, opened.getOrDefault(handle, ""));
        opened.remove(handle);
        ask(question, () -> Frame.of(Kind.CLOSE, handle));
    }

    @Override
    public int read(int handle, long position, byte[] into, int offset, int length) throws FsException {
        Question question = new Question(Kind.READ, opened.getOrDefault(handle, ""), position, length);
        byte[] bytes = ask(question, () -> Frame.of(Kind.READ, handle, position, length))
                .data();
        System.arraycopy(bytes, 0, into, offset, Math.min(bytes.length, length));
        return bytes.length;
    }

    @Override
    public int write(int handle, long position, byte[] from, int offset, int length) throws FsException {
        Question question = new Question(Kind.WRITE, opened.getOrDefault(handle, ""), position, length);
        Frame answer =
                ask(question, () -> Frame.of(Kind.WRITE, handle, position).with(from, offset, length));
        return counted(answer).integer(0);
    }

    @Override
    public void truncate(int handle, long size) throws FsException {
        instance.call(Frame.of(Kind.TRUNCATE, handle, size));
    }

    @Override
    public void fsync(int handle) throws FsException {
        instance.call(Frame.of(Kind.FSYNC, handle));
    }

    @Override
    public void sync() throws FsException {
        instance.call(Frame.of(Kind.SYNC));
    }

    @Override
    public long space() throws FsException {
        return counted(ask(new Question(Kind.SPACE, ""), () -> Frame.of(Kind.SPACE)))
                .numbers()[0];
    }

    @Override
    public void idle() throws FsException {
        ifOffered(Kind.IDLE);
    }

    @Override
    public void unmount() throws FsException {
        try (instance) {
            instance.call(Frame.of(Kind.UNMOUNT));
        }
    }

    @Override
    public void powerOff() {
        instance.close();
    }

    @Override
    public boolean hasFsck() {
        return declaration.offers().contains(Kind.FSCK);
    }

    @Override
    public List<String> fsck() throws FsException {
        return ifOffered(Kind.FSCK).strings();
    }

    @Override
    public Optional<int[]> eraseCounts() {
        try {
            byte[] bytes = ifOffered(Kind.ERASE_COUNTS).data();
            int[] counts = new int[bytes.length / Integer.BYTES];
            ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asIntBuffer().get(counts);
            return counts.length == 0 ? Optional.empty() : Optional.of(counts);
        } catch (FsException e) {
            throw instance.nonsense("it offers erase-counts, and answered " + e.errno());
        }
    }

    private <T> T foreseeing(Consumer<Foresight> fetch, Supplier<T> calls) {
        try {
            if (instance.takesBatches()) {
                foresight = new Foresight(instance, freeHandle());
                fetch.accept(foresight);
            }
            return calls.get();
        } finally {
            foresight = null;
        }
    }

    private Frame ifOffered(Kind kind) throws FsException {
        return declaration.offers().contains(kind) ? instance.call(Frame.of(kind)) : Frame.of(Kind.OK);
    }

    private Frame ask(Kind kind, String path) throws FsException {
        return ask(new Question(kind, path), () -> Frame.of(kind).with(path));
    }

    private Frame ask(Question question, Supplier<Frame> request) throws FsException {
        Frame known = foresight == null ? null : foresight.take(question);
        return known != null ? instance.accepted(known) : instance.call(request.get());
    }

    private Frame counted(Frame answer) {
        if (answer.numbers().length == 0) {
            throw instance.nonsense("its answer lacks the count");
        }
        return answer;
    }

    private int freeHandle() {
        int handle = 0;
        while (opened.containsKey(handle)) {
            handle++;
        }
        return handle;
    }
}
