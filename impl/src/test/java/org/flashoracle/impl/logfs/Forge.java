package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.FaultScript;
import org.flashoracle.impl.ecc.Hamming;
import org.flashoracle.impl.logfs.format.Bytes;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Digest;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.ObjectType;
import org.flashoracle.impl.logfs.format.Superblock;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.ObjectTable;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.mount.Mount;
import org.flashoracle.impl.logfs.mount.Settings;
import org.flashoracle.impl.logfs.v1.OldTags;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Host.Activity;

/**
 * A tiny chip that is written record by record as {@code spec/logfs-format.md} says, and not by the file system. It keeps a
 * diary of what the file system then does to it, and its pages can be damaged and its blocks made to fail.
 */
final class Forge implements Flash, Host {
    /** The erase count that every block starts with. */
    static final int WEAR = 5;

    private static final int MOST_WRITES = 5000;

    /** How the programs and erases of a block go wrong. */
    enum Fault {
        REPORTED,
        SILENT,
        /** Failure is reported, though the work was done. */
        FALSE_ALARM
    }

    final Chip chip = new Chip(Geometry.parse("tiny"));
    final Layout layout;
    final Map<Integer, Fault> faults = new HashMap<>();

    /** Since the last load: "erase 3", or "write 3" for a chunk. */
    final List<String> diary = new ArrayList<>();

    final List<Activity> activities = new ArrayList<>();
    final Set<String> branches = new HashSet<>();

    /** The address of each header and data chunk that the next digest is to hold. */
    final Map<List<Integer>, Integer> digested = new HashMap<>();

    int copies;
    long now = 1000;
    long serial;
    int sequence;
    int eraseCount = WEAR;

    /** Whether records get the wide tags of version 1. */
    boolean version1;

    private final ChunkDevice device;
    private final int[] written = new int[16];
    private final int[] sequences = new int[16];
    private final Map<Integer, Consumer<byte[]>> damage = new HashMap<>();

    Forge(TagFormat format) {
        layout = new Layout(chip.geometry(), format, 1, false);
        device = new ChunkDevice(chip, layout, OldTags::decode);
    }

    /** With the wear table and the root in block 0. */
    static Forge formatted() {
        Forge forge = new Forge(TagFormat.WIDE);
        forge.table(0, Map.of());
        forge.root(0, 1);
        return forge;
    }

    static Header named(ObjectType type, int parent, String name) {
        return Header.fresh(type, 0, 0, "").named(parent, name);
    }

    static Header file(String name, long size) {
        return named(ObjectType.FILE, ObjectTable.ROOT_ID, name).updated(size, 0);
    }

    /** A wear table with these entries, and {@link #WEAR} for the rest. */
    int table(int block, Map<Integer, Integer> entries) {
        byte[] data = new byte[layout.chunkSize];
        IntStream.range(0, 16).forEach(b -> Bytes.put32(data, 4 * b, entries.getOrDefault(b, WEAR)));
        return put(block, Tags.DATA, ObjectTable.WEAR_TABLE_ID, 1, data.length, data);
    }

    int root(int block, long epoch) {
        return root(block, ObjectType.DIRECTORY, new Superblock(chip.geometry(), layout.formatByte(), epoch, 3));
    }

    int root(int block, ObjectType type, Superblock superblock) {
        byte[] data = encoded(named(type, ObjectTable.ROOT_ID, ""));
        superblock.encode(data);
        return put(block, Tags.HEADER, ObjectTable.ROOT_ID, 0, 0, data);
    }

    int header(int block, int id, Header header) {
        return put(block, Tags.HEADER | (header.isNameless() ? Tags.NAMELESS : 0), id, 0, 0, encoded(header));
    }

    int shrink(int block, int id, Header header) {
        int keep = layout.chunksFor(header.size());
        digested.keySet().removeIf(place -> place.get(0) == id && place.get(1) > keep);
        return put(block, Tags.HEADER | Tags.SHRINKS, id, keep, 0, encoded(header));
    }

    /** A whole chunk of one letter. */
    int data(int block, int id, int chunkId, char letter) {
        return data(block, id, chunkId, letter, 0);
    }

    int data(int block, int id, int chunkId, char letter, int flags) {
        return put(
                block,
                Tags.DATA | flags,
                id,
                chunkId,
                layout.chunkSize,
                new Fill.Constant(letter).bytes(layout.chunkSize));
    }

    int mark(int block) {
        return put(block, Tags.MARK, Header.NO_OBJECT, 0, 0, new Fill.Constant(0xFF).bytes(layout.chunkSize));
    }

    /** Writes records that leave no trace in later digests. */
    void aside(Runnable records) {
        Map<List<Integer>, Integer> before = Map.copyOf(digested);
        records.run();
        digested.clear();
        digested.putAll(before);
    }

    /** Takes an object out of later digests. */
    void unname(int id) {
        digested.keySet().removeIf(place -> place.get(0) == id);
    }

    int put(int block, int kind, int id, int chunkId, int valid, byte[] data) {
        if (written[block] == 0) {
            sequences[block] = sequence++;
        }
        int address = layout.firstChunk(block) + written[block]++;
        if ((kind & Tags.NAMELESS) != 0) {
            unname(id);
        } else if (id != Header.NO_OBJECT) {
            digested.put(List.of(id, (kind & Tags.HEADER) != 0 ? 0 : chunkId), address);
        }
        int digest = digested.values().stream().mapToInt(Digest::of).sum();
        device.write(
                new Tags(
                        address,
                        kind,
                        id,
                        chunkId,
                        valid,
                        ++serial,
                        digest,
                        Bytes.crc(data, 0, data.length),
                        sequences[block],
                        eraseCount),
                data,
                0);
        if (version1) {
            rewriteAsVersion1(device.readTags(address));
        }
        return address;
    }

    /** Puts these bytes where the tags of a page begin, for good. */
    void storeTags(int page, byte[] tags) {
        byte[] raw = chip.contents(page).clone();
        System.arraycopy(tags, 0, raw, 513, tags.length);
        new FaultScript(chip).load(page, raw);
    }

    private void rewriteAsVersion1(Tags tags) {
        byte[] word = new byte[39];
        word[0] = 0x20;
        Bytes.put32(word, 1, tags.eraseCount());
        word[7] = (byte) (tags.is(Tags.MARK) ? 8 : (tags.is(Tags.HEADER) ? 1 : 0) | (tags.kind() & 12) >> 1);
        Bytes.put32(word, 8, tags.objectId());
        Bytes.put32(word, 12, tags.chunkId());
        Bytes.put16(word, 16, tags.validBytes());
        Bytes.put48(word, 18, tags.serial());
        Bytes.put32(word, 24, tags.sequence());
        Bytes.put32(word, 28, tags.dataCrc());
        Bytes.put32(word, 32, Bytes.crc(word, 0, 32));
        Hamming.encode(word, 0, 36, word, 36);
        storeTags(tags.address(), word);
    }

    byte[] encoded(Header header) {
        byte[] data = new byte[layout.chunkSize];
        header.encode(data);
        return data;
    }

    /** Changes what a page reads as, until its block is erased. */
    void harm(int page, Consumer<byte[]> change) {
        damage.put(page, change);
    }

    void ruinData(int page) {
        harm(page, raw -> raw[100] ^= 3);
    }

    void ruinTags(int page) {
        harm(page, raw -> raw[512 + 9] ^= 0x7F);
    }

    Volume load() {
        return load("greedy");
    }

    Volume load(String policy) {
        diary.clear();
        return new Mount(this, this, Settings.parse(layout.format, Map.of("policy", policy)), layout, true).volume;
    }

    FileSystem mount() throws FsException {
        diary.clear();
        return new LogFsTarget().configure(Map.of("policy", "greedy")).mount(this, this);
    }

    /** The first byte of each chunk of a file, with "." for a hole. The volume must be sound. */
    String letters(String path) throws FsException {
        FileSystem fs = new LogFsTarget().mountReadOnly(this);
        StringBuilder letters = new StringBuilder();
        byte[] first = new byte[1];
        for (int handle = fs.open(path); fs.read(handle, 512L * letters.length(), first, 0, 1) == 1; ) {
            letters.append(first[0] == 0 ? '.' : (char) first[0]);
        }
        assertThat(fs.fsck()).isEmpty();
        return letters.toString();
    }

    List<String> erases() {
        return diary.stream().filter(line -> line.startsWith("erase")).toList();
    }

    @Override
    public Geometry geometry() {
        return chip.geometry();
    }

    @Override
    public void read(int page, int column, byte[] into, int offset, int length) {
        chip.read(page, column, into, offset, length);
        if (damage.containsKey(page)) {
            byte[] raw = chip.contents(page).clone();
            damage.get(page).accept(raw);
            System.arraycopy(raw, column, into, offset, length);
        }
    }

    @Override
    public boolean program(int page, int column, byte[] from, int offset, int length) {
        return attempt("write", page / 8, () -> chip.program(page, column, from, offset, length));
    }

    @Override
    public boolean erase(int block) {
        return attempt("erase", block, () -> {
            damage.keySet().removeIf(page -> page / 8 == block);
            chip.erase(block);
        });
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public void activity(Activity activity) {
        activities.add(activity);
    }

    @Override
    public void pageCopied() {
        copies++;
    }

    @Override
    public void reached(String branch) {
        branches.add(branch);
    }

    private boolean attempt(String what, int block, Runnable work) {
        diary.add(what + " " + block);
        if (diary.size() > MOST_WRITES) {
            throw new AssertionError("the file system writes without end");
        }
        Fault fault = faults.get(block);
        if (fault == null || fault == Fault.FALSE_ALARM) {
            work.run();
        }
        return fault == null || fault == Fault.SILENT;
    }
}
