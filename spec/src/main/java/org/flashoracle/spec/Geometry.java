package org.flashoracle.spec;

/**
 * A device: its shape and its traits. A page is the most that one program writes and a block the least that an erase
 * clears; a disk's sector is both.
 *
 * @param pageSize data bytes in a page
 * @param spareSize spare bytes after them; only NAND has any
 */
public record Geometry(Kind kind, int pageSize, int spareSize, int pagesPerBlock, int blocks, Traits traits) {
    /** How the device may be written, unless its traits say otherwise. */
    public enum Kind {
        /** Programming clears bits, in ascending page order, a few times a page between erases. */
        NAND,
        /** Programming clears bits, in any order and any number of times. */
        NOR,
        /** Whole sectors are replaced in place. */
        DISK
    }

    private static final int MAX_PAGE_SIZE = 16384;
    private static final long MAX_DATA_BYTES = 8L << 30;
    private static final int MAX_PAGES = 1 << 22;

    /** Refuses a device that cannot be, or that is too large to simulate. */
    public Geometry {
        if (pageSize < 1 || pageSize > MAX_PAGE_SIZE) {
            throw new BadInputException("the page size must be from 1 to " + MAX_PAGE_SIZE + ", not " + pageSize);
        }
        int largestSpare = kind == Kind.NAND ? pageSize / 4 : 0;
        if (spareSize < 0 || spareSize > largestSpare) {
            throw new BadInputException("the spare of a " + pageSize + "-byte page must be 0 to " + largestSpare
                    + " bytes, not " + spareSize);
        }
        int largestBlock = kind == Kind.DISK ? 1 : 65536;
        if (pagesPerBlock < 1 || pagesPerBlock > largestBlock) {
            throw new BadInputException("pages per block must be from 1 to " + largestBlock + ", not " + pagesPerBlock);
        } else if (blocks < 1) {
            throw new BadInputException("a chip needs at least one block");
        }
        long pages = (long) pagesPerBlock * blocks;
        if (pages > MAX_PAGES || pages * pageSize > MAX_DATA_BYTES) {
            throw new BadInputException("the limits are " + MAX_PAGES + " pages and 8 GiB of data");
        }
        traits = traits.on(new Traits.Shape(kind, pageSize, spareSize, pagesPerBlock, blocks));
    }

    /** The plain device of its kind. */
    public Geometry(Kind kind, int pageSize, int spareSize, int pagesPerBlock, int blocks) {
        this(kind, pageSize, spareSize, pagesPerBlock, blocks, Traits.NONE);
    }

    /** A plain NAND chip. */
    public static Geometry nand(int pageSize, int spareSize, int pagesPerBlock, int blocks) {
        return new Geometry(Kind.NAND, pageSize, spareSize, pagesPerBlock, blocks);
    }

    /** Reads a {@link Preset}'s name or a shape, and then any traits, as in {@code w25n01gv,blocks=32}. */
    public static Geometry parse(String text) {
        return ChipName.parse(text);
    }

    /** The plain device of this shape. */
    public Geometry plain() {
        return new Geometry(kind, pageSize, spareSize, pagesPerBlock, blocks);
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
        String shape = switch (kind) {
            case NAND -> "nand:" + pageSize + "+" + spareSize + "x" + pagesPerBlock + "x" + blocks;
            case NOR -> "nor:" + pageSize + "x" + pagesPerBlock + "x" + blocks;
            case DISK -> "disk:" + pageSize + "x" + blocks;
        };
        return traits.given().isEmpty() ? shape : shape + "," + traits;
    }
}
