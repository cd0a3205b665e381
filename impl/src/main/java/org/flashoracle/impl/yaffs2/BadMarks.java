package org.flashoracle.impl.yaffs2;

import java.util.function.IntPredicate;

/** Tells which blocks are marked bad. The chip's mark counts only where the driver has left its byte alone. */
final class BadMarks {
    private static final int SMALL_PAGE_SPARE = 16;
    private static final int SMALL_PAGE_COLUMN = 5;

    /** So many of the pages may have a flipped bit where the mark would be. */
    private static final double FLIPPED_SHARE = 0.01;

    private final Pages pages;
    private final int column;
    private final boolean columnIsFree;

    BadMarks(Pages pages, IntPredicate isTagged) {
        this.pages = pages;
        Layout layout = pages.layout();
        boolean smallPage = layout.pageSize() == Header.BYTES && layout.spareSize() == SMALL_PAGE_SPARE;
        column = smallPage && layout.isInband() ? SMALL_PAGE_COLUMN : 0;
        columnIsFree = layout.spareSize() > 0 && layout.tagOffset() != 0 && staysErased(isTagged);
    }

    boolean coverBlockAt(int page) {
        if (pages.tagBytes(page).getInt(0) == Tags.BAD_BLOCK) {
            return true;
        }
        if (columnIsFree) {
            return isSet(page);
        }
        // Under tags or a code of the driver's, the mark shows only in a page that names no object.
        return pages.layout().spareSize() > 0 && pages.spareByte(page, column) == 0 && pages.namesNoObject(page);
    }

    private boolean staysErased(IntPredicate isTagged) {
        int tagged = 0;
        int set = 0;
        int setInsideBlocks = 0;
        for (int page = 0; page < pages.count(); page++) {
            if (isTagged.test(page)) {
                tagged++;
                set += isSet(page) ? 1 : 0;
                setInsideBlocks += isSet(page) && !mayCarryMark(page) ? 1 : 0;
            }
        }
        return set * 2 <= tagged && setInsideBlocks <= tagged * FLIPPED_SHARE;
    }

    /** Chips have it in the first, second or last page of a block. */
    private static boolean mayCarryMark(int page) {
        return (page + 1) % Blocks.FEWEST_PAGES <= 2;
    }

    private boolean isSet(int page) {
        return pages.spareByte(page, column) != -1;
    }
}
