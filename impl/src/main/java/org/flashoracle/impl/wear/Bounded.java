package org.flashoracle.impl.wear;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * Keeps the spread within B at every moment, by never erasing a block at the ceiling of the lowest count plus B.
 *
 * <p>A block that reaches the ceiling is given the data of the least worn block, and rests there until the lowest count
 * has caught up with it. So static data moves about once for every B erases of each block. Fresh data, data that has
 * outlived its block, and static data each have a lane, so that what dies together lies together.
 */
final class Bounded implements WearPolicy {
    private static final int FRESH = 0;
    private static final int SURVIVORS = 1;
    private static final int STATIC = 2;

    private final int bound;
    private final Headroom headroom;

    Bounded(PolicySettings settings) {
        bound = settings.number("b", 32, 1, 1_000_000);
        headroom = new Headroom(settings);
    }

    @Override
    public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
        int least = blocks.leastErased();
        long ceiling = (long) blocks.eraseCount(least) + bound;
        // A writer that has an erased block to go on with is not kept waiting for this.
        if ((idle || blocks.spare() <= 0) && !blocks.isErased(least) && hasErasedBlockAt(ceiling, blocks)) {
            return Victim.forLevelling(least);
        }
        OptionalInt victim = headroom.victim(
                blocks,
                idle,
                () -> blocks.lowest(b -> blocks.isDirty(b) && blocks.eraseCount(b) < ceiling, b -> cost(blocks, b)));
        boolean stuck =
                victim.isEmpty() && blocks.spare() <= 0 && blocks.dirtiest().isPresent();
        return stuck && !idle ? Victim.forLevelling(least) : Victim.forSpace(victim);
    }

    @Override
    public int laneForCopy(int object, Victim victim) {
        return victim.levelling() ? STATIC : SURVIVORS;
    }

    @Override
    public int laneForWrite(int object) {
        return FRESH;
    }

    @Override
    public int erasedBlockFor(int lane, Blocks blocks) {
        int sign = lane == STATIC ? -1 : 1;
        return blocks.lowest(blocks::isErased, b -> sign * blocks.eraseCount(b)).orElseThrow();
    }

    @Override
    public OptionalInt spreadBound() {
        return OptionalInt.of(bound);
    }

    private static boolean hasErasedBlockAt(long ceiling, Blocks blocks) {
        return blocks.lowest(b -> blocks.isErased(b) && blocks.eraseCount(b) >= ceiling, b -> 0)
                .isPresent();
    }

    /** Copies for each chunk won. An old block is cheaper, because waiting will not empty it any further. */
    static double cost(Blocks blocks, int block) {
        return blocks.live(block) / (blocks.dead(block) * Math.sqrt(1.0 + blocks.age(block)));
    }
}
