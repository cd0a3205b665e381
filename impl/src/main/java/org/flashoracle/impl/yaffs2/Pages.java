package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;

/** A dump, cut into pages by a layout. */
record Pages(Dump dump, Layout layout) {
    /** How many are whole. */
    long count() {
        return dump.length() / layout.rawPageSize();
    }

    /** The bytes behind the last whole page. */
    long excess() {
        return dump.length() % layout.rawPageSize();
    }

    ByteBuffer data(long page) {
        return dump.view(page * layout.rawPageSize(), layout.pageSize(), layout.order());
    }

    /** The tags as they are stored, with their ECC if there is one. */
    ByteBuffer tagBytes(long page) {
        return dump.view(spare(page) + layout.tagOffset(), layout.spareNeeded() - layout.tagOffset(), layout.order());
    }

    Tags tags(long page) {
        return Tags.decode(tagBytes(page));
    }

    /** Whether a block that starts with this page is bad. */
    boolean hasBadMark(long page) {
        ByteBuffer tags = tagBytes(page);
        if (tags.getInt(0) == Tags.BAD_BLOCK) {
            return true;
        }
        byte mark = dump.get(spare(page));
        if (layout.tagOffset() != 0) {
            return mark != -1;
        }
        // Tags at offset 0 cover the chip's own mark, which then shows only in a spare that names no object.
        return mark == 0 && (tags.getLong(4) == 0 || tags.getLong(4) == -1);
    }

    private long spare(long page) {
        return page * layout.rawPageSize() + layout.pageSize();
    }
}
