package org.flashoracle.check;

import java.util.Set;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.model.Crash;
import org.jspecify.annotations.Nullable;

/**
 * A crash state: what a cut left, and what may be found in it.
 *
 * @param image never mounted itself, but only in snapshots
 * @param history its last step is the one that was cut
 * @param site the write that the last cut fell in, if any
 */
record Outage(
        Chip image,
        History history,
        Allowed allowed,
        Set<Phase> phases,
        Tear tear,
        @Nullable Site site) {
    /**
     * What the first cut of a step allows. Further cuts in the recovery change nothing about it.
     *
     * @param crash the trees that may be found; for a format, those of the old volume, or null if there was none
     * @param decayed whether a page was damaged beyond repair
     */
    record Allowed(@Nullable Crash crash, boolean inFormat, boolean decayed) {}
}
