package org.flashoracle.impl.logfs;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * The facts about a volume, kept in the root's header in place of a name.
 *
 * @param epoch the first serial of this volume. Older chunks are void, so one program formats over an old volume.
 * @param nextObjectId where the search for an unused id starts
 */
record Superblock(Geometry geometry, int formatByte, long epoch, int nextObjectId) {
    private static final byte[] MAGIC = "FO-logfs".getBytes(US_ASCII);
    private static final int PAGE_SIZE = Header.TEXT + 8;
    private static final int SPARE_SIZE = Header.TEXT + 12;
    private static final int PAGES_PER_BLOCK = Header.TEXT + 16;
    private static final int BLOCKS = Header.TEXT + 20;
    private static final int EPOCH = Header.TEXT + 24;
    private static final int NEXT_OBJECT_ID = Header.TEXT + 32;
    private static final int FORMAT = Header.TEXT + 36;

    /** The bytes from the start of the chunk to the end of the superblock. */
    static final int END = FORMAT + 1;

    void encode(byte[] chunk) {
        System.arraycopy(MAGIC, 0, chunk, Header.TEXT, MAGIC.length);
        Bytes.put32(chunk, PAGE_SIZE, geometry.pageSize());
        Bytes.put32(chunk, SPARE_SIZE, geometry.spareSize());
        Bytes.put32(chunk, PAGES_PER_BLOCK, geometry.pagesPerBlock());
        Bytes.put32(chunk, BLOCKS, geometry.blocks());
        Bytes.put64(chunk, EPOCH, epoch);
        Bytes.put32(chunk, NEXT_OBJECT_ID, nextObjectId);
        chunk[FORMAT] = (byte) formatByte;
    }

    /** The superblock of a chunk that starts at {@code at}, or null if it holds none. */
    static @Nullable Superblock decode(byte[] bytes, int at) {
        int magicAt = at + Header.TEXT;
        if (bytes[magicAt] != MAGIC[0]
                || !Arrays.equals(bytes, magicAt, magicAt + MAGIC.length, MAGIC, 0, MAGIC.length)) {
            return null;
        }
        try {
            return new Superblock(
                    Geometry.nand(
                            Bytes.i32(bytes, at + PAGE_SIZE),
                            Bytes.i32(bytes, at + SPARE_SIZE),
                            Bytes.i32(bytes, at + PAGES_PER_BLOCK),
                            Bytes.i32(bytes, at + BLOCKS)),
                    Bytes.u8(bytes, at + FORMAT),
                    Bytes.i64(bytes, at + EPOCH),
                    Bytes.i32(bytes, at + NEXT_OBJECT_ID));
        } catch (BadInputException impossibleGeometry) {
            return null;
        }
    }
}
