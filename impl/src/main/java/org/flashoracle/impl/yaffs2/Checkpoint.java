package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;
import java.util.List;

/** The first page of the state that an unmount saves. It is all that a volume holds if nothing was ever stored. */
final class Checkpoint {
    /** Newer versions of YAFFS2 put four words of their own before the marker. */
    static final List<Integer> MARKER_OFFSETS = List.of(0, 16);

    static final int MARKER_BYTES = 16;

    private static final int MAGIC = 0x5941FF53;
    private static final int AT_MAGIC = 4;
    private static final int AT_NEWEST_SEQUENCE = MARKER_BYTES + 32;

    private Checkpoint() {}

    /** A quick test for {@link #isMarker}, in either byte order. */
    static boolean mayBeMarker(Dump dump, long at) {
        byte first = dump.get(at + AT_MAGIC);
        return first == (byte) MAGIC || first == (byte) Integer.reverseBytes(MAGIC);
    }

    static boolean isMarker(ByteBuffer bytes) {
        return bytes.getInt(0) == MARKER_BYTES && bytes.getInt(AT_MAGIC) == MAGIC;
    }

    /** Whether this page starts a checkpoint of a volume that had put a block to use. */
    static boolean recordsWrites(ByteBuffer page) {
        return MARKER_OFFSETS.stream()
                .map(at -> page.slice(at, page.limit() - at).order(page.order()))
                .anyMatch(marker -> isMarker(marker) && marker.getInt(AT_NEWEST_SEQUENCE) > Tags.BUILT);
    }
}
