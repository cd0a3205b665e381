package org.flashoracle.impl.logfs.format;

import java.util.Arrays;
import java.util.BitSet;
import org.flashoracle.impl.ecc.BchCode;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.ReadStatus;
import org.flashoracle.spec.Traits;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes whole chunks, with their tags, checksums and parity. The checksum has the last word on every read; the
 * code is tried only when it fails. Every write is read back, since a chip can fail without saying so.
 */
public final class ChunkDevice {
    /** Reads the tags of an earlier version of the format, which lie in the same bytes. */
    public interface OlderTags {
        /** The tags at the start of this metadata, which is left as it is; or null. */
        @Nullable
        Tags decode(byte[] metadata, Layout layout, int address);
    }

    /** So many blank chunks end a block. A writer leaves no gap, but one wiped page must not hide those after it. */
    static final int BLANKS_AT_END = 2;

    /** Erased tags may show this many zeros beyond the flips that the part allows for. Written ones have over a hundred. */
    private static final int STRAY_ZEROS = 8;

    public final Layout layout;

    /** Blocks in which a read had to correct a bit. */
    public final BitSet flipped = new BitSet();

    /** Room for the data of a chunk, which lasts only until the next call of this device. */
    public final byte[] scratch;

    private final Flash flash;
    private final OlderTags olderTags;
    private final TagFormat format;
    private final SpareMap map;
    private final BchCode tagCode;
    private final int formatByte;
    private final int pageSize;
    private final boolean onDieEcc;
    private final byte[] page;
    private final byte[] readBack;
    private final byte[] tails;
    private final byte[] erasedTails;
    private final byte[] metadata;

    private boolean blank;
    private boolean uncorrectable;

    public ChunkDevice(Flash flash, Layout layout, OlderTags olderTags) {
        this.flash = flash;
        this.layout = layout;
        this.olderTags = olderTags;
        this.format = layout.format;
        this.map = layout.spareMap();
        this.tagCode = BchCode.ofStrength(layout.tagStrength);
        this.formatByte = layout.formatByte();
        this.pageSize = layout.geometry.pageSize();
        this.onDieEcc = layout.geometry.traits().hasOnDieEcc();
        this.page = new byte[layout.geometry.rawPageSize()];
        this.readBack = new byte[page.length];
        this.tails = new byte[layout.pagesPerChunk * map.tailBytes];
        this.erasedTails = new byte[tails.length];
        Arrays.fill(erasedTails, Bytes.ERASED);
        this.metadata = new byte[layout.tagBytes + layout.dataCode.parityBytes(layout.chunkSize)];
        this.scratch = new byte[layout.chunkSize];
    }

    /** A chunk's tags, without its data; null if it is erased, torn or damaged. */
    public @Nullable Tags readTags(int chunk) {
        for (int part : map.tagParts) {
            readTail(chunk, part);
        }
        return decodeTags(chunk);
    }

    /** Whether the chunk that was read last shows no sign that its tags were programmed. */
    public boolean wasBlank() {
        return blank;
    }

    /** Reads a chunk into {@code data} at {@code at}. Returns its tags, or null unless tags and data are both right. */
    public @Nullable Tags read(int chunk, byte[] data, int at) {
        Tags tags = readUnchecked(chunk, data, at);
        if (tags == null || Bytes.crc(data, at, layout.chunkSize) == tags.dataCrc()) {
            return tags;
        }
        correctData(data, at);
        if (Bytes.crc(data, at, layout.chunkSize) != tags.dataCrc()) {
            return null;
        }
        flipped.set(layout.blockOf(chunk));
        return tags;
    }

    /** Whether a record was programmed to its end. A cut can leave its tags and data right, and its parity missing. */
    public boolean isWhole(Tags expected) {
        uncorrectable = false;
        Tags tags = readUnchecked(expected.address(), scratch, 0);
        return tags != null
                && tags.serial() == expected.serial()
                && !uncorrectable
                && correctData(scratch, 0)
                && Bytes.crc(scratch, 0, layout.chunkSize) == tags.dataCrc();
    }

    /** Programs each page of a record once. Returns false if the chip reports failure, or it does not read back. */
    public boolean write(Tags tags, byte[] data, int at) {
        int comingIntoView = tags.address() + BLANKS_AT_END;
        if (comingIntoView < layout.lastChunk(layout.blockOf(tags.address())) && !isBlank(comingIntoView)) {
            return false;
        }
        format.encode(tags, formatByte, metadata);
        tagCode.encode(metadata, 0, format.bytes, metadata, format.bytes);
        layout.dataCode.encode(data, at, layout.chunkSize, metadata, layout.tagBytes);
        map.scatter(metadata, tails);
        boolean exact = true;
        for (int part = 0; part < layout.pagesPerChunk; part++) {
            int payload = payloadIn(part);
            int rest = page.length - payload;
            int number = layout.page(tags.address(), part);
            System.arraycopy(data, at + part * pageSize, page, 0, payload);
            System.arraycopy(tails, (part + 1) * map.tailBytes - rest, page, payload, rest);
            if (!flash.program(number, 0, page, 0, page.length)) {
                return false;
            }
            flash.read(number, 0, readBack, 0, page.length);
            exact &= Arrays.equals(page, readBack) && flash.readStatus() != ReadStatus.UNCORRECTABLE;
        }
        return exact || isWhole(tags);
    }

    /**
     * Erases a block. Returns false if the chip reports failure, or a mount would still see something there. Chunks further
     * in are checked by {@link #write}, just before they come into a mount's view.
     */
    public boolean erase(int block) {
        flipped.clear(block);
        int first = layout.firstChunk(block);
        return flash.erase(block) && isBlank(first) && isBlank(first + 1) && isBlank(layout.lastChunk(block));
    }

    /** Whether a block has a bad-block mark where the part has it. Block 0 never has. */
    public boolean isMarkedBad(int block) {
        Traits traits = layout.geometry.traits();
        boolean marked = false;
        for (int index : traits.markPages()) {
            flash.read(block * layout.geometry.pagesPerBlock() + index, pageSize + traits.markByte(), readBack, 0, 1);
            marked |= readBack[0] != Bytes.ERASED;
        }
        return marked && block != 0;
    }

    private boolean isBlank(int chunk) {
        return readTags(chunk) == null && blank;
    }

    private @Nullable Tags readUnchecked(int chunk, byte[] data, int at) {
        for (int part = 0; part < layout.pagesPerChunk; part++) {
            flash.read(layout.page(chunk, part), 0, data, at + part * pageSize, payloadIn(part));
            readTail(chunk, part);
        }
        return decodeTags(chunk);
    }

    private void readTail(int chunk, int part) {
        int payload = payloadIn(part);
        int rest = page.length - payload;
        flash.read(layout.page(chunk, part), payload, tails, (part + 1) * map.tailBytes - rest, rest);
        ReadStatus status = onDieEcc ? flash.readStatus() : ReadStatus.CLEAN;
        uncorrectable |= status == ReadStatus.UNCORRECTABLE;
        if (status == ReadStatus.CORRECTED) {
            flipped.set(layout.blockOf(chunk));
        }
    }

    private @Nullable Tags decodeTags(int chunk) {
        blank = Arrays.equals(tails, erasedTails);
        if (blank) {
            return null;
        }
        map.gatherTags(tails, metadata);
        Tags tags = format.decode(metadata, formatByte, chunk);
        blank = tags == null && Bytes.zeroBits(metadata, 0, layout.tagBytes) <= layout.tagStrength + STRAY_ZEROS;
        if (tags != null || blank) {
            return tags;
        }
        tags = olderTags.decode(metadata, layout, chunk);
        if (tags == null && tagCode.correct(metadata, 0, format.bytes, metadata, format.bytes)) {
            tags = format.decode(metadata, formatByte, chunk);
            if (tags != null) {
                flipped.set(layout.blockOf(chunk));
            }
        }
        return tags;
    }

    private boolean correctData(byte[] data, int at) {
        map.gatherParity(tails, metadata);
        return layout.dataCode.correct(data, at, layout.chunkSize, metadata, layout.tagBytes);
    }

    /** The bytes of a chunk's data in one of its pages. The last page also holds the trailer. */
    private int payloadIn(int part) {
        return Math.min(pageSize, layout.chunkSize - part * pageSize);
    }
}
