package org.flashoracle.impl.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Target;

/** A chip and a clock for tests. It can save the chip before each write, and make chosen blocks fail. */
final class Board implements Flash, Host {
    /** A program, or with page -1 an erase, and the chip just before it. */
    @SuppressWarnings("ArrayRecordComponent") // Writes are never compared.
    record Write(Activity activity, int block, int page, byte[] bytes, Chip before) {
        boolean isErase() {
            return page < 0;
        }

        List<Tear> tears() {
            return Stream.of(Tear.values())
                    .filter(tear -> tear != Tear.UNSTABLE && (isErase() || (tear != Tear.WEAK && tear != Tear.PAGES)))
                    .toList();
        }

        Board cut(Tear tear, long seed) {
            Chip image = before.snapshot();
            if (isErase()) {
                image.tearErase(block, tear, seed);
            } else {
                image.tearProgram(
                        block * image.geometry().pagesPerBlock() + page, 0, bytes, 0, bytes.length, tear, seed);
            }
            return new Board(image);
        }
    }

    interface Work {
        void run() throws FsException;
    }

    final Chip chip;

    /** Programs and erases of these blocks do nothing. */
    final BitSet failing = new BitSet();

    boolean failsSilently;
    long now = 1000;
    int copies;

    private final Map<Integer, Integer> flips = new HashMap<>();
    Activity activity = Activity.FOREGROUND;
    private List<Write> writes;
    long writesLeft = 20_000;

    Board(String geometry) {
        this(new Chip(Geometry.parse(geometry)));
    }

    Board(Chip chip) {
        this.chip = chip;
    }

    static FatTarget target(int relocateAfter) {
        return new FatTarget().configure(Map.of("relocate-after", String.valueOf(relocateAfter)));
    }

    static byte[] bytes(int seed, int length) {
        return new Fill.Random(seed).bytes(length);
    }

    static void write(FileSystem fs, String path, long position, byte[] bytes) throws FsException {
        int handle = fs.open(path);
        try {
            assertThat(fs.write(handle, position, bytes, 0, bytes.length)).isEqualTo(bytes.length);
        } finally {
            fs.close(handle);
        }
    }

    static void put(FileSystem fs, String path, byte[] bytes) throws FsException {
        fs.create(path);
        write(fs, path, 0, bytes);
    }

    static byte[] contents(FileSystem fs, String path) throws FsException {
        byte[] bytes = new byte[(int) fs.stat(path).size()];
        int handle = fs.open(path);
        try {
            assertThat(fs.read(handle, 0, bytes, 0, bytes.length)).isEqualTo(bytes.length);
        } finally {
            fs.close(handle);
        }
        return bytes;
    }

    /** One change and one consolidation. The root's user id counts them. */
    static void consolidate(FileSystem fs) throws FsException {
        fs.setAttributes("/", new Attributes(null, fs.stat("/").uid() + 1, null, null));
        fs.sync();
    }

    static void assertRefused(Errno errno, Work work) {
        assertThatThrownBy(work::run)
                .isInstanceOfSatisfying(
                        FsException.class, e -> assertThat(e.errno()).isEqualTo(errno));
    }

    FileSystem formatted(Target target) throws FsException {
        target.format(this, this);
        return mount(target);
    }

    FileSystem mount(Target target) throws FsException {
        return target.mount(this, this);
    }

    List<Write> record(Work work) throws FsException {
        List<Write> seen = new ArrayList<>();
        writes = seen;
        try {
            work.run();
        } finally {
            writes = null;
        }
        return seen;
    }

    /** Inverts bits of a page's first byte, for every read until the block is erased. */
    void flip(int block, int page, int mask) {
        flips.put(block * geometry().pagesPerBlock() + page, mask);
    }

    @Override
    public Geometry geometry() {
        return chip.geometry();
    }

    @Override
    public void read(int page, int column, byte[] into, int offset, int length) {
        chip.read(page, column, into, offset, length);
        if (column == 0 && !flips.isEmpty()) {
            into[offset] ^= flips.getOrDefault(page, 0).byteValue();
        }
    }

    @Override
    public boolean program(int page, int column, byte[] from, int offset, int length) {
        int block = page / geometry().pagesPerBlock();
        countWrite();
        if (failing.get(block)) {
            return failsSilently;
        }
        if (writes != null) {
            byte[] bytes = Arrays.copyOfRange(from, offset, offset + length);
            writes.add(new Write(activity, block, page % geometry().pagesPerBlock(), bytes, chip.snapshot()));
        }
        return chip.program(page, column, from, offset, length);
    }

    @Override
    public boolean erase(int block) {
        countWrite();
        if (failing.get(block)) {
            return failsSilently;
        }
        if (writes != null) {
            writes.add(new Write(activity, block, -1, new byte[0], chip.snapshot()));
        }
        flips.keySet().removeIf(page -> page / geometry().pagesPerBlock() == block);
        return chip.erase(block);
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public void activity(Activity next) {
        activity = next;
    }

    @Override
    public void pageCopied() {
        copies++;
    }

    /** A volume that writes without end fails the test, and does not hang it. */
    private void countWrite() {
        if (--writesLeft < 0) {
            throw new AssertionError("the file system writes without end");
        }
    }
}
