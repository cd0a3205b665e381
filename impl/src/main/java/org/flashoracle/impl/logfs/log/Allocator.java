package org.flashoracle.impl.logfs.log;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.impl.wear.WearPolicy;
import org.flashoracle.spec.Host;

/**
 * Keeps the open block of each lane. A mount starts with none, and a block is erased as it is opened. So a page is
 * programmed only after an erase that this mount saw finish, which is invariant 1.
 */
public final class Allocator {
    private static final int NONE = BlockTable.NONE;

    private static final int FREE_BLOCKS_AFTER_RECOVERY = 2;

    /** Recoveries take free blocks and free none. They leave the last ones, with which the collector can keep the bound. */
    public boolean recovering;

    private final BlockTable blocks;
    private final Eraser eraser;
    private final WearPolicy policy;
    private final Host host;
    private final int[] open = new int[WearPolicy.LANES];

    public Allocator(BlockTable blocks, Eraser eraser, WearPolicy policy, Host host) {
        this.blocks = blocks;
        this.eraser = eraser;
        this.policy = policy;
        this.host = host;
        Arrays.fill(open, NONE);
    }

    public boolean hasOpenBlock(int lane) {
        return open[lane] != NONE;
    }

    /** The records that still fit in the open blocks. */
    public int room() {
        int room = 0;
        for (int block : open) {
            room += block == NONE ? 0 : blocks.recordsPerBlock() - blocks.written(block);
        }
        return room;
    }

    /** This lane, or if it has no open block, one that has. */
    public int laneWithRoom(int preferred) {
        for (int lane = 0; lane < open.length && !hasOpenBlock(preferred); lane++) {
            if (hasOpenBlock(lane)) {
                return lane;
            }
        }
        return preferred;
    }

    /** Gives a lane the open block of another, unless it has its own. Returns false if no lane has one. */
    public boolean borrow(int lane) {
        int lender = laneWithRoom(lane);
        int block = open[lender];
        open[lender] = NONE;
        open[lane] = block;
        return block != NONE;
    }

    /** Opens a block for a lane. Returns false if none may be erased, or none that may be does erase. */
    public boolean open(int lane) {
        for (int block = choose(lane); block != NONE; block = choose(lane)) {
            if (open(lane, block)) {
                return true;
            }
        }
        return false;
    }

    /** Opens this block, unless its erase fails. */
    public boolean open(int lane, int block) {
        assert !hasOpenBlock(lane) : "a lane has one open block";
        if (!eraser.erase(block)) {
            return false;
        }
        blocks.open(block);
        open[lane] = block;
        return true;
    }

    /** Keeps further records out of a block. */
    public void close(int block) {
        for (int lane = 0; lane < open.length; lane++) {
            if (open[lane] == block) {
                open[lane] = NONE;
            }
        }
        if (blocks.state(block) == State.OPEN) {
            blocks.setState(block, State.CLOSED);
        }
    }

    int blockOf(int lane) {
        return open[lane];
    }

    /** The policy's choice among the free blocks if that can be had, and else the least worn of them. */
    private int choose(int lane) {
        if (recovering && blocks.freeBlocks() <= FREE_BLOCKS_AFTER_RECOVERY) {
            int other = leastWorn(block -> !blocks.isErased(block) && blocks.mayErase(block));
            if (other != NONE) {
                Branch.FREE_BLOCKS_SPARED.reached(host);
                return other;
            }
        }
        int leastWorn = leastWorn(block -> blocks.isErased(block) && blocks.mayErase(block));
        if (leastWorn == NONE) {
            Branch.LAST_RESORT.reached(host);
            // An empty block that is not free may lose its count to a cut, which a worn-out chip is not worth.
            return blocks.isWornOut() ? NONE : leastWorn(blocks::mayErase);
        }
        int chosen = policy.erasedBlockFor(lane, blocks);
        if (chosen < 0 || chosen >= blocks.count() || !blocks.isErased(chosen)) {
            throw new IllegalStateException("the wear policy chose block " + chosen + ", which is not erased");
        } else if (!blocks.mayErase(chosen)) {
            Branch.HELD_BLOCK_SPARED.reached(host);
            return leastWorn;
        } else if (blocks.wear(chosen) > blocks.wear(leastWorn) && wouldPassBound(chosen)) {
            Branch.LAGGARD_FIRST.reached(host);
            return leastWorn;
        }
        return chosen;
    }

    /** A policy counts the erases of free blocks as done, and its bound holds only once those of the least worn are. */
    private boolean wouldPassBound(int block) {
        OptionalInt bound = policy.spreadBound();
        return bound.isPresent() && blocks.wear(block) - blocks.wear(leastWorn(blocks::isGood)) >= bound.getAsInt();
    }

    private int leastWorn(IntPredicate qualifies) {
        return blocks.lowest(qualifies, blocks::wear).orElse(NONE);
    }
}
