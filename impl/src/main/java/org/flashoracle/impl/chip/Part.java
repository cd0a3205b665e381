package org.flashoracle.impl.chip;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Trait;
import org.flashoracle.spec.Traits;

/** The traits that a chip asks about in every use, as plain fields. */
final class Part {
    final Geometry geometry;
    final Traits traits;
    final boolean nand;
    final int pageSize;
    final int rawPageSize;
    final int pagesPerBlock;
    final int pages;
    final byte erased;
    final byte[] erasedPage;
    final boolean replaces;
    final boolean wraps;
    final boolean ascending;
    final boolean onDieEcc;
    final boolean hasSectors;
    final boolean hasParity;
    final int programs;
    final int unit;
    final int eccBits;
    final int eccWord;
    final int writeCache;

    /** Whether a program is carried out one unit after the other, as in a microcontroller. */
    final boolean wordByWord;

    /** Whether programs are counted for pieces of a page. */
    final boolean countsUnits;

    /** Whether on-die ECC can meet a word that is programmed a second time. */
    final boolean mayChangeWordTwice;

    final boolean takesZeros;

    private final int pageShift;

    Part(Geometry geometry) {
        this.geometry = geometry;
        this.traits = geometry.traits();
        this.nand = geometry.kind() == Geometry.Kind.NAND;
        this.pageSize = geometry.pageSize();
        this.rawPageSize = geometry.rawPageSize();
        this.pagesPerBlock = geometry.pagesPerBlock();
        this.pages = geometry.pages();
        this.erased = (byte) traits.erasedByte();
        this.erasedPage = new byte[rawPageSize];
        Arrays.fill(erasedPage, erased);
        this.replaces = traits.replaces();
        this.wraps = traits.wrapsPages();
        this.ascending = traits.needsAscendingPages();
        this.onDieEcc = traits.hasOnDieEcc();
        this.hasSectors = has(Trait.SECTORS);
        this.hasParity = has(Trait.PARITY_SPARE);
        this.programs = traits.programs();
        this.unit = traits.programUnit();
        this.eccBits = traits.eccBits();
        this.eccWord = traits.eccWord();
        this.writeCache = traits.writeCache();
        this.wordByWord = geometry.kind() == Geometry.Kind.NOR && (unit > 1 || replaces);
        this.countsUnits = programs > 0 && (!nand || unit < pageSize || has(Trait.SPARE_PROGRAMS));
        this.mayChangeWordTwice = onDieEcc && !replaces && (programs != 1 || has(Trait.SPARE_PROGRAMS));
        this.takesZeros = has(Trait.ZERO_OVERWRITE);
        this.pageShift = Integer.bitCount(pagesPerBlock) == 1 ? Integer.numberOfTrailingZeros(pagesPerBlock) : -1;
    }

    boolean has(Trait trait) {
        return traits.given().contains(trait);
    }

    boolean isDisk() {
        return geometry.kind() == Geometry.Kind.DISK;
    }

    int blockOf(int page) {
        return pageShift >= 0 ? page >>> pageShift : page / pagesPerBlock;
    }

    int indexOf(int page) {
        return page - blockOf(page) * pagesPerBlock;
    }

    int sectorStart(int block) {
        return hasSectors ? traits.sectorStart(block) : block;
    }

    int sectorEnd(int block) {
        return hasSectors ? traits.sectorStart(block) + traits.sectorBlocks(block) : block + 1;
    }

    /** Which piece of {@code size} data bytes a column belongs to. Each has an equal share of the spare. */
    int pieceOf(int column, int size) {
        if (column < pageSize) {
            return column / size;
        }
        int pieces = Math.max(1, pageSize / size);
        return Math.min(pieces - 1, (column - pageSize) / Math.max(1, geometry.spareSize() / pieces));
    }

    /** Whether a program gives this unit nothing but zeros, on a part that takes those over anything. */
    boolean overwritesWithZeros(Program program, int number) {
        int start = Math.floorMod(number * unit - program.column(), pageSize);
        return takesZeros
                && start + unit <= program.length()
                && IntStream.range(start, start + unit).allMatch(at -> program.at(at) == 0);
    }

    /** A copy of a page as a whole program leaves it. */
    byte[] programmed(byte[] before, Program program) {
        int column = program.column();
        int length = program.length();
        if (length == rawPageSize && column == 0 && (replaces || before == erasedPage)) {
            return Arrays.copyOfRange(program.from(), program.offset(), program.offset() + length);
        }
        byte[] result = before.clone();
        if (column + length <= rawPageSize
                && (replaces || Arrays.equals(result, column, column + length, erasedPage, 0, length))) {
            System.arraycopy(program.from(), program.offset(), result, column, length);
            return result;
        }
        // The page buffer keeps only the last byte that it was given for each column.
        int first = Math.max(0, length - rawPageSize);
        for (int i = first, at = (column + first) % rawPageSize;
                i < length;
                i++, at = at + 1 == rawPageSize ? 0 : at + 1) {
            byte value = program.at(i);
            result[at] = (byte) (replaces ? value : erased == 0 ? result[at] | value : result[at] & value);
        }
        return result;
    }
}
