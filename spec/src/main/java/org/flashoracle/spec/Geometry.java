package org.flashoracle.spec;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The shape of a device. A page is the unit of programming and a block the unit of erasing; a disk's sector is both.
 *
 * @param pageSize data bytes in a page
 * @param spareSize spare bytes after them; only NAND has any
 */
public record Geometry(Kind kind, int pageSize, int spareSize, int pagesPerBlock, int blocks) {
    /** How the device may be written. */
    public enum Kind {
        /** Programming clears bits, in ascending page order, a few times a page between erases. */
        NAND,
        /** Programming clears bits, in any order and any number of times. */
        NOR,
        /** Whole sectors are replaced in place. */
        DISK
    }

    private static final long MAX_DATA_BYTES = 8L << 30;
    private static final int MAX_PAGES = 1 << 22;

    private static final Map<String, String> PRESETS = Map.of(
            "tiny", "nand:512+64x8x16",
            "small-page", "nand:512+16x32x1024",
            "large-page", "nand:2048+64x64x512",
            "k9k8g08", "nand:2048+64x64x8192");

    private static final Pattern NAND = Pattern.compile("nand:(\\d+)\\+(\\d+)x(\\d+)x(\\d+)");
    private static final Pattern NOR = Pattern.compile("nor:(\\d+)x(\\d+)x(\\d+)");
    private static final Pattern DISK = Pattern.compile("disk:(\\d+)x(\\d+)");

    /** Refuses a shape that no device has, or that is too large to simulate. */
    public Geometry {
        int smallestPage = kind == Kind.NOR ? 1 : 256;
        require(
                pageSize >= smallestPage && pageSize <= 16384 && Integer.bitCount(pageSize) == 1,
                "the page size must be a power of two from " + smallestPage + " to 16384, not " + pageSize);
        int largestSpare = kind == Kind.NAND ? pageSize / 4 : 0;
        require(
                spareSize >= 0 && spareSize <= largestSpare,
                "the spare of a " + pageSize + "-byte page must be 0 to " + largestSpare + " bytes, not " + spareSize);
        int largestBlock = kind == Kind.DISK ? 1 : 65536;
        require(
                pagesPerBlock >= 1 && pagesPerBlock <= largestBlock && Integer.bitCount(pagesPerBlock) == 1,
                "pages per block must be a power of two from 1 to " + largestBlock + ", not " + pagesPerBlock);
        require(blocks >= 1, "a chip needs at least one block");
        long pages = (long) pagesPerBlock * blocks;
        require(
                pages <= MAX_PAGES && pages * pageSize <= MAX_DATA_BYTES,
                "the limits are " + MAX_PAGES + " pages and 8 GiB of data");
    }

    /** A NAND chip. */
    public static Geometry nand(int pageSize, int spareSize, int pagesPerBlock, int blocks) {
        return new Geometry(Kind.NAND, pageSize, spareSize, pagesPerBlock, blocks);
    }

    /** Reads a preset's name or the form that {@link #toString} writes. */
    public static Geometry parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        String shape = PRESETS.getOrDefault(name, name);
        try {
            Matcher m = NAND.matcher(shape);
            if (m.matches()) {
                return nand(number(m, 1), number(m, 2), number(m, 3), number(m, 4));
            }
            m = NOR.matcher(shape);
            if (m.matches()) {
                return new Geometry(Kind.NOR, number(m, 1), 0, number(m, 2), number(m, 3));
            }
            m = DISK.matcher(shape);
            if (m.matches()) {
                return new Geometry(Kind.DISK, number(m, 1), 0, 1, number(m, 2));
            }
        } catch (BadInputException e) {
            throw new BadInputException("impossible chip '" + text + "': " + e.getMessage(), e);
        }
        throw new BadInputException("unknown chip '" + text + "': give tiny, small-page, large-page, k9k8g08, or a"
                + " shape such as nand:2048+64x16x32 (data+spare x pages per block x blocks), nor:256x16x256 or"
                + " disk:512x8192");
    }

    /** Pages on the whole device. */
    public int pages() {
        return pagesPerBlock * blocks;
    }

    /** Bytes in a page, data and spare together. */
    public int rawPageSize() {
        return pageSize + spareSize;
    }

    /** Data bytes on the whole device. */
    public long dataBytes() {
        return (long) pages() * pageSize;
    }

    @Override
    public String toString() {
        return switch (kind) {
            case NAND -> "nand:" + pageSize + "+" + spareSize + "x" + pagesPerBlock + "x" + blocks;
            case NOR -> "nor:" + pageSize + "x" + pagesPerBlock + "x" + blocks;
            case DISK -> "disk:" + pageSize + "x" + blocks;
        };
    }

    private static int number(Matcher m, int group) {
        String digits = m.group(group);
        require(digits.length() <= 9, digits + " is too large");
        return Integer.parseInt(digits);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }
}
