package org.flashoracle.impl.chip;

import java.util.Arrays;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Geometry;

/**
 * A simulated device, held sparsely in memory. It throws {@link IllegalUseException} where a data sheet says "must
 * not". One thread at a time may use it.
 */
public final class Chip implements Flash {
    private static final int PROGRAMS_PER_PAGE = 4;

    private final Geometry geometry;
    private final int pageShift;
    private final byte[] erasedPage;
    private final Block[] blocks;
    /** Marks the blocks that no snapshot shares. */
    private Object token = new Object();

    private long reads;
    private long programs;
    private long erases;
    private long bytesMoved;

    /** A new device, all erased. */
    public Chip(Geometry geometry) {
        this.geometry = geometry;
        this.pageShift = Integer.numberOfTrailingZeros(geometry.pagesPerBlock());
        this.erasedPage = new byte[geometry.rawPageSize()];
        Arrays.fill(erasedPage, (byte) 0xFF);
        this.blocks = new Block[geometry.blocks()];
        Arrays.fill(blocks, new Block(new Object(), geometry.pagesPerBlock()));
    }

    private Chip(Chip original) {
        this.geometry = original.geometry;
        this.pageShift = original.pageShift;
        this.erasedPage = original.erasedPage;
        this.blocks = original.blocks.clone();
    }

    /** An independent copy, with counters at zero. The two share each block until one of them changes it. */
    public Chip snapshot() {
        token = new Object();
        return new Chip(this);
    }

    @Override
    public Geometry geometry() {
        return geometry;
    }

    @Override
    public void read(int page, int column, byte[] into, int offset, int length) {
        checkAddress(page, column, length);
        System.arraycopy(contents(page), column, into, offset, length);
        reads++;
        bytesMoved += length;
    }

    @Override
    public boolean program(int page, int column, byte[] from, int offset, int length) {
        checkProgram(page, column, length);
        store(page, programmed(page, column, from, offset, length));
        programs++;
        bytesMoved += length;
        return true;
    }

    @Override
    public boolean erase(int block) {
        Block target = startErase(block);
        target.highestProgrammed = -1;
        Arrays.fill(target.pages, null);
        Arrays.fill(target.programs, (byte) 0);
        target.weak = false;
        return true;
    }

    /** Does part of a program, as when the power fails inside it. One that changes no bit has not happened. */
    public void tearProgram(int page, int column, byte[] from, int offset, int length, Tear tear, long seed) {
        checkProgram(page, column, length);
        byte[] before = contents(page);
        byte[] whole = programmed(page, column, from, offset, length);
        byte[] torn = Tearing.mix(before, whole, geometry.pageSize(), before.length, tear, seed);
        if (!Arrays.equals(before, torn)) {
            store(page, torn);
        }
    }

    /** Does part of an erase, as when the power fails inside it. It wears the block like a whole one. */
    public void tearErase(int block, Tear tear, long seed) {
        if (tear == Tear.BEFORE) {
            return;
        }
        if (tear == Tear.AFTER || tear == Tear.WEAK) {
            erase(block);
            blocks[block].weak = tear == Tear.WEAK;
            return;
        }
        Block target = startErase(block);
        int raw = erasedPage.length;
        byte[] before = new byte[raw * target.pages.length];
        for (int i = 0; i < target.pages.length; i++) {
            System.arraycopy(contents((block << pageShift) + i), 0, before, i * raw, raw);
        }
        byte[] erased = new byte[before.length];
        Arrays.fill(erased, (byte) 0xFF);
        byte[] torn = Tearing.mix(before, erased, geometry.pageSize(), raw, tear, seed);
        for (int i = 0; i < target.pages.length; i++) {
            if (Arrays.equals(torn, i * raw, (i + 1) * raw, erasedPage, 0, raw)) {
                target.erasePage(i);
            } else {
                target.pages[i] = Arrays.copyOfRange(torn, i * raw, (i + 1) * raw);
            }
        }
    }

    /** Makes a block bad from the factory, with a mark in the first spare byte of its first page. */
    public void markFactoryBad(int block, int mark) {
        if (block < 1 || block >= blocks.length || geometry.spareSize() == 0 || (byte) mark == (byte) 0xFF) {
            throw new IllegalArgumentException("block " + block + " of " + geometry + " cannot carry mark " + mark);
        }
        Block target = own(block);
        target.pages[0] = erasedPage.clone();
        target.pages[0][geometry.pageSize()] = (byte) mark;
        target.factoryBad = true;
    }

    /** Whether a block is fit for use. */
    public boolean isGood(int block) {
        return !blocks[block].factoryBad;
    }

    /** The true number of erases of a block, torn ones included. */
    public int eraseCount(int block) {
        return blocks[block].eraseCount;
    }

    public Counters counters() {
        return Counters.of(reads, programs, erases, bytesMoved);
    }

    private byte[] contents(int page) {
        byte[] stored = blocks[page >> pageShift].pages[indexOf(page)];
        return stored == null ? erasedPage : stored;
    }

    /** What the page holds once the program is whole. */
    private byte[] programmed(int page, int column, byte[] from, int offset, int length) {
        byte[] stored = blocks[page >> pageShift].pages[indexOf(page)];
        boolean replaces = stored == null || geometry.kind() == Geometry.Kind.DISK;
        if (replaces && length == erasedPage.length) {
            return Arrays.copyOfRange(from, offset, offset + length);
        }
        byte[] result = contents(page).clone();
        for (int i = 0; i < length; i++) {
            result[column + i] &= from[offset + i];
        }
        return result;
    }

    private void store(int page, byte[] bytes) {
        Block block = own(page >> pageShift);
        int index = indexOf(page);
        block.pages[index] = bytes;
        block.programs[index] = (byte) Math.min(block.programs[index] + 1, PROGRAMS_PER_PAGE);
        block.highestProgrammed = Math.max(block.highestProgrammed, index);
    }

    private Block startErase(int block) {
        if (block < 0 || block >= blocks.length) {
            throw new IllegalUseException("DEVICE-1", "erase of block " + block + ", on a chip of " + blocks.length);
        }
        if (blocks[block].factoryBad) {
            throw new IllegalUseException("DEVICE-5", "erase of block " + block + ", which the factory marked bad");
        }
        Block target = own(block);
        target.eraseCount++;
        erases++;
        return target;
    }

    private void checkAddress(int page, int column, int length) {
        if (page >>> pageShift >= blocks.length || column < 0 || length < 0 || length > erasedPage.length - column) {
            throw new IllegalUseException(
                    "DEVICE-1",
                    length + " bytes at column " + column + " of page " + page + " lie outside " + geometry);
        }
    }

    private void checkProgram(int page, int column, int length) {
        checkAddress(page, column, length);
        Block block = blocks[page >> pageShift];
        if (geometry.kind() == Geometry.Kind.DISK && length != erasedPage.length) {
            throw new IllegalUseException("DEVICE-1", "write of " + length + " bytes, not a whole sector");
        }
        if (block.factoryBad) {
            throw illegalProgram("DEVICE-5", page, "which the factory marked bad");
        }
        if (block.weak) {
            throw illegalProgram("DEVICE-4", page, "whose last erase was cut short");
        }
        if (geometry.kind() != Geometry.Kind.NAND) {
            return;
        }
        if (indexOf(page) < block.highestProgrammed) {
            throw illegalProgram("DEVICE-2", page, "after its page " + block.highestProgrammed);
        }
        if (block.programs[indexOf(page)] == PROGRAMS_PER_PAGE) {
            throw illegalProgram("DEVICE-3", page, "more than " + PROGRAMS_PER_PAGE + " times between erases");
        }
    }

    private IllegalUseException illegalProgram(String rule, int page, String why) {
        return new IllegalUseException(
                rule, "program of page " + indexOf(page) + " of block " + (page >> pageShift) + ", " + why);
    }

    private int indexOf(int page) {
        return page & ((1 << pageShift) - 1);
    }

    private Block own(int block) {
        if (blocks[block].owner != token) {
            blocks[block] = new Block(token, blocks[block]);
        }
        return blocks[block];
    }
}
