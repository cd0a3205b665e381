package org.flashoracle.impl.logfs;

import org.flashoracle.impl.ecc.Hamming;
import org.jspecify.annotations.Nullable;

/** Tags that fill the first 40 bytes of the spare, which with the ECC is all 64 of a 2 KiB page. */
enum WideTags implements TagFormat {
    FORMAT;

    private static final int ERASE_COUNT = 2;
    private static final int STAMP_CHECK = 6;
    private static final int COUNT_AGAIN = 7;
    private static final int KIND = 8;
    private static final int OBJECT_ID = 9;
    private static final int CHUNK_ID = 13;
    private static final int VALID_BYTES = 17;
    private static final int SERIAL = 19;
    private static final int SEQUENCE = 25;
    private static final int DATA_CRC = 29;
    private static final int TAG_CRC = 33;
    private static final int TAG_ECC = 37;

    @Override
    public String target() {
        return "logfs";
    }

    @Override
    public int stampBytes() {
        return KIND;
    }

    @Override
    public int spareBytes() {
        return TAG_ECC + Hamming.CODE_BYTES;
    }

    @Override
    public int trailerBytes() {
        return 0;
    }

    @Override
    public int idMask() {
        return -1;
    }

    @Override
    public long maxFileSize() {
        return 1L << 32;
    }

    @Override
    public int countMask() {
        return Integer.MAX_VALUE;
    }

    @Override
    public void writeStamp(byte[] meta, int formatByte, int eraseCount) {
        meta[BAD_BLOCK_MARK] = Bytes.ERASED;
        meta[FORMAT_BYTE] = (byte) formatByte;
        Bytes.put32(meta, ERASE_COUNT, eraseCount);
        meta[STAMP_CHECK] = (byte) zeroBits(meta);
        meta[COUNT_AGAIN] = (byte) eraseCount;
    }

    @Override
    public int readStamp(byte[] meta) {
        boolean whole = Bytes.u8(meta, STAMP_CHECK) == zeroBits(meta) && meta[COUNT_AGAIN] == meta[ERASE_COUNT];
        return whole ? Bytes.i32(meta, ERASE_COUNT) : -1;
    }

    @Override
    public void encode(Tags tags, int formatByte, byte[] meta) {
        writeStamp(meta, formatByte, tags.eraseCount());
        meta[KIND] = (byte) tags.kind();
        Bytes.put32(meta, OBJECT_ID, tags.objectId());
        Bytes.put32(meta, CHUNK_ID, tags.chunkId());
        Bytes.put16(meta, VALID_BYTES, tags.validBytes());
        Bytes.put48(meta, SERIAL, tags.serial());
        Bytes.put32(meta, SEQUENCE, tags.sequence());
        Bytes.put32(meta, DATA_CRC, tags.dataCrc());
        Bytes.put32(meta, TAG_CRC, crc(meta));
        Hamming.encode(meta, FORMAT_BYTE, TAG_ECC - FORMAT_BYTE, meta, TAG_ECC);
    }

    @Override
    public @Nullable Tags decode(byte[] meta, int formatByte) {
        if (Bytes.u8(meta, FORMAT_BYTE) != formatByte || Bytes.i32(meta, TAG_CRC) != crc(meta)) {
            return null;
        }
        return new Tags(
                Bytes.u8(meta, KIND),
                Bytes.i32(meta, OBJECT_ID),
                Bytes.i32(meta, CHUNK_ID),
                Bytes.u16(meta, VALID_BYTES),
                Bytes.u48(meta, SERIAL),
                Bytes.i32(meta, DATA_CRC),
                Bytes.i32(meta, SEQUENCE),
                Bytes.i32(meta, ERASE_COUNT) & countMask());
    }

    @Override
    public boolean isBlank(byte[] meta) {
        long all = -1;
        for (int at = KIND; at < TAG_ECC + Hamming.CODE_BYTES; at += Long.BYTES) {
            all &= Bytes.i64(meta, at);
        }
        return all == -1;
    }

    @Override
    public void correct(byte[] meta) {
        Hamming.correct(meta, FORMAT_BYTE, TAG_ECC - FORMAT_BYTE, meta, TAG_ECC);
    }

    private static int zeroBits(byte[] meta) {
        return Integer.bitCount(~meta[FORMAT_BYTE] & 0xFF) + Integer.bitCount(~Bytes.i32(meta, ERASE_COUNT));
    }

    private static int crc(byte[] meta) {
        return Bytes.crc(meta, FORMAT_BYTE, TAG_CRC - FORMAT_BYTE);
    }
}
