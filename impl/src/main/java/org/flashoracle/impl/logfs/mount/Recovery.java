package org.flashoracle.impl.logfs.mount;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flashoracle.impl.logfs.index.ObjectTable;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.log.BlockTable;
import org.flashoracle.impl.logfs.log.Branch;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.spec.FsException;

/**
 * Restores invariant 4 after a cut. It erases the drafts that never came to count, and writes again the record that may
 * not last. All that it writes is one run of drafts with a mark after them, so a cut inside it leaves the next mount the
 * same volume and as many empty blocks.
 */
final class Recovery {
    private final Volume volume;
    private final BlockTable blocks;
    private final int lane;
    private final BitSet discarded = new BitSet();

    /** The live records to write again. */
    private final Set<Integer> copies = new LinkedHashSet<>();

    private boolean needed;

    Recovery(Volume volume) {
        this.volume = volume;
        this.blocks = volume.blocks;
        this.lane = volume.policy.laneForWrite(ObjectTable.WEAR_TABLE_ID);
    }

    /** Until a doubtful record is written again, the blocks that would be live without it are held. */
    void holdWhatIsLiveIn(BlockTable without) {
        for (int block = 0; block < blocks.count(); block++) {
            if (without.live(block) > 0 && blocks.mayErase(block)) {
                Branch.FALLBACK_HELD.reached(volume.host);
                blocks.held.set(block);
            }
        }
    }

    /** A record may have been cut late. */
    void doubt(int chunk) {
        needed = true;
        if (blocks.isLive(chunk)) {
            Branch.NEWEST_REWRITTEN.reached(volume.host);
            copies.add(chunk);
        }
    }

    /** A block holds drafts that no final record followed. The next one would make them count. */
    void discard(int block) {
        if (blocks.mayErase(block)) {
            needed = true;
            discarded.set(block);
        } else if (blocks.isGood(block)) {
            volume.access.end("block " + block + " holds drafts after records that count");
        }
    }

    void run() {
        try {
            volume.collector.checkWear();
            volume.access.require();
            if (needed) {
                repair();
            }
            if (!volume.objects.displaced.isEmpty()) {
                Branch.RENAME_FINISHED.reached(volume.host);
                volume.confirmDisplaced();
            }
        } catch (FsException e) {
            volume.access.end(e.getMessage());
        }
    }

    private void repair() throws FsException {
        volume.allocator.recovering = true;
        volume.log.beginDrafts(lane);
        eraseDiscarded();
        if (volume.allocator.hasOpenBlock(lane) || volume.allocator.open(lane)) {
            winBlocksBack();
        }
        int left = copies.size();
        for (int chunk : copies) {
            if (--left == 0) {
                volume.log.announceLastDraft();
            }
            if (blocks.isLive(chunk)) {
                volume.writer.move(chunk, object -> lane);
            }
        }
        // If no copy has room for the mark after it, the wear table is the last draft.
        volume.log.announceLastDraft();
        while (!volume.log.seal(volume.writer.mark())) {
            volume.writer.writeWearTable(lane, 0);
        }
        volume.log.endDrafts();
        volume.allocator.recovering = false;
    }

    /** The first of the blocks is opened. The others are left blank or failing, and the wear table must say so. */
    private void eraseDiscarded() throws FsException {
        BitSet tableChunks = new BitSet();
        for (int block : discarded.stream().toArray()) {
            Branch.DRAFTS_ERASED.reached(volume.host);
            if (!(volume.allocator.hasOpenBlock(lane)
                    ? volume.eraser.erase(block)
                    : volume.allocator.open(lane, block))) {
                Branch.DRAFTS_DISOWNED.reached(volume.host);
            }
            if (blocks.state(block) != State.OPEN) {
                tableChunks.set(volume.index.wear().indexOf(block));
            }
        }
        for (int position : tableChunks.stream().toArray()) {
            volume.writer.writeWearTable(lane, position);
        }
    }

    /**
     * Invariant 5. While the reserve is short, adds the live records of the blocks that have fewest. They may run into a
     * second block, if that one is won back too.
     */
    private void winBlocksBack() {
        int[] staying = new int[blocks.count()];
        Arrays.setAll(staying, blocks::live);
        copies.forEach(chunk -> staying[volume.layout.blockOf(chunk)]--);
        IntPredicate isClosed = block -> blocks.state(block) == State.CLOSED || blocks.isErased(block);
        long empty = IntStream.range(0, staying.length)
                .filter(isClosed)
                .filter(block -> staying[block] == 0)
                .count();
        int room = volume.allocator.room() - 1;
        int roomInSecond = blocks.lowest(blocks::mayErase, block -> 0).isPresent() ? blocks.chunksPerBlock() : 0;
        Set<Integer> planned = new LinkedHashSet<>(copies);
        for (long emptied = empty + 1; empty < blocks.reserve(); emptied++) {
            int victim = blocks.lowest(isClosed.and(block -> staying[block] > 0), block -> staying[block])
                    .orElse(BlockTable.NONE);
            if (victim == BlockTable.NONE || planned.size() + staying[victim] > room + roomInSecond) {
                return;
            }
            IntStream.rangeClosed(volume.layout.firstChunk(victim), volume.layout.lastChunk(victim))
                    .filter(blocks::isLive)
                    .forEach(planned::add);
            staying[victim] = 0;
            if (emptied - (planned.size() > room ? 1 : 0) > empty) {
                Branch.BLOCK_WON_BACK.reached(volume.host);
                copies.addAll(planned);
                empty++;
            }
        }
    }
}
