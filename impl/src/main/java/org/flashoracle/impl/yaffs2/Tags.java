package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;

/**
 * The four words that say what a page holds, as they are stored. A header's tags are plain, with chunk 0, or repeat
 * some of the header in bits that they do not need.
 */
record Tags(int sequence, int objectWord, int chunk, int byteCount) {
    static final int BYTES = 16;

    /** The sequence of every block of a built image. A running volume numbers its blocks from the next. */
    static final int BUILT = 0x1000;

    static final int CHECKPOINT = 0x21;
    static final int BAD_BLOCK = 0xFFFF0000;
    static final int UNUSED = -1;
    static final Tags ERASED = new Tags(UNUSED, -1, -1, -1);
    static final Tags UNREADABLE = new Tags(0, 0, 0, 0);

    private static final int SEQUENCE_LIMIT = 0xEFFFFF00;
    private static final int BUILT_HEADER_COUNT = 0xFFFF;
    private static final int SHRINK = 1 << 30;
    private static final int ID_BITS = 28;
    private static final int ID_MASK = (1 << ID_BITS) - 1;

    /** Read in the wrong place, tags can still look possible, but their ids are then far larger than real ones. */
    private static final int USUAL_ID_BITS = 20;

    static Tags ofBuiltHeader(int id) {
        return new Tags(BUILT, id, 0, BUILT_HEADER_COUNT);
    }

    /** Reads the tags, and corrects them if the buffer is long enough to hold their ECC too. */
    static Tags decode(ByteBuffer stored) {
        // An erased page has no code, and may have a flipped bit all the same.
        if (Long.bitCount(stored.getLong(0)) >= Long.SIZE - 1) {
            return ERASED;
        }
        ByteBuffer bytes = stored;
        if (stored.limit() > BYTES) {
            bytes = ByteBuffer.allocate(stored.limit()).order(stored.order()).put(0, stored, 0, stored.limit());
            if (!TagEcc.correct(bytes)) {
                return UNREADABLE;
            }
        }
        return new Tags(bytes.getInt(0), bytes.getInt(4), bytes.getInt(8), bytes.getInt(12));
    }

    /** A quick test for {@link #isUsual} and {@link #isCheckpoint}, which allows for one flipped bit. */
    static boolean mayBeUsual(ByteBuffer stored) {
        return stored.getLong(0) != 0 && Integer.bitCount((stored.getInt(4) & ID_MASK) >>> USUAL_ID_BITS) <= 1;
    }

    void encode(ByteBuffer into) {
        into.putInt(0, sequence).putInt(4, objectWord).putInt(8, chunk).putInt(12, byteCount);
    }

    /** Whether a block with this sequence holds objects. */
    static boolean isReal(int sequence) {
        return Integer.compareUnsigned(sequence, BUILT) >= 0 && Integer.compareUnsigned(sequence, SEQUENCE_LIMIT) < 0;
    }

    /** Whether they can be those of a header or of data. */
    boolean isPossible(int chunkSize) {
        return isReal(sequence)
                && id() != 0
                && (isExtended() || objectWord == id())
                && (isHeader() || (byteCount > 0 && byteCount <= chunkSize));
    }

    boolean isUsual(int chunkSize) {
        return isPossible(chunkSize) && isUsualId(id());
    }

    static boolean isUsualId(int id) {
        return id >>> USUAL_ID_BITS == 0;
    }

    boolean isCheckpoint() {
        return sequence == CHECKPOINT && chunk > 0 && byteCount > 0 && byteCount <= Layout.LARGEST_PAGE;
    }

    int id() {
        return objectWord & ID_MASK;
    }

    boolean isHeader() {
        return chunk <= 0;
    }

    boolean isBuiltHeader() {
        return sequence == BUILT && chunk == 0;
    }

    /** Whether they are of the data that comes next in a file. */
    boolean follow(Tags earlier) {
        return id() == earlier.id() && chunk == Math.max(0, earlier.chunk) + 1;
    }

    boolean shrinks() {
        return (chunk & SHRINK) != 0;
    }

    /** Whether what they repeat of a header is what the header says. Only the tags have a code that we can check. */
    boolean agreeWith(Header header) {
        boolean countAgrees = switch (header.type()) {
            case Header.FILE -> byteCount == (int) header.size();
            case Header.HARD_LINK -> byteCount == header.linkedId();
            default -> true;
        };
        return !isExtended()
                || (countAgrees && objectWord >>> ID_BITS == header.type() && (chunk & ID_MASK) == header.parent());
    }

    /** Whether they are, bit for bit, the tags that YAFFS2 or {@code mkyaffs2image} gives this header. */
    boolean confirm(Header header) {
        return isExtended() ? agreeWith(header) : equals(ofBuiltHeader(id()));
    }

    /** Whether a writer would give these tags to the header that the page starts with. */
    boolean suit(ByteBuffer page) {
        int type = page.getInt(0);
        return Header.isType(type)
                && (isExtended()
                        ? objectWord >>> ID_BITS == type
                        : Integer.compareUnsigned(byteCount, BUILT_HEADER_COUNT) <= 0);
    }

    private boolean isExtended() {
        return chunk < 0;
    }
}
