package org.flashoracle.impl.logfs;

/**
 * The first bytes of a spare: the bad-block mark, the format byte and the erase count. They are programmed alone into
 * a block's first page as soon as it is erased. That proves that the erase finished, which 0xFF in every byte does
 * not, and lets an erased block remember its wear. Every chunk's tags begin with the same bytes, so the first chunk
 * can be programmed over the stamp.
 */
final class Stamp {
    static final int SIZE = 8;
    static final int MARK = 0;
    static final int FORMAT = 1;

    private static final int ERASE_COUNT = 2;
    private static final int CHECK = 6;
    private static final int LOW_BYTE = 7;

    private Stamp() {}

    static void write(byte[] spare, int formatByte, int eraseCount) {
        spare[MARK] = Bytes.ERASED;
        spare[FORMAT] = (byte) formatByte;
        Bytes.put32(spare, ERASE_COUNT, eraseCount);
        spare[CHECK] = (byte) zeroBits(spare);
        spare[LOW_BYTE] = (byte) eraseCount;
    }

    /**
     * The check is a count of zero bits. A tear can only leave ones where zeros belong, which lowers the count and
     * raises the check, so no tear passes.
     */
    static boolean isValid(byte[] spare) {
        return Bytes.u8(spare, CHECK) == zeroBits(spare) && eraseCount(spare) >= 0;
    }

    /**
     * Whether this is the stamp for a count, but for one flipped bit. The low byte stands twice so that the stamps of
     * neighbouring counts differ in three bits or more.
     */
    static boolean isNearly(byte[] spare, int formatByte, int eraseCount) {
        byte[] exact = new byte[SIZE];
        write(exact, formatByte, eraseCount);
        return Long.bitCount(Bytes.i64(spare, 0) ^ Bytes.i64(exact, 0)) <= 1;
    }

    static int formatByte(byte[] spare) {
        return Bytes.u8(spare, FORMAT);
    }

    static int eraseCount(byte[] spare) {
        return Bytes.i32(spare, ERASE_COUNT);
    }

    private static int zeroBits(byte[] spare) {
        return Integer.bitCount(~formatByte(spare) & 0xFF) + Integer.bitCount(~eraseCount(spare));
    }
}
