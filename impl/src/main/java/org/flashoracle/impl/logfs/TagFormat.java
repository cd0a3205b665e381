package org.flashoracle.impl.logfs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How tags are laid out. Everything else in the file system is the same for each. The methods work on a chunk's
 * metadata: its spare, and then its trailer, which is the end of its data area.
 *
 * <p>The tags begin with the <i>stamp</i>: the bad-block mark, the format byte and the erase count. It is programmed
 * alone into a block's first page as soon as the block is erased. That proves that the erase finished, which 0xFF in
 * every byte does not, and lets an erased block remember its wear. The first chunk is programmed over it later, with
 * the same bits. A stamp's check is a count of zero bits: a tear can only leave ones where zeros belong, which lowers
 * the count and raises the check, so no tear passes.
 */
sealed interface TagFormat permits WideTags, CompactTags {
    int BAD_BLOCK_MARK = 0;
    int FORMAT_BYTE = 1;
    int LONGEST_STAMP = 8;

    /** The name of the target that uses it. */
    String target();

    int stampBytes();

    /** The bytes at the start of the spare, the stamp included. The ECC of the data follows them. */
    int spareBytes();

    int trailerBytes();

    /** The highest object id; all its bits are ones. */
    int idMask();

    long maxFileSize();

    /** The part of an erase count that the stamp and the tags record; all its bits are ones. */
    int countMask();

    void writeStamp(byte[] meta, int formatByte, int eraseCount);

    /** What a stamp records of the erase count, or a negative number if it fails its check. */
    int readStamp(byte[] meta);

    void encode(Tags tags, int formatByte, byte[] meta);

    /** The tags, or null unless they are whole and of this format. */
    @Nullable
    Tags decode(byte[] meta, int formatByte);

    /** Tries to mend flipped bits in place. Only {@link #decode} can say whether the result is right. */
    void correct(byte[] meta);

    /** Whether no tags were programmed, though a stamp may have been. */
    default boolean isBlank(byte[] meta) {
        return Bytes.isErased(meta, stampBytes(), spareBytes())
                && Bytes.isErased(meta, meta.length - trailerBytes(), meta.length);
    }

    /** Whether this is some stamp, or one bit away from one. A mount may accept either. */
    default boolean mayPassForStamp(byte[] meta) {
        byte[] stamp = Arrays.copyOf(meta, LONGEST_STAMP);
        long bits = Bytes.i64(stamp, 0);
        boolean passes = readStamp(stamp) >= 0;
        for (int bit = 0; bit < Byte.SIZE * stampBytes() && !passes; bit++) {
            Bytes.put64(stamp, 0, bits ^ (1L << bit));
            passes = readStamp(stamp) >= 0;
        }
        return passes;
    }

    /**
     * Whether this is the stamp for a count, but for one flipped bit. A stamp holds the count's low bits twice, so that
     * the stamps of neighbouring counts differ in three bits or more.
     */
    default boolean isNearlyStamp(byte[] meta, int formatByte, int eraseCount) {
        byte[] exact = Arrays.copyOf(meta, LONGEST_STAMP);
        writeStamp(exact, formatByte, eraseCount);
        return Long.bitCount(Bytes.i64(meta, 0) ^ Bytes.i64(exact, 0)) <= 1;
    }
}
