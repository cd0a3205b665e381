package org.flashoracle.impl.yaffs2;

import java.nio.ByteOrder;

/**
 * Where things lie in a page. An image records none of this.
 *
 * @param tagOffset where the tags start in the spare: 0, or 2 to leave room for the bad-block mark
 * @param tagEcc whether a {@link TagEcc} follows the tags
 */
record Layout(int pageSize, int spareSize, int tagOffset, ByteOrder order, boolean tagEcc) {
    static final int LARGEST_PAGE = 16384;

    int rawPageSize() {
        return pageSize + spareSize;
    }

    /** The spare bytes up to the end of the tags and their ECC. */
    int spareNeeded() {
        return tagOffset + Tags.BYTES + (tagEcc ? TagEcc.BYTES : 0);
    }

    Layout withTagEcc() {
        return new Layout(pageSize, spareSize, tagOffset, order, true);
    }
}
