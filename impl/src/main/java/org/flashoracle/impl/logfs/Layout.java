package org.flashoracle.impl.logfs;

import org.flashoracle.impl.ecc.Hamming;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Geometry;

/**
 * How a volume lies on its chip. A chunk is one or more consecutive pages, whose data areas and whose spares are each
 * treated as one.
 */
final class Layout {
    static final int VERSION = 1;
    static final long MAX_FILE_SIZE = 1L << 32;
    static final int MAX_CHUNK_SIZE = 32768;

    private static final int MIN_CHUNK_SIZE = 512;
    private static final int MIN_CHUNKS_PER_BLOCK = 4;
    /** One erased block takes a victim's live chunks, and one the wear table that may have to follow them. */
    private static final int BASE_RESERVE = 2;
    /** How many blocks may fail in a row, before the collector has made up for the first. */
    private static final int FAILURE_RESERVE = 2;

    private static final int PAIRED_BIT = 0x10;

    final Geometry geometry;
    final int pagesPerChunk;
    /** Only even pages are used: on a chip that pairs its pages, a cut in an odd one damages the one before. */
    final boolean paired;

    final int chunkSize;
    final int spareSize;
    final int chunksPerBlock;

    Layout(Geometry geometry, int pagesPerChunk, boolean paired) {
        this.geometry = geometry;
        this.pagesPerChunk = pagesPerChunk;
        this.paired = paired;
        this.chunkSize = geometry.pageSize() * pagesPerChunk;
        this.spareSize = geometry.spareSize() * pagesPerChunk;
        this.chunksPerBlock = geometry.pagesPerBlock() / (paired ? 2 : 1) / pagesPerChunk;
    }

    static int versionOf(int formatByte) {
        return formatByte >> 5;
    }

    static Layout fromFormatByte(Geometry geometry, int formatByte) {
        return new Layout(geometry, 1 << (formatByte & 0x0F), (formatByte & PAIRED_BIT) != 0);
    }

    /** The version and the layout in one byte, which every block and every chunk carries. */
    int formatByte() {
        return VERSION << 5 | (paired ? PAIRED_BIT : 0) | Integer.numberOfTrailingZeros(pagesPerChunk);
    }

    int blocks() {
        return geometry.blocks();
    }

    int chunks() {
        return chunksPerBlock * blocks();
    }

    int blockOf(int chunk) {
        return chunk / chunksPerBlock;
    }

    int firstChunk(int block) {
        return block * chunksPerBlock;
    }

    /** The page that holds part {@code part} of a chunk. */
    int page(int chunk, int part) {
        return (chunk * pagesPerChunk + part) * (paired ? 2 : 1);
    }

    int tnodeWidth() {
        return TnodeTree.widthFor(chunks());
    }

    /** How many chunks hold this many bytes. */
    int chunksFor(long bytes) {
        return (int) ((bytes + chunkSize - 1) / chunkSize);
    }

    int wearTableChunks() {
        return chunksFor((long) blocks() * Integer.BYTES);
    }

    /** How many blocks may go bad before the volume turns read-only: the 2% of data sheets, and one more. */
    int badBlockAllowance() {
        return (blocks() + 49) / 50 + 1;
    }

    /** The erased blocks that new data may not use, when this many are bad already. */
    int reserve(int badBlocks) {
        return BASE_RESERVE + Math.max(0, Math.min(FAILURE_RESERVE, badBlockAllowance() - badBlocks));
    }

    /**
     * The chunks that users may fill. A block's worth beyond the reserve is always dead or erased, so a full volume
     * can still overwrite and delete.
     */
    int capacity() {
        return (blocks() - badBlockAllowance() - BASE_RESERVE - 1) * chunksPerBlock - wearTableChunks() - 1;
    }

    int spareNeeded() {
        return TagCodec.SIZE + chunkSize / Hamming.UNIT * Hamming.CODE_BYTES;
    }

    /** Whether a chunk has room for a header, and its spare for the tags and the ECC. */
    boolean chunkIsLargeEnough() {
        return chunkSize >= MIN_CHUNK_SIZE && spareSize >= spareNeeded() && geometry.spareSize() >= Stamp.SIZE;
    }

    /** Returns this layout, or says why no volume can have it. */
    Layout checked() {
        require(geometry.kind() == Geometry.Kind.NAND, "it needs NAND");
        require(chunkSize <= MAX_CHUNK_SIZE, "a chunk may be at most " + MAX_CHUNK_SIZE + " bytes, not " + chunkSize);
        require(chunkSize >= MIN_CHUNK_SIZE, "a chunk must be at least " + MIN_CHUNK_SIZE + " bytes, not " + chunkSize);
        require(
                chunkIsLargeEnough(),
                "a chunk of " + chunkSize + " bytes needs " + spareNeeded() + " spare bytes, " + Stamp.SIZE
                        + " of them in its first page, and has " + spareSize);
        require(
                chunksPerBlock >= MIN_CHUNKS_PER_BLOCK,
                "a block must hold at least " + MIN_CHUNKS_PER_BLOCK + " chunks, and holds " + chunksPerBlock + " of "
                        + chunkSize + " bytes");
        require(capacity() >= 2, "it needs at least " + (badBlockAllowance() + BASE_RESERVE + 2) + " blocks");
        return this;
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException("logfs cannot use " + geometry + ": " + otherwise);
        }
    }
}
