package org.flashoracle.adapter;

import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Flash;
import org.jspecify.annotations.Nullable;

/**
 * The checker's own flash, which tells an adapter more than a {@link Flash} can.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public interface Simulated {
    Chip chip();

    /** Counts reads that a copy of the chip has served. */
    void countReads(long count);

    /** How many more times the write that is being made will be made, each a second later, unless one is refused. */
    int repeats();

    /** What follows the mount that is about to be made, if that is known. It is given out once. */
    @Nullable
    Itinerary takeItinerary();
}
