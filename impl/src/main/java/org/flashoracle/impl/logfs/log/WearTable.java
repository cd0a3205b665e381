package org.flashoracle.impl.logfs.log;

import java.util.Arrays;
import org.flashoracle.impl.logfs.format.Bytes;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.TagFormat;

/**
 * The entries of a hidden file, as they are on flash: for each block {@link #BAD}, or the erase count to believe if the
 * block shows none. A block in use has its count in its tags, and loses them only by another erase, so its entry is one
 * more. One chunk covers hundreds of blocks, and is written about every second time that the busy ones come round.
 */
public final class WearTable {
    public static final int BAD = -1;
    public static final int UNKNOWN = -2;

    /** No chip lasts this long. A count stops here, so that a damaged one cannot overflow. */
    public static final int HIGHEST_COUNT = 2_000_000_000;

    /** How far a count can be below its entry. */
    private static final int MOST_BEHIND = 2;

    private final BlockTable blocks;
    private final int entriesPerChunk;
    private final int[] stored;
    private final TagFormat format;

    public WearTable(Layout layout, BlockTable blocks) {
        this.blocks = blocks;
        this.entriesPerChunk = layout.chunkSize / Integer.BYTES;
        this.stored = new int[layout.blocks()];
        this.format = layout.format;
        Arrays.fill(stored, UNKNOWN);
    }

    public int entry(int block) {
        return stored[block];
    }

    /** The count of a block whose tags show this. Compact tags hold it modulo 256, and its entry gives the rest. */
    public int fullCount(int block, int shown) {
        int entry = stored[block];
        if (format == TagFormat.WIDE || entry < 0) {
            return Math.min(HIGHEST_COUNT, shown);
        }
        return Math.max(0, entry - MOST_BEHIND + ((shown - entry + MOST_BEHIND) & format.countMask()));
    }

    /**
     * The count of a block after its next erase. While cuts keep its entry from being saved, it stops as far ahead as
     * the tags can show. To lose one erase with each cut is better than to lose 256 at once.
     */
    int nextCount(int block) {
        int count = Math.min(HIGHEST_COUNT, blocks.erases(block));
        return stored[block] >= 0 && count - stored[block] >= format.countMask() - MOST_BEHIND ? count : count + 1;
    }

    /** The chunk of the table that has a block's entry. */
    public int indexOf(int block) {
        return block / entriesPerChunk;
    }

    /** Whether a block's count would be found exactly now, and within one after a cut in its next erase. */
    public boolean covers(int block) {
        int count = blocks.erases(block);
        return stored[block] == UNKNOWN
                || (blocks.showsCount.get(block) ? count <= stored[block] : count == stored[block]);
    }

    /**
     * Takes in a chunk of the table that is on flash.
     *
     * @param behind how far its counts are behind those to believe
     */
    public void load(int index, byte[] chunk, int behind) {
        int first = index * entriesPerChunk;
        for (int block = first; block < Math.min(stored.length, first + entriesPerChunk); block++) {
            int entry = Bytes.i32(chunk, (block - first) * Integer.BYTES);
            stored[block] = entry < 0 ? BAD : Math.min(HIGHEST_COUNT, entry) + behind;
        }
    }

    /** Fills in a chunk of the table as it should be now. A failing block is listed as bad once it holds nothing live. */
    public void encode(int index, byte[] chunk) {
        Arrays.fill(chunk, (byte) 0);
        int first = index * entriesPerChunk;
        for (int block = first; block < Math.min(stored.length, first + entriesPerChunk); block++) {
            boolean retired = !blocks.isGood(block) && blocks.live(block) == 0;
            int count = blocks.erases(block) + (blocks.showsCount.get(block) ? 1 : 0);
            Bytes.put32(chunk, (block - first) * Integer.BYTES, retired ? BAD : count);
        }
    }
}
