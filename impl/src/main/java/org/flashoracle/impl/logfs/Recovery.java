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
            OptionalInt next = blocks.lowest(blocks.suspect::get, block -> turn(blocks, block));
            int block = next.orElseThrow();
            volume.collector.evacuate(block);
            if (block == volume.log.newestBlock && !volume.log.endsTorn) {
                volume.eraser.erase(block);
            } else {
                volume.eraser.eraseAtOnce(block);
            }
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

    /** What a doubtful chunk replaced may lie in any other block, so the doubtful chunks are made safe first. */
    private static int turn(BlockTable blocks, int block) {
        if (blocks.live(block) == 0) {
            return 2;
        }
        return blocks.newest.get(block) ? 0 : 1;
    }
}
