package org.flashoracle.impl.logfs;

import java.util.OptionalInt;
import org.flashoracle.spec.FsException;

/**
 * Makes a loaded volume fit for writing. It empties and erases every block that a cut may have touched, which removes
 * a torn chunk for good and rewrites one that was cut late and would not last. Until then it writes only copies, so a
 * cut inside it leaves the next mount with the same choice.
 */
final class Recovery {
    private Recovery() {}

    /** If the chip is too worn for it, the volume turns read-only with its data intact. */
    static void run(Volume volume) {
        try {
            volume.checkWear();
            volume.requireWritable();
            settleSuspects(volume);
            retireIfTornChunkSurvived(volume);
            volume.collector.retireFailingBlocks();
            volume.wearTable.catchUp();
            for (FsObject loser : volume.shadowed) {
                volume.log.writeHeader(loser, loser.currentHeader().nameless());
            }
            volume.shadowed.clear();
        } catch (FsException e) {
            volume.turnReadOnly(e.getMessage());
        }
    }

    private static void settleSuspects(Volume volume) throws FsException {
        BlockTable blocks = volume.blocks;
        while (!blocks.suspect.isEmpty()) {
            OptionalInt next =
                    blocks.lowest(blocks.suspect::get, b -> blocks.live(b) > 0 ? turn(blocks, b) : 2 * blocks.count());
            int block = next.orElseThrow();
            volume.collector.evacuate(block);
            // A mount trusts the oldest twin, so a copy that an earlier recovery left must not outlive its original.
            for (int other : blocks.suspect.stream().toArray()) {
                if (blocks.suspect.get(other) && blocks.live(other) == 0 && blocks.age(other) < blocks.age(block)) {
                    erase(volume, other);
                }
            }
            if (blocks.suspect.get(block)) {
                erase(volume, block);
            }
        }
    }

    private static void erase(Volume volume, int block) throws FsException {
        if (block == volume.log.newestBlock && !volume.log.endsTorn) {
            volume.eraser.erase(block);
        } else {
            volume.eraser.eraseAtOnce(block);
        }
    }

    /** A torn chunk in a block that would not erase must be disowned before anything newer is written. */
    private static void retireIfTornChunkSurvived(Volume volume) throws FsException {
        for (int block : volume.blocks.newest.stream().toArray()) {
            if (volume.log.endsTorn && volume.blocks.failing.get(block)) {
                volume.collector.retire(block);
            }
        }
    }

    /**
     * The order of the suspects that hold live chunks; dead ones come last. What a doubtful chunk replaced may lie in any
     * other block, so the newest chunks are made safe first.
     */
    static int turn(BlockTable blocks, int block) {
        return blocks.newest.get(block) ? block : blocks.count() + block;
    }
}
