package org.flashoracle.impl.logfs;

import java.util.Arrays;
import org.flashoracle.spec.FsException;

/**
 * A hidden file with each block's erase count, or {@link #BAD}. An erase destroys the count in the block itself, and a
 * cut can come before the stamp restores it, so the table must hold the count before the erase begins. One chunk
 * covers hundreds of blocks, so it is written about once each time that the busy blocks come round.
 */
final class WearTable {
    static final int BAD = -1;
    static final int UNKNOWN = -2;
    /** No chip lasts this long. A count stops here, so that a damaged one cannot overflow. */
    static final int HIGHEST_COUNT = 2_000_000_000;

    /** How far an entry may fall behind, well short of where an 8-bit mark would be misread. */
    private static final int MOST_LAG = 32;

    private final Volume volume;
    private final int entriesPerChunk;
    /** The entries as they are on flash. */
    private final int[] stored;

    WearTable(Volume volume) {
        this.volume = volume;
        this.entriesPerChunk = volume.layout.chunkSize / Integer.BYTES;
        this.stored = new int[volume.layout.blocks()];
        Arrays.fill(stored, UNKNOWN);
    }

    int entry(int block) {
        return stored[block];
    }

    boolean isCurrent(int block) {
        return stored[block] == volume.blocks.eraseCount(block);
    }

    /** Takes in a chunk of the table as it is on flash. */
    void load(int index, byte[] chunk) {
        int first = index * entriesPerChunk;
        for (int block = first; block < Math.min(stored.length, first + entriesPerChunk); block++) {
            stored[block] = Math.max(BAD, Bytes.i32(chunk, (block - first) * Integer.BYTES));
        }
    }

    /** Writes the chunk that covers a block. A failing block is listed as bad once it holds nothing live. */
    void save(int coveredBlock) throws FsException {
        BlockTable blocks = volume.blocks;
        int index = coveredBlock / entriesPerChunk;
        int first = index * entriesPerChunk;
        byte[] chunk = new byte[volume.layout.chunkSize];
        for (int block = first; block < Math.min(stored.length, first + entriesPerChunk); block++) {
            boolean retired = !blocks.isGood(block) && blocks.live(block) == 0;
            Bytes.put32(chunk, (block - first) * Integer.BYTES, retired ? BAD : blocks.eraseCount(block));
        }
        volume.log.writeWearTable(index, chunk);
        load(index, chunk);
    }

    /** Recovery erases without writing the table, so a long run of cuts leaves it behind. */
    void catchUp() throws FsException {
        for (int block = 0; block < stored.length && volume.allocator.canSpare(1); block++) {
            if (volume.blocks.isGood(block) && volume.blocks.eraseCount(block) - MOST_LAG > stored[block]) {
                save(block);
            }
        }
    }

    void saveAll() throws FsException {
        for (int block = 0; block < stored.length; block += entriesPerChunk) {
            save(block);
        }
    }
}
