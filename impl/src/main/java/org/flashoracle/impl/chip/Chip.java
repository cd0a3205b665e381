package org.flashoracle.impl.chip;

import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Geometry;

/**
 * A simulated device, held sparsely in memory. It throws {@link IllegalUseException} where a data sheet says "must
 * not". One thread at a time may use it.
 */
public final class Chip implements Flash {
    private static final int PROGRAMS_PER_PAGE = 4;

    private final Geometry geometry;
    private final int pages;
    private final int rawPageSize;
    private final Faults faults;
    private final boolean faulty;
    final Cells cells;
    final Media media;
    private int factoryBad;

    int pageInRegister = -1;
    int nextColumn;

    private long reads;
    private long programs;
    private long erases;
    private long bytesMoved;

    /** A new device, all erased, that nothing but a power cut harms. */
    public Chip(Geometry geometry) {
        this(geometry, Defects.NONE);
    }

    /** A new device, all erased. Only NAND has defects. */
    public Chip(Geometry geometry, Defects defects) {
        this.geometry = geometry;
        this.pages = geometry.pages();
        this.rawPageSize = geometry.rawPageSize();
        this.faults = geometry.kind() == Geometry.Kind.NAND ? defects.faults() : Faults.POWER;
        this.faulty = faults.includes(Faults.MEDIA);
        this.cells = new Cells(geometry);
        this.media = new Media(defects, cells);
    }

    private Chip(Chip original) {
        this.geometry = original.geometry;
        this.pages = original.pages;
        this.rawPageSize = original.rawPageSize;
        this.faults = original.faults;
        this.faulty = original.faulty;
        this.cells = original.cells.snapshot();
        this.media = new Media(original.media, cells);
        this.factoryBad = original.factoryBad;
    }

    /** An independent copy, with counters at zero. The two share each block until one of them changes it. */
    public Chip snapshot() {
        return new Chip(this);
    }

    @Override
    public Geometry geometry() {
        return geometry;
    }

    @Override
    public void read(int page, int column, byte[] into, int offset, int length) {
        checkAddress(page, column, length);
        System.arraycopy(cells.contents(page), column, into, offset, length);
        bytesMoved += length;
        // Reading on from the data into the spare takes bytes that are in the page register already.
        if (page != pageInRegister || column != nextColumn) {
            reads++;
            if (faulty) {
                media.disturb(page);
            }
        }
        pageInRegister = page;
        nextColumn = column + length;
    }

    @Override
    public boolean program(int page, int column, byte[] from, int offset, int length) {
        checkProgram(page, column, from, offset, length);
        pageInRegister = -1;
        programs++;
        bytesMoved += length;
        byte[] whole = cells.programmed(page, column, from, offset, length);
        if (!faulty || !media.failsProgram(page, whole)) {
            cells.program(page, whole);
        } else if (!media.isSilent()) {
            return false;
        }
        media.programmed(page, column, length);
        return true;
    }

    @Override
    public boolean erase(int block) {
        startErase(block);
        if (faulty && media.failsErase(block)) {
            return media.isSilent();
        }
        cells.own(block).erase();
        media.erased(block);
        return true;
    }

    /**
     * Does part of a program, as when the power fails inside it. With harsh faults, a tear in an odd page ruins the
     * even page before it, which shares its cells.
     *
     * @return whether the device changed
     */
    public boolean tearProgram(int page, int column, byte[] from, int offset, int length, Tear tear, long seed) {
        checkProgram(page, column, from, offset, length);
        byte[] whole = cells.programmed(page, column, from, offset, length);
        if (!cells.programPartly(page, whole, tear, seed)) {
            return false;
        }
        if (tear == Tear.UNSTABLE) {
            media.destabilize(page, column, length, seed);
        } else if (tear != Tear.AFTER && faults == Faults.HARSH && cells.indexOf(page) % 2 == 1) {
            media.ruin(page - 1, Faults.HARSH);
        }
        return true;
    }

    /** Does part of an erase, as when the power fails inside it. It wears the block like a whole one. */
    public void tearErase(int block, Tear tear, long seed) {
        switch (tear) {
            case BEFORE -> {}
            case AFTER, WEAK, UNSTABLE -> {
                erase(block);
                cells.own(block).weak = tear != Tear.AFTER;
            }
            default -> {
                startErase(block);
                cells.erasePartly(block, tear, seed);
            }
        }
    }

    /** The data and spare of a page, without a read. Nobody may change the array: a page that changes gets another. */
    public byte[] contents(int page) {
        return cells.contents(page);
    }

    /** Whether a page has been programmed since it was last erased, whatever it reads as. */
    public boolean isProgrammed(int page) {
        return cells.block(cells.blockOf(page)).programs[cells.indexOf(page)] > 0;
    }

    /** Whether the last program of a page changed only some of the bits that it was to change. */
    public boolean isTorn(int page) {
        return cells.block(cells.blockOf(page)).torn[cells.indexOf(page)];
    }

    /** Time passes before a mount, and unstable pages may give way. */
    public void powerUp() {
        media.powerUp();
    }

    /**
     * Damages beyond repair the data of one page that has not changed since an earlier snapshot. Younger pages are left
     * alone, because nobody can tell damage in the very last write from a tear.
     *
     * @return whether there was such a page
     */
    public boolean decay(Chip earlier) {
        int start = media.draw(geometry.pages());
        for (int i = 0; i < geometry.pages(); i++) {
            int page = (start + i) % geometry.pages();
            Block block = cells.block(cells.blockOf(page));
            if (block.programs[cells.indexOf(page)] > 0 && cells.contents(page) == earlier.cells.contents(page)) {
                media.ruin(page, Faults.MEDIA);
                return true;
            }
        }
        return false;
    }

    /** Makes a block bad from the factory, with a mark in the first spare byte of its first page. */
    public void markFactoryBad(int block, int mark) {
        if (block < 1 || block >= geometry.blocks() || geometry.spareSize() == 0 || (byte) mark == (byte) 0xFF) {
            throw new IllegalArgumentException("block " + block + " of " + geometry + " cannot carry mark " + mark);
        }
        if (isGood(block)) {
            cells.flip(block * geometry.pagesPerBlock(), geometry.pageSize(), ~mark);
            cells.own(block).factoryBad = true;
            factoryBad++;
        }
    }

    /** Has the few blocks that may fail mostly wait for this many mounts, and then fail soon. With 0 they do not wait. */
    public void becomeFrailAfter(int mounts) {
        media.becomeFrailAfter(mounts);
    }

    /** Whether a block is neither marked by the factory nor has failed since. */
    public boolean isGood(int block) {
        return !cells.block(block).factoryBad && !cells.block(block).failed;
    }

    /** How many blocks are not good. */
    public int badBlocks() {
        return factoryBad + media.failures();
    }

    /** The mildest profile that holds every fault that has struck so far. */
    public Faults worstFaultMet() {
        return media.worstMet();
    }

    /** Whether a late cut has left a page that has not been erased since. */
    public boolean hasUnstablePage() {
        return media.hasUnstablePage();
    }

    /** The true number of erases of a block, torn ones included. */
    public int eraseCount(int block) {
        return cells.block(block).eraseCount;
    }

    /** Whether a block is good and never had an uncorrectable page, after which a file system may give it up. */
    public boolean countsInSpread(int block) {
        return isGood(block) && !cells.block(block).ruined;
    }

    /** The highest true erase count minus the lowest, over the good blocks that never had an uncorrectable page. */
    public int eraseSpread() {
        int lowest = Integer.MAX_VALUE;
        int highest = 0;
        for (int block = 0; block < geometry.blocks(); block++) {
            if (countsInSpread(block)) {
                lowest = Math.min(lowest, eraseCount(block));
                highest = Math.max(highest, eraseCount(block));
            }
        }
        return Math.max(0, highest - lowest);
    }

    /** The work done since this chip was made, or taken as a snapshot. */
    public Counters counters() {
        return Counters.of(reads, programs, erases, bytesMoved);
    }

    void passReads(int turns, long bytes, int page, int column) {
        reads += turns;
        bytesMoved += bytes;
        pageInRegister = page;
        nextColumn = column;
        media.pass(turns);
    }

    private void startErase(int block) {
        if (block < 0 || block >= geometry.blocks()) {
            throw new IllegalUseException("DEVICE-1", "erase of block " + block + ", which lies outside " + geometry);
        }
        if (cells.block(block).factoryBad) {
            throw new IllegalUseException("DEVICE-5", "erase of block " + block + ", which the factory marked bad");
        }
        cells.own(block).eraseCount++;
        pageInRegister = -1;
        erases++;
    }

    private void checkAddress(int page, int column, int length) {
        if (page >= pages || (page | column | length) < 0 || length > rawPageSize - column) {
            throw new IllegalUseException(
                    "DEVICE-1",
                    length + " bytes at column " + column + " of page " + page + " lie outside " + geometry);
        }
    }

    private void checkProgram(int page, int column, byte[] from, int offset, int length) {
        checkAddress(page, column, length);
        Block block = cells.block(cells.blockOf(page));
        if (geometry.kind() == Geometry.Kind.DISK && length != geometry.pageSize()) {
            throw new IllegalUseException("DEVICE-1", "write of " + length + " bytes, not a whole sector");
        }
        if (block.factoryBad) {
            throw illegalProgram("DEVICE-5", page, "which the factory marked bad");
        }
        // Anything goes in a failed block: marking it bad is a program out of order.
        if (block.failed) {
            return;
        }
        if (block.weak) {
            throw illegalProgram("DEVICE-4", page, "whose last erase was cut short");
        }
        if (geometry.kind() != Geometry.Kind.NAND) {
            return;
        }
        if (cells.indexOf(page) < block.highestProgrammed) {
            throw illegalProgram("DEVICE-2", page, "after its page " + block.highestProgrammed);
        }
        if (block.programs[cells.indexOf(page)] >= PROGRAMS_PER_PAGE) {
            throw illegalProgram("DEVICE-3", page, "more than " + PROGRAMS_PER_PAGE + " times between erases");
        }
        // A byte of 0xFF asks for nothing, so marking a torn page in its spare stays legal.
        for (int i = 0; block.torn[cells.indexOf(page)] && i < length; i++) {
            if (from[offset + i] != (byte) 0xFF && (from[offset + i] & ~cells.contents(page)[column + i]) != 0) {
                throw illegalProgram("DEVICE-7", page, "over bits that a torn program had cleared");
            }
        }
    }

    private IllegalUseException illegalProgram(String rule, int page, String why) {
        return new IllegalUseException(
                rule, "program of page " + cells.indexOf(page) + " of block " + cells.blockOf(page) + ", " + why);
    }
}
