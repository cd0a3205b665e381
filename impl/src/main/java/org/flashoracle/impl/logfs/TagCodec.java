package org.flashoracle.impl.logfs;

import org.flashoracle.impl.ecc.Hamming;
import org.jspecify.annotations.Nullable;

/** The wide tags: the first 40 bytes of a chunk's spare. The ECC of its data follows them. */
final class TagCodec {
    static final int SIZE = 40;

    private static final int KIND = 8;
    private static final int OBJECT_ID = 9;
    private static final int CHUNK_ID = 13;
    private static final int VALID_BYTES = 17;
    private static final int SERIAL = 19;
    private static final int SEQUENCE = 25;
    private static final int DATA_CRC = 29;
    private static final int TAG_CRC = 33;
    private static final int TAG_ECC = 37;

    private TagCodec() {}

    static void encode(Tags tags, int formatByte, byte[] spare) {
        Stamp.write(spare, formatByte, tags.eraseCount());
        spare[KIND] = (byte) tags.kind();
        Bytes.put32(spare, OBJECT_ID, tags.objectId());
        Bytes.put32(spare, CHUNK_ID, tags.chunkId());
        Bytes.put16(spare, VALID_BYTES, tags.validBytes());
        Bytes.put48(spare, SERIAL, tags.serial());
        Bytes.put32(spare, SEQUENCE, tags.sequence());
        Bytes.put32(spare, DATA_CRC, tags.dataCrc());
        Bytes.put32(spare, TAG_CRC, crc(spare));
        Hamming.encode(spare, Stamp.FORMAT, TAG_ECC - Stamp.FORMAT, spare, TAG_ECC);
    }

    /** The tags, or null unless they are whole and of this format. */
    static @Nullable Tags decode(byte[] spare, int formatByte) {
        if (Stamp.formatByte(spare) != formatByte || Bytes.i32(spare, TAG_CRC) != crc(spare)) {
            return null;
        }
        return new Tags(
                Bytes.u8(spare, KIND),
                Bytes.i32(spare, OBJECT_ID),
                Bytes.i32(spare, CHUNK_ID),
                Bytes.u16(spare, VALID_BYTES),
                Bytes.u48(spare, SERIAL),
                Bytes.i32(spare, DATA_CRC),
                Bytes.i32(spare, SEQUENCE),
                Stamp.eraseCount(spare));
    }

    /** Tries to mend one flipped bit in place. Only {@link #decode} can say whether the result is right. */
    static void correct(byte[] spare) {
        Hamming.correct(spare, Stamp.FORMAT, TAG_ECC - Stamp.FORMAT, spare, TAG_ECC);
    }

    /** Whether no tags were programmed, though a stamp may have been. */
    static boolean isBlank(byte[] spare) {
        return Bytes.isErased(spare, Stamp.SIZE, SIZE);
    }

    private static int crc(byte[] spare) {
        return Bytes.crc(spare, Stamp.FORMAT, TAG_CRC - Stamp.FORMAT);
    }
}
