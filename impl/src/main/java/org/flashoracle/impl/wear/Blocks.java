package org.flashoracle.impl.wear;

import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** What a policy may know about the blocks of a volume. Space is counted in chunks, which are normally pages. */
public interface Blocks {
    /** Where a block is in its life. */
    enum State {
        ERASED,
        /** Being filled. */
        OPEN,
        /** Takes no more data until it is erased. */
        CLOSED,
        BAD
    }

    /** How many blocks the chip has, bad ones included. */
    int count();

    int chunksPerBlock();

    State state(int block);

    /** The chunks that collecting this block would copy. */
    int live(int block);

    /** The chunks that collecting this block would win back. */
    int dead(int block);

    /** The erases of a block as the volume knows them: a power cut may cost one. */
    int eraseCount(int block);

    /** How many blocks were opened since this one was. */
    int age(int block);

    /** The erased blocks beyond the collector's own reserve. At zero or below, new data has to wait for a collection. */
    int spare();

    default boolean isGood(int block) {
        return state(block) != State.BAD;
    }

    default boolean isErased(int block) {
        return state(block) == State.ERASED;
    }

    /** Whether a block is closed and has something to win back. */
    default boolean isDirty(int block) {
        return state(block) == State.CLOSED && dead(block) > 0;
    }

    /** The block with the lowest score among those that qualify; the first of them if several tie. */
    default OptionalInt lowest(IntPredicate qualifies, IntToDoubleFunction score) {
        int best = -1;
        double bestScore = 0;
        for (int block = 0; block < count(); block++) {
            if (qualifies.test(block)) {
                double value = score.applyAsDouble(block);
                if (best < 0 || value < bestScore) {
                    best = block;
                    bestScore = value;
                }
            }
        }
        return best < 0 ? OptionalInt.empty() : OptionalInt.of(best);
    }

    /** The dirty block with the fewest live chunks. */
    default OptionalInt dirtiest() {
        return lowest(this::isDirty, this::live);
    }

    /** The least erased good block, in any state; the one with the fewest live chunks if several tie. */
    default int leastErased() {
        return lowest(this::isGood, block -> eraseCount(block) + live(block) / (chunksPerBlock() + 1.0))
                .orElseThrow();
    }

    /** The highest erase count of a good block minus the lowest. */
    default int spread() {
        int mostErased = lowest(this::isGood, block -> -eraseCount(block)).orElseThrow();
        return eraseCount(mostErased) - eraseCount(leastErased());
    }
}
