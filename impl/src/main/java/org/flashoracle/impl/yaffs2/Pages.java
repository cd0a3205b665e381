package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A dump, cut into pages by a layout. */
record Pages(Dump dump, Layout layout) {
    private static final int MOST_FLIPS_IN_A_BLANK_PAGE = 16;

    /** How many are whole. */
    long count() {
        return dump.length() / layout.rawPageSize();
    }

    /** The bytes behind the last whole page. */
    long excess() {
        return dump.length() % layout.rawPageSize();
    }

    ByteBuffer data(long page) {
        return dump.view(page * layout.rawPageSize(), layout.chunkSize(), layout.headerOrder());
    }

    /** The tags as they are stored, with their ECC if there is one. */
    ByteBuffer tagBytes(long page) {
        return dump.view(
                spare(page) + layout.tagOffset(), layout.spareNeeded() - layout.tagOffset(), layout.tagOrder());
    }

    Tags tags(long page) {
        return Tags.decode(tagBytes(page));
    }

    /** Whether the id and the chunk in the tags are all zeros or all ones. */
    boolean namesNoObject(long page) {
        long words = tagBytes(page).getLong(Integer.BYTES);
        return words == 0 || words == -1;
    }

    /** Whether the data is erased, or all zeros as in many a bad block. */
    boolean isBlank(long page) {
        ByteBuffer data = data(page);
        long blank = data.getLong(0) == 0 ? 0 : -1;
        int flips = 0;
        for (int at = 0; at < data.limit() && flips <= MOST_FLIPS_IN_A_BLANK_PAGE; at += Long.BYTES) {
            flips += Long.bitCount(data.getLong(at) ^ blank);
        }
        return flips <= MOST_FLIPS_IN_A_BLANK_PAGE;
    }

    /** In either byte order, and whatever the tags say. */
    boolean startsWithHeader(long page) {
        ByteBuffer data = data(page);
        return Header.startsAt(data.order(ByteOrder.LITTLE_ENDIAN))
                || Header.startsAt(data.order(ByteOrder.BIG_ENDIAN));
    }

    byte spareByte(long page, int column) {
        return dump.get(spare(page) + column);
    }

    private long spare(long page) {
        return page * layout.rawPageSize() + layout.pageSize();
    }
}
