package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;

/** The Hamming code that may follow the tags. It mends one flipped bit, and notices two. */
final class TagEcc {
    static final int BYTES = 12;

    private static final int COLUMNS = Tags.BYTES;
    private static final int LINES = COLUMNS + 4;
    private static final int LINES_INVERTED = LINES + 4;

    /** In pairs: the bits whose number has a 0, and then a 1, in its first, second and third place. */
    private static final int[] MASKS = {0x55, 0xAA, 0x33, 0xCC, 0x0F, 0xF0};

    private record Code(int columns, int lines, int linesInverted) {}

    private TagEcc() {}

    /** Writes the code behind the tags at the start of the buffer. */
    static void seal(ByteBuffer tags) {
        Code code = compute(tags);
        tags.putInt(COLUMNS, 0)
                .put(COLUMNS, (byte) code.columns())
                .putInt(LINES, code.lines())
                .putInt(LINES_INVERTED, code.linesInverted());
    }

    /**
     * Mends the tags in place, and returns whether they are right now. The code's words may be in either byte order,
     * since YAFFS2 leaves them in that of its processor when it swaps the tags.
     */
    static boolean correct(ByteBuffer tags) {
        Code code = compute(tags);
        int columns = (code.columns() ^ tags.get(COLUMNS)) & 0x3F;
        int lines = tags.getInt(LINES);
        int inverted = tags.getInt(LINES_INVERTED);
        return mend(tags, columns, code.lines() ^ lines, code.linesInverted() ^ inverted)
                || mend(
                        tags,
                        columns,
                        code.lines() ^ Integer.reverseBytes(lines),
                        code.linesInverted() ^ Integer.reverseBytes(inverted));
    }

    /** Takes the bits in which the stored code differs from the computed one. */
    private static boolean mend(ByteBuffer tags, int columns, int lines, int inverted) {
        if (Integer.bitCount(columns) + Integer.bitCount(lines) + Integer.bitCount(inverted) <= 1) {
            return true; // At worst, a bit of the code itself has flipped.
        }
        boolean oneOfEachPair = ((columns ^ (columns >> 1)) & 0b010101) == 0b010101;
        if (!oneOfEachPair || lines != ~inverted || Integer.compareUnsigned(lines, Tags.BYTES) >= 0) {
            return false;
        }
        int bit = ((columns >> 1) & 1) | ((columns >> 2) & 2) | ((columns >> 3) & 4);
        tags.put(lines, (byte) (tags.get(lines) ^ (1 << bit)));
        return true;
    }

    /** Whether zeros or erased bytes stand where the code would. For many tags, they would pass for one flipped bit. */
    static boolean isFiller(ByteBuffer tags) {
        Code stored = new Code(tags.get(COLUMNS), tags.getInt(LINES), tags.getInt(LINES_INVERTED));
        return stored.equals(new Code(0, 0, 0))
                || (isUniform(stored.lines()) && isUniform(stored.linesInverted()) && !stored.equals(compute(tags)));
    }

    static boolean isErased(ByteBuffer tags) {
        return tags.get(COLUMNS) == -1 && tags.getLong(LINES) == -1;
    }

    private static boolean isUniform(int word) {
        return word == 0 || word == -1;
    }

    private static Code compute(ByteBuffer tags) {
        int sum = 0;
        int lines = 0;
        int inverted = 0;
        for (int i = 0; i < Tags.BYTES; i++) {
            int value = Byte.toUnsignedInt(tags.get(i));
            sum ^= value;
            if (Integer.bitCount(value) % 2 == 1) {
                lines ^= i;
                inverted ^= ~i;
            }
        }
        int columns = 0;
        for (int i = 0; i < MASKS.length; i++) {
            columns |= (Integer.bitCount(sum & MASKS[i]) % 2) << i;
        }
        return new Code(columns, lines, inverted);
    }
}
