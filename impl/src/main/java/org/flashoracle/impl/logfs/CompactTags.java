package org.flashoracle.impl.logfs;

import org.flashoracle.impl.ecc.Bch;
import org.jspecify.annotations.Nullable;

/**
 * Eight bytes of tags with an 8-bit erase mark, which with the ECC fit the 16-byte spare of a small page. The serial
 * and the checksums do not fit, and a page that sums up its block would come too late for a cut. So they go in a
 * trailer of 24 bytes at the end of each chunk's data area. A burst of errors in the data can reach it there, which is
 * why one three-bit code covers tags and trailer.
 */
enum CompactTags implements TagFormat {
    FORMAT;

    private static final int TAGS = 2;
    private static final int TAG_BYTES = 8;
    private static final int TRAILER_BYTES = 24;
    private static final int ID_BITS = 22;
    private static final int ID_MASK = (1 << ID_BITS) - 1;

    // Offsets in the word that the code covers: the tags, and then the trailer but for its last byte.
    private static final int ERASE_MARK = 0;
    private static final int STAMP_CHECK = 1;
    private static final int IDS = 2;
    private static final int VALID_BYTES = 8;
    private static final int SERIAL = 10;
    private static final int SEQUENCE = 16;
    private static final int DATA_CRC = 20;
    private static final int TAG_CRC = 24;

    @Override
    public String target() {
        return "logfs-compact";
    }

    @Override
    public int stampBytes() {
        return TAGS + IDS;
    }

    @Override
    public int spareBytes() {
        return TAGS + TAG_BYTES;
    }

    @Override
    public int trailerBytes() {
        return TRAILER_BYTES;
    }

    @Override
    public int idMask() {
        return ID_MASK;
    }

    @Override
    public long maxFileSize() {
        return 1L << 30;
    }

    @Override
    public int countMask() {
        return 0xFF;
    }

    @Override
    public void writeStamp(byte[] meta, int formatByte, int eraseCount) {
        meta[BAD_BLOCK_MARK] = Bytes.ERASED;
        meta[FORMAT_BYTE] = (byte) formatByte;
        meta[TAGS + ERASE_MARK] = (byte) eraseCount;
        meta[TAGS + STAMP_CHECK] = stampCheck(meta);
    }

    @Override
    public int readStamp(byte[] meta) {
        return meta[TAGS + STAMP_CHECK] == stampCheck(meta) ? Bytes.u8(meta, TAGS + ERASE_MARK) : -1;
    }

    @Override
    public void encode(Tags tags, int formatByte, byte[] meta) {
        writeStamp(meta, formatByte, tags.eraseCount());
        byte[] word = gather(meta);
        Bytes.put48(
                word, IDS, (long) tags.kind() << (2 * ID_BITS) | (long) tags.chunkId() << ID_BITS | tags.objectId());
        Bytes.put16(word, VALID_BYTES, tags.validBytes());
        Bytes.put48(word, SERIAL, tags.serial());
        Bytes.put32(word, SEQUENCE, tags.sequence());
        Bytes.put32(word, DATA_CRC, tags.dataCrc());
        Bytes.put32(word, TAG_CRC, crc(word, formatByte));
        Bch.encode(word);
        scatter(word, meta);
    }

    @Override
    public @Nullable Tags decode(byte[] meta, int formatByte) {
        byte[] word = gather(meta);
        if (Bytes.i32(word, TAG_CRC) != crc(word, formatByte)) {
            return null;
        }
        long ids = Bytes.u48(word, IDS);
        return new Tags(
                (int) (ids >> (2 * ID_BITS)),
                (int) ids & ID_MASK,
                (int) (ids >> ID_BITS) & ID_MASK,
                Bytes.u16(word, VALID_BYTES),
                Bytes.u48(word, SERIAL),
                Bytes.i32(word, DATA_CRC),
                Bytes.i32(word, SEQUENCE),
                Bytes.u8(word, ERASE_MARK));
    }

    @Override
    public void correct(byte[] meta) {
        byte[] word = gather(meta);
        Bch.correct(word);
        scatter(word, meta);
    }

    private static byte[] gather(byte[] meta) {
        byte[] word = new byte[Bch.WORD_BYTES];
        System.arraycopy(meta, TAGS, word, 0, TAG_BYTES);
        System.arraycopy(meta, meta.length - TRAILER_BYTES, word, TAG_BYTES, Bch.WORD_BYTES - TAG_BYTES);
        return word;
    }

    private static void scatter(byte[] word, byte[] meta) {
        System.arraycopy(word, 0, meta, TAGS, TAG_BYTES);
        System.arraycopy(word, TAG_BYTES, meta, meta.length - TRAILER_BYTES, Bch.WORD_BYTES - TAG_BYTES);
    }

    /** The zero bits are at most 14, since a format byte of this layout has two ones. */
    private static byte stampCheck(byte[] meta) {
        int zeroBits = Integer.bitCount(~Bytes.u16(meta, FORMAT_BYTE) & 0xFFFF);
        return (byte) (zeroBits << 4 | (meta[TAGS + ERASE_MARK] & 0x0F));
    }

    /** The format byte lies outside the code, so it is mixed in and not read back. */
    private static int crc(byte[] word, int formatByte) {
        return Bytes.crc(word, 0, TAG_CRC) ^ formatByte;
    }
}
