package org.flashoracle.impl.wear;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * Decides when to collect, which victim, and which erased block takes which data. Crash safety never depends on it:
 * the collector keeps its own reserve, and takes the dirtiest block when a policy leaves it short of space.
 *
 * <p>Data is written in lanes, each with one open block, so that a policy can keep kinds of data apart. A policy is
 * made anew at each mount and is called by one thread at a time.
 */
public interface WearPolicy {
    /** Lanes are numbered from 0 to one less than this. */
    int LANES = 4;

    /**
     * The next block to collect, if any. It is asked again after each collection until it names none.
     *
     * @param idle true if nobody is waiting; false if a write is about to open a block
     */
    Optional<Victim> nextVictim(Blocks blocks, boolean idle);

    /** The erased block that a lane opens next. There is at least one. */
    int erasedBlockFor(int lane, Blocks blocks);

    /** The lane for a new chunk of this object. */
    default int laneForWrite(int object) {
        return 0;
    }

    /** The lane for a chunk of this object that is copied out of a victim. */
    default int laneForCopy(int object, Victim victim) {
        return 0;
    }

    /** A write or a truncation of this file begins. */
    default void fileUpdated(int object) {}

    /** This object is gone, and its id may be used again. */
    default void objectDeleted(int object) {}

    /** This block was just erased, whoever chose it. */
    default void blockErased(int block) {}

    /** The most that the highest erase count ever exceeds the lowest by, if the policy promises that. */
    default OptionalInt spreadBound() {
        return OptionalInt.empty();
    }
}
