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
    private final int formatByte;
    private final int pageSize;
    private final int pageSpare;
    private final byte[] page;
    private final byte[] readBack;
    private final byte[] spare;

    ChunkDevice(Flash flash, Layout layout) {
        this.flash = flash;
        this.layout = layout;
        this.formatByte = layout.formatByte();
        this.pageSize = layout.geometry.pageSize();
        this.pageSpare = layout.geometry.spareSize();
        this.page = new byte[pageSize + pageSpare];
        this.readBack = new byte[page.length];
        this.spare = new byte[layout.spareSize];
    }

    /** A chunk's tags, from its spare alone; null if it is erased, torn or damaged. */
    @Nullable
    Tags readTags(int chunk) {
        for (int at = 0, part = 0; at < TagCodec.SIZE; at += pageSpare, part++) {
            flash.read(layout.page(chunk, part), pageSize, spare, at, Math.min(pageSpare, TagCodec.SIZE - at));
        }
        return decodeTags(chunk);
    }

    /** Whether the chunk whose tags were read last had none programmed. */
    boolean tagsWereBlank() {
        return TagCodec.isBlank(spare);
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

    /** Whether nothing but a stamp was programmed into a chunk. A torn program can leave the spare untouched. */
    boolean isBlank(int chunk, byte[] scratch) {
        readRaw(chunk, scratch, 0);
        return Bytes.isErased(scratch, 0, layout.chunkSize) && Bytes.isErased(spare, Stamp.SIZE, spare.length);
    }

    /** Programs a chunk. Returns false if the chip reports failure, or the chunk does not read back. */
    boolean write(int chunk, Tags tags, byte[] data, int at) {
        Arrays.fill(spare, Bytes.ERASED);
        TagCodec.encode(tags, formatByte, spare);
        for (int unit = 0; unit < layout.chunkSize / Hamming.UNIT; unit++) {
            Hamming.encode(data, at + unit * Hamming.UNIT, Hamming.UNIT, spare, eccAt(unit));
        }
        boolean exact = true;
        for (int part = 0; part < layout.pagesPerChunk; part++) {
            System.arraycopy(data, at + part * pageSize, page, 0, pageSize);
            System.arraycopy(spare, part * pageSpare, page, pageSize, pageSpare);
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
        if (!Arrays.equals(found, 0, found.length, data, at, at + found.length)) {
            correctData(found, 0);
        }
        return tags.equals(decodeTags(chunk)) && Arrays.equals(found, 0, found.length, data, at, at + found.length);
    }

    /** Erases and stamps a block. Returns false if the chip reports failure, or a chunk survived. */
    boolean erase(int block, int newEraseCount) {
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
        Stamp.write(spare, formatByte, newEraseCount);
        if (!flash.program(layout.page(first, 0), pageSize, spare, 0, Stamp.SIZE)) {
            return false;
        }
        flash.read(layout.page(first, 0), pageSize, readBack, 0, Stamp.SIZE);
        return Stamp.isNearly(readBack, formatByte, newEraseCount);
    }

    private void readRaw(int chunk, byte[] data, int at) {
        for (int part = 0; part < layout.pagesPerChunk; part++) {
            flash.read(layout.page(chunk, part), 0, page, 0, page.length);
            System.arraycopy(page, 0, data, at + part * pageSize, pageSize);
            System.arraycopy(page, pageSize, spare, part * pageSpare, pageSpare);
        }
    }

    private @Nullable Tags decodeTags(int chunk) {
        Tags tags = TagCodec.decode(spare, formatByte);
        if (tags != null || TagCodec.isBlank(spare)) {
            return tags;
        }
        TagCodec.correct(spare);
        tags = TagCodec.decode(spare, formatByte);
        if (tags != null) {
            flipped.set(layout.blockOf(chunk));
        }
        return tags;
    }

    private void correctData(byte[] data, int at) {
        for (int unit = 0; unit < layout.chunkSize / Hamming.UNIT; unit++) {
            Hamming.correct(data, at + unit * Hamming.UNIT, Hamming.UNIT, spare, eccAt(unit));
        }
    }

    private static int eccAt(int unit) {
        return TagCodec.SIZE + unit * Hamming.CODE_BYTES;
    }
}
