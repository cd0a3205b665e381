package org.flashoracle.impl.logfs;

import java.util.Arrays;
import java.util.BitSet;
import org.flashoracle.impl.ecc.Hamming;
import org.flashoracle.spec.Flash;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes whole chunks, with their tags, checksums and ECC. The checksum has the last word on every read; the
 * ECC is tried only when it fails. Every write is read back, since a chip can fail without saying so.
 */
final class ChunkDevice {
    /** Blocks in which a read had to correct a bit. */
    final BitSet flipped = new BitSet();

    private final Flash flash;
    private final Layout layout;
    private final TagFormat format;
    private final int formatByte;
    private final int pageSize;
    private final int pageSpare;
    private final int tagBytes;
    private final int trailer;
    private final byte[] page;
    private final byte[] readBack;
    /** The spares of a chunk's pages, and then its trailer. */
    private final byte[] meta;

    ChunkDevice(Flash flash, Layout layout) {
        this.flash = flash;
        this.layout = layout;
        this.format = layout.format;
        this.formatByte = layout.formatByte();
        this.pageSize = layout.geometry.pageSize();
        this.pageSpare = layout.geometry.spareSize();
        this.tagBytes = format.spareBytes();
        this.trailer = format.trailerBytes();
        this.page = new byte[pageSize + pageSpare];
        this.readBack = new byte[page.length];
        this.meta = new byte[layout.spareSize + trailer];
    }

    /** A chunk's tags, without its data; null if it is erased, torn or damaged. */
    @Nullable
    Tags readTags(int chunk) {
        readMeta(chunk);
        return decodeTags(chunk);
    }

    /**
     * Whether {@link #erase} may have begun to spoil a block. Any single bit of its last chunk counts, even a flipped
     * one: only a page with none is known not to have been programmed.
     */
    boolean isSpoiled(int block, byte[] scratch) {
        return !isBlank(layout.firstChunk(block + 1) - 1, scratch) || !Bytes.isErased(meta, 0, format.stampBytes());
    }

    private void readMeta(int chunk) {
        flash.read(layout.page(chunk, 0), pageSize, meta, 0, Math.min(pageSpare, tagBytes));
        for (int at = pageSpare, part = 1; at < tagBytes; at += pageSpare, part++) {
            flash.read(layout.page(chunk, part), pageSize, meta, at, Math.min(pageSpare, tagBytes - at));
        }
        if (trailer > 0) {
            flash.read(
                    layout.page(chunk, layout.pagesPerChunk - 1), pageSize - trailer, meta, layout.spareSize, trailer);
        }
    }

    /** Whether the chunk whose tags were read last had none programmed. */
    boolean tagsWereBlank() {
        return format.isBlank(meta);
    }

    /** Reads a chunk into {@code data} at {@code at}. Returns its tags, or null unless tags and data are both whole. */
    @Nullable
    Tags read(int chunk, byte[] data, int at) {
        readRaw(chunk, data, at);
        Tags tags = decodeTags(chunk);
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

    /** Whether a chunk was programmed to its end. A cut can leave its tags and data whole, and its ECC missing. */
    boolean isWhole(int chunk, byte[] scratch) {
        Tags tags = read(chunk, scratch, 0);
        return tags != null && correctData(scratch, 0) && Bytes.crc(scratch, 0, layout.chunkSize) == tags.dataCrc();
    }

    /** Whether nothing but a stamp was programmed into a chunk. A torn program can leave the spare untouched. */
    boolean isBlank(int chunk, byte[] scratch) {
        readRaw(chunk, scratch, 0);
        return Bytes.isErased(scratch, 0, layout.chunkSize) && Bytes.isErased(meta, format.stampBytes(), meta.length);
    }

    /** Programs a chunk. Returns false if the chip reports failure, or the chunk does not read back. */
    boolean write(int chunk, Tags tags, byte[] data, int at) {
        Arrays.fill(meta, Bytes.ERASED);
        format.encode(tags, formatByte, meta);
        for (int start = 0; start < layout.chunkSize; start += Hamming.UNIT) {
            Hamming.encode(data, at + start, unitLength(start), meta, eccAt(start));
        }
        boolean exact = true;
        for (int part = 0; part < layout.pagesPerChunk; part++) {
            int payload = payloadIn(part);
            System.arraycopy(data, at + part * pageSize, page, 0, payload);
            System.arraycopy(meta, layout.spareSize, page, payload, pageSize - payload);
            System.arraycopy(meta, part * pageSpare, page, pageSize, pageSpare);
            if (!flash.program(layout.page(chunk, part), 0, page, 0, page.length)) {
                return false;
            }
            flash.read(layout.page(chunk, part), 0, readBack, 0, page.length);
            exact &= Arrays.equals(page, readBack);
        }
        return exact || readsBack(chunk, tags, data, at);
    }

    /** Whether a chunk holds these tags and this data, once flipped bits are corrected. */
    boolean readsBack(int chunk, Tags tags, byte[] data, int at) {
        byte[] found = new byte[layout.chunkSize];
        readRaw(chunk, found, 0);
        return correctData(found, 0)
                && tags.equals(decodeTags(chunk))
                && Arrays.equals(found, 0, found.length, data, at, at + found.length);
    }

    /** Erases and stamps a block. Returns false if the chip reports failure, or a chunk survived. */
    boolean erase(int block, int newEraseCount) {
        spoilIfBlank(block);
        if (!flash.erase(block)) {
            return false;
        }
        int first = layout.firstChunk(block);
        for (int chunk = first; chunk < first + layout.chunksPerBlock; chunk++) {
            if (readTags(chunk) != null) {
                return false;
            }
        }
        flipped.clear(block);
        format.writeStamp(meta, formatByte, newEraseCount);
        if (!flash.program(layout.page(first, 0), pageSize, meta, 0, format.stampBytes())) {
            return false;
        }
        flash.read(layout.page(first, 0), pageSize, readBack, 0, format.stampBytes());
        return format.isNearlyStamp(readBack, formatByte, newEraseCount);
    }

    /**
     * A torn erase of a block that holds little more than its stamp could remove the rest and leave the stamp, which
     * would then vouch for it. So such a block first gets some tags of zeros, too many bits to vanish while a stamp stays.
     */
    private void spoilIfBlank(int block) {
        int first = layout.firstChunk(block);
        int last = layout.firstChunk(block + 1) - 1;
        readMeta(first);
        if (!format.mayPassForStamp(meta) || decodeTags(first) != null) {
            return;
        }
        for (int chunk = first + 1; chunk < last; chunk++) {
            if (readTags(chunk) != null || !tagsWereBlank()) {
                return;
            }
        }
        if (isSpoiled(block, new byte[layout.chunkSize])) {
            return;
        }
        byte[] zeros = new byte[Math.min(pageSpare, format.spareBytes()) - format.stampBytes()];
        flash.program(layout.page(last, 0), pageSize + format.stampBytes(), zeros, 0, zeros.length);
    }

    private void readRaw(int chunk, byte[] data, int at) {
        for (int part = 0; part < layout.pagesPerChunk; part++) {
            int payload = payloadIn(part);
            int number = layout.page(chunk, part);
            flash.read(number, 0, data, at + part * pageSize, payload);
            if (payload < pageSize) {
                flash.read(number, payload, meta, layout.spareSize, trailer);
            }
            flash.read(number, pageSize, meta, part * pageSpare, pageSpare);
        }
    }

    private @Nullable Tags decodeTags(int chunk) {
        if (format.isBlank(meta)) {
            return null;
        }
        Tags tags = format.decode(meta, formatByte);
        if (tags == null) {
            format.correct(meta);
            tags = format.decode(meta, formatByte);
            flipped.set(layout.blockOf(chunk), tags != null || flipped.get(layout.blockOf(chunk)));
        }
        return tags;
    }

    /** Returns false if the ECC finds more than it can correct. */
    private boolean correctData(byte[] data, int at) {
        boolean correctable = true;
        for (int start = 0; start < layout.chunkSize; start += Hamming.UNIT) {
            correctable &= Hamming.correct(data, at + start, unitLength(start), meta, eccAt(start))
                    != Hamming.Outcome.UNCORRECTABLE;
        }
        return correctable;
    }

    /** The bytes of a chunk's data in one of its pages. The last page also holds the trailer. */
    private int payloadIn(int part) {
        return Math.min(pageSize, layout.chunkSize - part * pageSize);
    }

    private int unitLength(int start) {
        return Math.min(Hamming.UNIT, layout.chunkSize - start);
    }

    private int eccAt(int start) {
        return format.spareBytes() + start / Hamming.UNIT * Hamming.CODE_BYTES;
    }
}
