package org.flashoracle.spec;

/**
 * All that a file system sees of its device. Pages are numbered across the whole device. Within a page, columns
 * from 0 address the data and columns from {@code pageSize} the spare; one call stays inside one page.
 *
 * <p>A NAND block is bad when the first spare byte of its first page is not 0xFF.
 */
public interface Flash {
    Geometry geometry();

    /** Copies {@code length} bytes of a page into {@code into}. Nothing is corrected. */
    void read(int page, int column, byte[] into, int offset, int length);

    /**
     * Programs {@code length} bytes of a page and leaves its other bytes alone.
     *
     * @return false if the device reports failure; the page then holds anything
     */
    boolean program(int page, int column, byte[] from, int offset, int length);

    /**
     * Sets every byte of a block to 0xFF.
     *
     * @return false if the device reports failure; the block then holds anything
     */
    boolean erase(int block);
}
