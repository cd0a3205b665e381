package org.flashoracle.impl.logfs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.spec.FsException;

/**
 * Takes blocks that hold nothing live off the flash, by erasing or retiring them. Only when that is done do their
 * chunks stop counting: a torn erase can spare a deleted file's header, so its tombstone must be live until then.
 */
final class Eraser {
    private static final int NONE = -1;

    private final Volume volume;
    /** The chunks that each block held before its erase failed. */
    private final Map<Integer, List<Tags>> beforeFailure = new HashMap<>();
    /** The block that waits for the wear table to be written. */
    private int waiting = NONE;

    Eraser(Volume volume) {
        this.volume = volume;
    }

    /**
     * Erases a block, once its erase count is safe in the wear table. Deep in the reserve it does without: a block that
     * was opened for the table is lost to a cut, and cuts can repeat.
     */
    void erase(int block) throws FsException {
        // A mount takes damage in the newest chunk for a tear, so no older chunk may become the newest.
        boolean holdsNewest = block == volume.log.newestBlock;
        // The block itself is as good as erased, and makes up for one that the table opens.
        boolean affordable = volume.blocks.spare() >= -1 || volume.allocator.roomInOpenBlocks() > 0;
        if ((holdsNewest || !volume.wearTable.isCurrent(block)) && affordable) {
            waiting = block;
            volume.wearTable.save(block);
            waiting = NONE;
        }
        eraseAtOnce(block);
    }

    /**
     * The last resort for an erased block. One whose erase had begun is taken, or else the youngest dead one: after a cut
     * it holds the copies that were given up, where an older one may hold what a doubtful chunk replaced.
     */
    boolean eraseDeadBlock() {
        BlockTable blocks = volume.blocks;
        OptionalInt dead = blocks.lowest(
                b -> b != waiting && blocks.isDirty(b) && blocks.live(b) == 0,
                b -> blocks.halfErased.get(b) ? -1 : blocks.age(b));
        dead.ifPresent(this::eraseAtOnce);
        return dead.isPresent();
    }

    /** Lists a failing block as bad on flash, after which no mount believes the tags in it. */
    void retire(int block) throws FsException {
        if (volume.wearTable.entry(block) != WearTable.BAD) {
            volume.wearTable.save(block);
        }
        List<Tags> contents = beforeFailure.remove(block);
        forget(contents != null ? contents : contentsOf(block));
        volume.blocks.failing.clear(block);
    }

    /** Erases a block without writing anything new first. A cut inside it may cost the block's count one erase. */
    void eraseAtOnce(int block) {
        List<Tags> contents = contentsOf(block);
        BlockTable blocks = volume.blocks;
        blocks.suspect.clear(block);
        blocks.halfErased.clear(block);
        blocks.setEraseCount(block, Math.min(WearTable.HIGHEST_COUNT, blocks.eraseCount(block)) + 1);
        if (volume.device.erase(block, blocks.eraseCount(block))) {
            blocks.setState(block, State.ERASED);
            forget(contents);
            volume.policy.blockErased(block);
        } else {
            blocks.markFailing(block);
            beforeFailure.put(block, contents);
        }
    }

    private List<Tags> contentsOf(int block) {
        List<Tags> contents = new ArrayList<>(volume.layout.chunksPerBlock);
        for (int chunk = volume.layout.firstChunk(block); chunk < volume.layout.firstChunk(block + 1); chunk++) {
            Tags tags = volume.device.readTags(chunk);
            if (tags != null) {
                contents.add(tags);
            }
        }
        return contents;
    }

    private void forget(List<Tags> contents) {
        for (Tags tags : contents) {
            FsObject owner = volume.objects.ownerOf(tags);
            if (owner != null) {
                volume.objects.chunkErased(owner);
            }
        }
    }
}
