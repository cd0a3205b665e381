package org.flashoracle.impl.wear;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * While the spread of the erase counts is at least V, take the least erased block; otherwise the dirtiest. The dirtiest
 * is erased only below V, so the spread never exceeds it.
 */
final class Threshold implements WearPolicy {
    private final int v;
    private final Headroom headroom;
    private final Rotation rotation = new Rotation();

    Threshold(PolicySettings settings) {
        v = settings.number("v", 60, 1, 1_000_000);
        headroom = new Headroom(settings);
    }

    @Override
    public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
        return blocks.spread() >= v
                ? Victim.forLevelling(blocks.leastErased())
                : Victim.forSpace(headroom.victim(blocks, idle, blocks::dirtiest));
    }

    @Override
    public int erasedBlockFor(int lane, Blocks blocks) {
        return rotation.take(blocks);
    }

    @Override
    public OptionalInt spreadBound() {
        return OptionalInt.of(v);
    }
}
