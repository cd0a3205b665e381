package org.flashoracle.impl.logfs;

import java.util.Arrays;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.impl.wear.WearPolicy;

/**
 * Hands out chunks from the open block of each lane. A mount starts with no block open: the page after the last one
 * written may be torn and still look erased, so no block is ever resumed.
 */
final class Allocator {
    private static final int NONE = -1;

    private final BlockTable blocks;
    private final WearPolicy policy;
    private final int[] open = new int[WearPolicy.LANES];

    Allocator(BlockTable blocks, WearPolicy policy) {
        this.blocks = blocks;
        this.policy = policy;
        Arrays.fill(open, NONE);
    }

    boolean hasOpenBlock(int lane) {
        return open[lane] != NONE;
    }

    /** Whether a chunk can be had without erasing anything. */
    boolean hasRoom() {
        return blocks.erasedBlocks() > 0 || laneWithOpenBlock() != NONE;
    }

    /**
     * Whether the reserve is whole, or this many chunks fit in the blocks that are open. With no erased block left, that
     * room is needed to win one back.
     */
    boolean canSpare(int chunks) {
        return blocks.spare() >= 0 || (blocks.erasedBlocks() > 0 && roomInOpenBlocks() >= chunks);
    }

    int roomInOpenBlocks() {
        int room = 0;
        for (int block : open) {
            room += block == NONE ? 0 : blocks.chunksPerBlock() - blocks.live(block) - blocks.dead(block);
        }
        return room;
    }

    /** Gives a lane the open block of another, if there is one. */
    boolean borrow(int lane) {
        int lender = laneWithOpenBlock();
        if (lender == NONE) {
            return false;
        }
        int block = open[lender];
        open[lender] = NONE;
        open[lane] = block;
        return true;
    }

    /**
     * The next chunk of a lane; there must be {@link #hasRoom room}. Lanes share a block before they go more than one
     * deep into the reserve, because a collection gives only one block back.
     */
    int nextChunk(int lane) {
        if (!hasOpenBlock(lane) && (blocks.spare() >= 0 || !borrow(lane))) {
            int block = policy.erasedBlockFor(lane, blocks);
            if (block < 0 || block >= blocks.count() || !blocks.isErased(block)) {
                throw new IllegalStateException("the wear policy chose block " + block + ", which is not erased");
            }
            blocks.open(block);
            open[lane] = block;
        }
        int chunk = blocks.takeChunk(open[lane]);
        if (blocks.state(open[lane]) != State.OPEN) {
            open[lane] = NONE;
        }
        return chunk;
    }

    /** Keeps further chunks out of a block. */
    void close(int block) {
        for (int lane = 0; lane < open.length; lane++) {
            if (open[lane] == block) {
                open[lane] = NONE;
            }
        }
        if (blocks.isGood(block)) {
            blocks.setState(block, State.CLOSED);
        }
    }

    private int laneWithOpenBlock() {
        for (int lane = 0; lane < open.length; lane++) {
            if (hasOpenBlock(lane)) {
                return lane;
            }
        }
        return NONE;
    }
}
