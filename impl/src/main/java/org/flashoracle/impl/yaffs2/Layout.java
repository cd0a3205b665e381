package org.flashoracle.impl.yaffs2;

import java.nio.ByteOrder;

/**
 * Where things lie in a page. An image records none of this.
 *
 * @param tagOffset where the tags start in the spare, or {@link #INBAND}
 * @param tagEcc whether a {@link TagEcc} follows the tags
 */
record Layout(int pageSize, int spareSize, int tagOffset, ByteOrder headerOrder, ByteOrder tagOrder, boolean tagEcc) {
    static final int LARGEST_PAGE = 16384;

    /** The offset of tags that take the end of the data area. They have no ECC. */
    static final int INBAND = -Tags.BYTES;

    static int largestSpare(int pageSize) {
        return pageSize / 4;
    }

    int rawPageSize() {
        return pageSize + spareSize;
    }

    boolean isInband() {
        return tagOffset == INBAND;
    }

    /** The bytes of a file that one page holds. */
    int chunkSize() {
        return isInband() ? pageSize - Tags.BYTES : pageSize;
    }

    /** The spare bytes up to the end of the tags and their ECC. */
    int spareNeeded() {
        return tagOffset + Tags.BYTES + (tagEcc ? TagEcc.BYTES : 0);
    }

    Layout withTagEcc(boolean present) {
        return new Layout(pageSize, spareSize, tagOffset, headerOrder, tagOrder, present);
    }
}
