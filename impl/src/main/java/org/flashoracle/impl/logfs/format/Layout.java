package org.flashoracle.impl.logfs.format;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.flashoracle.impl.ecc.BchCode;
import org.flashoracle.impl.ecc.Hamming;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Trait;
import org.flashoracle.spec.Traits;
import org.jspecify.annotations.Nullable;

/**
 * How a volume lies on its chip. A chunk is one or more pages, whose data areas and whose spares are each treated as one.
 * Immutable.
 */
public final class Layout {
    public static final int VERSION = 2;
    public static final int MAX_CHUNK_SIZE = 32768;

    /** The layouts of one version: the format byte holds the version above these values. */
    public static final int VARIANTS = 32;

    private static final int MIN_CHUNK_SIZE = 512;
    private static final int MIN_CHUNKS_PER_BLOCK = 4;
    private static final int MIN_CHUNKS_FOR_SUMMARY = 8;
    private static final int LEAST_CAPACITY = 2;

    /** One block takes a victim's copies, and two the recovery from a cut among them. */
    private static final int LEAST_RESERVE = 3;

    /** A trailer is no longer than this, and so lies in as many ECC words as these bytes do. */
    private static final int TRAILER_SPAN = 32;

    private static final Set<Trait> HANDLED = Set.of(
            Trait.PROGRAM_UNIT,
            Trait.PROGRAMS,
            Trait.SPARE_PROGRAMS,
            Trait.ANY_ORDER,
            Trait.MARK,
            Trait.MARK_PAGES,
            Trait.PAIRS,
            Trait.ECC,
            Trait.ECC_WORD,
            Trait.ON_DIE_ECC,
            Trait.GUARDED_SPARE,
            Trait.PARITY_SPARE,
            Trait.FIRM_ERASE,
            Trait.GOOD_BLOCKS);

    private static final int PAIRED_BIT = 0x10;
    private static final int COMPACT_BIT = 0x08;

    public final Geometry geometry;
    public final TagFormat format;
    public final int pagesPerChunk;

    /** The data in a chunk: its data areas less the trailer. */
    public final int chunkSize;

    public final int chunksPerBlock;

    final DataCode dataCode;

    /** The bits that the code of the tags corrects. */
    final int tagStrength;

    /** The size of the tags with their parity. */
    final int tagBytes;

    /** The pages of a block that are used. */
    private final int[] pages;

    private final int freeSpare;

    /** Null if the metadata does not fit. */
    private final @Nullable SpareMap spareMap;

    /** @param paired whether to leave out the later page of each pair, a cut in which may ruin the earlier one */
    public Layout(Geometry geometry, TagFormat format, int pagesPerChunk, boolean paired) {
        Traits traits = geometry.traits();
        this.geometry = geometry;
        this.format = format;
        this.pagesPerChunk = pagesPerChunk;
        this.pages = IntStream.range(0, geometry.pagesPerBlock())
                .filter(page -> !paired || traits.pairedWith(page) < 0)
                .toArray();
        this.chunkSize = dataArea() - format.trailerBytes;
        this.chunksPerBlock = pages.length / pagesPerChunk;
        this.tagStrength = DataCode.strengthFor(TRAILER_SPAN, traits);
        this.tagBytes = format.bytes + BchCode.parityBytes(tagStrength);
        int[] free = SpareMap.freePlaces(geometry, pages, pagesPerChunk, format.trailerBytes);
        this.freeSpare = free.length;
        DataCode smallest = DataCode.smallestFor(traits);
        // The Hamming code is the quicker one.
        this.dataCode =
                smallest.strength() == 1 && spareNeeded(DataCode.HAMMING) <= freeSpare ? DataCode.HAMMING : smallest;
        this.spareMap = dataArea() < MIN_CHUNK_SIZE || spareNeeded(dataCode) > freeSpare
                ? null
                : new SpareMap(
                        free,
                        geometry.spareSize(),
                        pagesPerChunk,
                        format.trailerBytes,
                        tagBytes,
                        dataCode.parityBytes(chunkSize));
    }

    public static Layout fromFormatByte(Geometry geometry, int formatByte) {
        TagFormat format = (formatByte & COMPACT_BIT) != 0 ? TagFormat.COMPACT : TagFormat.WIDE;
        return new Layout(geometry, format, 1 << (formatByte & 0x07), (formatByte & PAIRED_BIT) != 0);
    }

    /** Whether some pages of the chip share their cells. */
    public static boolean hasPairs(Geometry geometry) {
        return geometry.traits().pairedWith(geometry.pagesPerBlock() - 1) >= 0;
    }

    /** The bits that address this many chunks, rounded up to even so that a Tnode leaf is a whole number of words. */
    public static int widthFor(int chunks) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(chunks, 2) - 1);
        return bits + bits % 2;
    }

    /** The version and the layout in one byte, which enters the CRC of all tags. */
    public int formatByte() {
        return VERSION * VARIANTS
                | (skipsPages() ? PAIRED_BIT : 0)
                | (format == TagFormat.COMPACT ? COMPACT_BIT : 0)
                | Integer.numberOfTrailingZeros(pagesPerChunk);
    }

    /** Whether a cut in one chunk leaves all others alone. */
    public boolean isSafeFromPairs() {
        return skipsPages() || !hasPairs(geometry);
    }

    public int blocks() {
        return geometry.blocks();
    }

    public int chunks() {
        return chunksPerBlock * blocks();
    }

    public int blockOf(int chunk) {
        return chunk >> Integer.numberOfTrailingZeros(chunksPerBlock);
    }

    public int firstChunk(int block) {
        return block * chunksPerBlock;
    }

    public int lastChunk(int block) {
        return firstChunk(block + 1) - 1;
    }

    /** The page that holds part {@code part} of a chunk. */
    public int page(int chunk, int part) {
        return blockOf(chunk) * geometry.pagesPerBlock() + pages[(chunk & (chunksPerBlock - 1)) * pagesPerChunk + part];
    }

    public int tnodeWidth() {
        return widthFor(chunks());
    }

    /** How many chunks hold this many bytes. */
    public int chunksFor(long bytes) {
        return (int) ((bytes + chunkSize - 1) / chunkSize);
    }

    public int wearTableChunks() {
        return chunksFor((long) blocks() * Integer.BYTES);
    }

    /** Whether a block is large enough to be worth a {@link Summary}, and small enough for that to fit a chunk. */
    public boolean allowsSummaries() {
        return chunksPerBlock >= MIN_CHUNKS_FOR_SUMMARY
                && (chunksPerBlock - 1) * Summary.entryBytes(format) < chunkSize;
    }

    /** How many blocks may go bad before the volume turns read-only: the 2% of data sheets, and one more. */
    public int badBlockAllowance() {
        return (blocks() + 49) / 50 + 1;
    }

    /** How many of them it is sure to survive. A chip that borrows a block from its reserve has one less to spare. */
    public int badBlocksSurvived() {
        return badBlockAllowance() - (LEAST_RESERVE + 1 - workingBlocks());
    }

    /** The free blocks that new data may not use, when this many are bad already. Each that may still fail adds one. */
    public int reserve(int badBlocks) {
        return Math.max(LEAST_RESERVE, workingBlocks() - 1 + badBlockAllowance() - badBlocks);
    }

    /** The chunks that users may fill. */
    public int capacity() {
        return capacityWithout(workingBlocks());
    }

    /** Whether a chunk has room for a header, and its spare for the tags and the parity. */
    public boolean chunkIsLargeEnough() {
        return spareMap != null;
    }

    /** Why no volume can have this layout, if so. */
    public Optional<String> flaw() {
        Traits traits = geometry.traits();
        if (geometry.kind() != Geometry.Kind.NAND) {
            return Optional.of("it needs NAND");
        } else if (traits.firstBeyond(HANDLED).isPresent()) {
            return traits.firstBeyond(HANDLED).map(trait -> "it cannot work with the trait " + trait);
        } else if (Math.max(tagStrength, dataCode.strength()) > BchCode.STRONGEST) {
            return Optional.of(
                    "it cannot work with the trait " + traits.describe(Trait.ECC) + ", since its codes correct at most "
                            + BchCode.STRONGEST + " bits in " + dataCode.unit() + " bytes");
        } else if (Integer.bitCount(geometry.pageSize()) != 1
                || geometry.pageSize() < Hamming.UNIT
                || Integer.bitCount(geometry.pagesPerBlock()) != 1) {
            return Optional.of(
                    "the page size, from " + Hamming.UNIT + " up, and the pages in a block must be powers of two");
        } else if (dataArea() < MIN_CHUNK_SIZE || dataArea() > MAX_CHUNK_SIZE) {
            return Optional.of(
                    "a chunk must be " + MIN_CHUNK_SIZE + " to " + MAX_CHUNK_SIZE + " bytes, not " + dataArea());
        } else if (!chunkIsLargeEnough()) {
            return Optional.of("a chunk of " + dataArea() + " bytes needs " + spareNeeded(dataCode)
                    + " spare bytes besides the bad-block mark and any on-die parity, and has " + freeSpare);
        } else if (chunksPerBlock < MIN_CHUNKS_PER_BLOCK) {
            return Optional.of("a block must hold at least " + MIN_CHUNKS_PER_BLOCK + " chunks, and holds "
                    + chunksPerBlock + " of " + dataArea() + " bytes");
        } else if (capacity() < LEAST_CAPACITY) {
            return Optional.of("it needs at least " + (badBlockAllowance() + LEAST_RESERVE + 1) + " blocks");
        } else if (chunks() > mostChunks()) {
            return Optional.of(
                    "its object ids allow for " + mostChunks() + " chunks, not " + chunks() + "; raise chunk-pages");
        } else if (!Superblock.fitsFirstPage(geometry)) {
            return Optional.of("the names of its traits do not fit in a page");
        }
        return Optional.empty();
    }

    public BadInputException refusal(String why) {
        return new BadInputException(format.target + " cannot use " + geometry + ": " + why);
    }

    SpareMap spareMap() {
        return Objects.requireNonNull(spareMap, "the layout has a flaw");
    }

    /** A block beyond the reserve lets a full volume overwrite and delete. The very smallest chips borrow it from there. */
    private int workingBlocks() {
        return capacityWithout(LEAST_RESERVE + 1) >= LEAST_CAPACITY ? LEAST_RESERVE + 1 : LEAST_RESERVE;
    }

    private int capacityWithout(int workingBlocks) {
        return (blocks() - badBlockAllowance() - workingBlocks) * chunksPerBlock - wearTableChunks() - 1;
    }

    private boolean skipsPages() {
        return pages.length < geometry.pagesPerBlock();
    }

    private int spareNeeded(DataCode code) {
        return tagBytes - format.trailerBytes + code.parityBytes(chunkSize);
    }

    private int dataArea() {
        return geometry.pageSize() * pagesPerChunk;
    }

    /** Each chunk on flash can keep an id in use, and a free one must be easy to find. */
    private long mostChunks() {
        return (Integer.toUnsignedLong(format.idMask) + 1) / 2;
    }
}
