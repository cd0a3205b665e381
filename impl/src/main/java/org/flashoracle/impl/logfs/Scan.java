package org.flashoracle.impl.logfs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.jspecify.annotations.Nullable;

/** What the spares of a chip say, before any of it is believed. */
final class Scan {
    static final int UNKNOWN = -1;

    final Layout layout;
    /** The tags of each chunk, where they are whole. */
    final @Nullable Tags[] tags;
    /** What each block's stamp or tags record of its erase count, or {@link #UNKNOWN}. */
    final int[] eraseCounts;
    /** Blocks with a stamp of this layout. */
    final BitSet stamped = new BitSet();
    /** Blocks in which some chunk has whole tags. */
    final BitSet tagged = new BitSet();
    /** Blocks in which no chunk has any tags at all. */
    final BitSet blank = new BitSet();
    /** Blocks in which whole tags follow a chunk without them. No torn program leaves that. */
    final BitSet gapped = new BitSet();

    /** The chunks of the root and of the wear table. */
    final BitSet system = new BitSet();

    private final byte[][] stamps;
    private final long[] newestInBlock;
    private int meanEraseCount;

    /** Reads each block's stamp, and from them the layout; {@code ifUnstamped} serves for a chip with none. */
    Scan(Flash flash, Layout ifUnstamped) throws FsException {
        Geometry geometry = flash.geometry();
        this.stamps = new byte[geometry.blocks()][TagFormat.LONGEST_STAMP];
        for (int block = 0; block < stamps.length; block++) {
            flash.read(
                    block * geometry.pagesPerBlock(), geometry.pageSize(), stamps[block], 0, TagFormat.LONGEST_STAMP);
        }
        this.layout = commonestLayout(stamps, ifUnstamped);
        this.tags = new Tags[layout.chunks()];
        this.eraseCounts = new int[stamps.length];
        this.newestInBlock = new long[stamps.length];
    }

    /** The zero bits in a block's bad-block mark. One may be a flipped bit. */
    int markBits(int block) {
        return Integer.bitCount(~stamps[block][TagFormat.BAD_BLOCK_MARK] & 0xFF);
    }

    void readTags(ChunkDevice device) {
        long sum = 0;
        int known = 0;
        for (int block = 0; block < stamps.length; block++) {
            stamped.set(block, formatByteOf(stamps[block]) == layout.formatByte());
            eraseCounts[block] = stamped.get(block) ? layout.format.readStamp(stamps[block]) : UNKNOWN;
            readTags(device, block);
            if (eraseCounts[block] != UNKNOWN) {
                sum += eraseCounts[block];
                known++;
            }
        }
        meanEraseCount = (int) (sum / Math.max(1, known));
    }

    /** The mean of the erase counts that are known, which is the best guess at one that is not. */
    int meanEraseCount() {
        return meanEraseCount;
    }

    @Nullable
    Tags firstTags(int block) {
        for (int chunk = layout.firstChunk(block); tagged.get(block); chunk++) {
            if (tags[chunk] != null) {
                return tags[chunk];
            }
        }
        return null;
    }

    /** The chunks with the highest serial below a limit. Blocks that cannot hold one are passed over. */
    int[] newestBelow(long limit) {
        long newest = -1;
        for (long serial : newestInBlock) {
            newest = serial < limit ? Math.max(newest, serial) : newest;
        }
        List<Integer> copies = new ArrayList<>();
        for (int block = 0; block < newestInBlock.length; block++) {
            int end = newestInBlock[block] < newest ? 0 : layout.firstChunk(block + 1);
            for (int chunk = layout.firstChunk(block); chunk < end; chunk++) {
                Tags found = tags[chunk];
                if (found != null && found.serial() >= newest && found.serial() < limit) {
                    if (found.serial() > newest) {
                        copies.clear();
                    }
                    newest = found.serial();
                    copies.add(chunk);
                }
            }
        }
        return copies.stream().mapToInt(chunk -> chunk).toArray();
    }

    /**
     * Rejects a stamp whose count the wear table rules out. A flipped bit and a torn erase can cancel out in the check,
     * and leave a count that is wrong above its low byte, which the stamp holds twice.
     */
    void doubtStamp(int block, int countInTable) {
        boolean wholeCount = layout.format.countMask() == Integer.MAX_VALUE;
        if (wholeCount && countInTable >= 0 && stamped.get(block) && !tagged.get(block)) {
            long lead = (long) eraseCounts[block] - countInTable;
            if (lead < -1 || lead >= 0xFF) {
                stamped.clear(block);
                eraseCounts[block] = UNKNOWN;
            }
        }
    }

    /** Accepts a stamp with a flipped bit, if the wear table vouches for it. */
    void mendStamp(int block, int countInTable) {
        for (int erases = 0; erases <= 1 && countInTable >= 0 && !stamped.get(block) && blank.get(block); erases++) {
            if (layout.format.isNearlyStamp(stamps[block], layout.formatByte(), countInTable + erases)) {
                stamped.set(block);
                eraseCounts[block] = (countInTable + erases) & layout.format.countMask();
            }
        }
    }

    /** Forgets the chunks of a bad block. */
    void disbelieve(int block) {
        Arrays.fill(tags, layout.firstChunk(block), layout.firstChunk(block + 1), null);
        tagged.clear(block);
    }

    private void readTags(ChunkDevice device, int block) {
        int whole = 0;
        int lastWhole = -1;
        boolean allBlank = true;
        newestInBlock[block] = -1;
        for (int i = 0; i < layout.chunksPerBlock; i++) {
            Tags found = device.readTags(layout.firstChunk(block) + i);
            if (found != null) {
                tags[layout.firstChunk(block) + i] = found;
                eraseCounts[block] = found.eraseCount();
                if (found.objectId() == ObjectTable.ROOT_ID || found.objectId() == ObjectTable.WEAR_TABLE_ID) {
                    system.set(layout.firstChunk(block) + i);
                }
                newestInBlock[block] = Math.max(newestInBlock[block], found.serial());
                whole++;
                lastWhole = i;
            } else {
                allBlank &= device.tagsWereBlank();
            }
        }
        tagged.set(block, whole > 0);
        blank.set(block, whole == 0 && allBlank);
        gapped.set(block, whole <= lastWhole);
    }

    /** The format byte of a stamp that passes its check, or {@link #UNKNOWN}. */
    private static int formatByteOf(byte[] stamp) {
        int formatByte = Bytes.u8(stamp, TagFormat.FORMAT_BYTE);
        return Layout.formatOf(formatByte).readStamp(stamp) >= 0 ? formatByte : UNKNOWN;
    }

    /** A format that was cut, or a block that would not erase, can leave stamps of two layouts. */
    private static Layout commonestLayout(byte[][] stamps, Layout ifUnstamped) throws FsException {
        int[] votes = new int[256];
        int winner = 0;
        for (byte[] stamp : stamps) {
            int formatByte = formatByteOf(stamp);
            if (formatByte != UNKNOWN && ++votes[formatByte] > votes[winner]) {
                winner = formatByte;
            }
        }
        if (Layout.versionOf(winner) > Layout.VERSION && 2 * votes[winner] > stamps.length) {
            throw new FsException(
                    Errno.ENOTSUP,
                    "the volume has format version " + Layout.versionOf(winner) + ", and this release reads up to "
                            + Layout.VERSION);
        }
        try {
            return Layout.versionOf(winner) == Layout.VERSION
                    ? Layout.fromFormatByte(ifUnstamped.geometry, winner).checked()
                    : ifUnstamped;
        } catch (BadInputException notOurs) {
            return ifUnstamped;
        }
    }
}
