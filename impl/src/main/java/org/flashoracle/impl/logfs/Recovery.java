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
            if (volume.log.endsTorn && !volume.blocks.failing.isEmpty()) {
                retireIfTornChunkSurvived(volume);
            }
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

    /**
     * Dead suspects wait until all doubtful chunks have fresh copies, since they may hold their twins or what they
     * replaced. They go youngest first: a mount prefers the oldest twin, so a copy that an earlier recovery left behind
     * should not outlive its original.
     */
    private static void settleSuspects(Volume volume) throws FsException {
        BlockTable blocks = volume.blocks;
        for (OptionalInt next = liveSuspect(blocks); next.isPresent(); ) {
            int block = next.getAsInt();
            volume.collector.evacuate(block);
            next = liveSuspect(blocks);
            if (next.isPresent() && blocks.suspect.get(block)) {
                erase(volume, block);
            }
        }
        while (!blocks.suspect.isEmpty()) {
            erase(volume, blocks.lowest(blocks.suspect::get, blocks::age).orElseThrow());
        }
    }

    private static OptionalInt liveSuspect(BlockTable blocks) {
        return blocks.lowest(
                block -> blocks.suspect.get(block) && blocks.live(block) > 0, block -> turn(blocks, block));
    }

    private static void erase(Volume volume, int block) throws FsException {
        if (block == volume.log.newestBlock && !volume.log.endsTorn) {
            volume.eraser.erase(block);
            return;
        }
        if (block == volume.log.newestBlock) {
            volume.log.keepNewest();
        }
        // That copy may have had to erase the block and move in.
        if (volume.blocks.suspect.get(block)) {
            volume.eraser.eraseAtOnce(block);
        }
    }

    /** A torn chunk in a block that would not erase must be disowned before anything newer is written. */
    private static void retireIfTornChunkSurvived(Volume volume) throws FsException {
        for (int block : volume.blocks.newest.stream().toArray()) {
            if (volume.blocks.failing.get(block)) {
                volume.collector.retire(block);
            }
        }
    }

    /** The order in which suspects are emptied. What the newest chunk replaced may lie in any other block. */
    static int turn(BlockTable blocks, int block) {
        return blocks.newest.get(block) ? block : blocks.count() + block;
    }
}
