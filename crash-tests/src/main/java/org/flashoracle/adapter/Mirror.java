package org.flashoracle.adapter;

import java.util.Arrays;
import java.util.function.Consumer;
import org.flashoracle.spec.Geometry;

/**
 * What one process's copy of the device holds. Crash images share nearly all their pages, so bringing the copy from one
 * to the next takes a few frames.
 */
final class Mirror {
    /** The array that each page was last sent from, or null if the adapter has written the page since. */
    private byte[][] sent = new byte[0][];

    private byte[] blank = {};

    void update(Geometry geometry, PageSource source, Consumer<Frame> out) {
        if (sent.length == 0) {
            sent = new byte[geometry.pages()][];
            blank = new byte[geometry.rawPageSize()];
            Arrays.fill(blank, (byte) 0xFF);
        }
        int blanks = 0;
        for (int page = 0; page < sent.length; page++) {
            byte[] contents = source.contents(page);
            boolean stale = contents != sent[page];
            if (stale) {
                sent[page] = contents;
            }
            if (stale && isBlank(contents)) {
                blanks++;
                continue;
            }
            if (blanks > 0) {
                out.accept(Frame.of(Kind.BLANK, page - blanks, blanks));
                blanks = 0;
            }
            if (stale) {
                out.accept(Frame.of(Kind.LOAD, page).with(contents));
            }
        }
        if (blanks > 0) {
            out.accept(Frame.of(Kind.BLANK, sent.length - blanks, blanks));
        }
    }

    void written(int firstPage, int pages) {
        Arrays.fill(sent, firstPage, firstPage + pages, null);
    }

    /** A chip has one array for all its erased pages. */
    private boolean isBlank(byte[] contents) {
        if (contents != blank && Arrays.equals(contents, blank)) {
            blank = contents;
        }
        return contents == blank;
    }
}
