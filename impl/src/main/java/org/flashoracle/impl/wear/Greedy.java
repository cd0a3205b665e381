package org.flashoracle.impl.wear;

import java.util.Optional;

/**
 * The baseline: when erased blocks fall below a threshold, take the block with the fewest live pages, and use erased
 * blocks in rotation. Static data never moves, so the spread has no bound.
 */
final class Greedy implements WearPolicy {
    private final Headroom headroom;
    private final Rotation rotation = new Rotation();

    Greedy(PolicySettings settings) {
        headroom = new Headroom(settings);
    }

    @Override
    public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
        return Victim.forSpace(headroom.victim(blocks, idle, blocks::dirtiest));
    }

    @Override
    public int erasedBlockFor(int lane, Blocks blocks) {
        return rotation.take(blocks);
    }
}
