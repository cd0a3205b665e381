package org.flashoracle.check;

import java.util.EnumSet;
import java.util.Set;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Host.Activity;
import org.flashoracle.trace.Cut;

/**
 * A program or an erase in which the power could fail.
 *
 * @param number its place among the writes of its operation, from 1
 * @param page the page within the block, or -1 for an erase
 */
record Site(int number, int block, int page, Activity activity) {
    boolean isErase() {
        return page < 0;
    }

    Set<Phase> phases() {
        Set<Phase> phases = EnumSet.of(isErase() ? Phase.ERASE : Phase.PROGRAM);
        if (activity != Activity.FOREGROUND) {
            phases.add(Phase.GC);
        }
        if (activity == Activity.LEVELLING) {
            phases.add(Phase.LEVELLING);
        }
        return phases;
    }

    String describe(Cut cut) {
        String purpose = switch (activity) {
            case FOREGROUND -> "";
            case COLLECTION -> ", for garbage collection";
            case LEVELLING -> ", for wear levelling";
        };
        return (isErase() ? "the erase of" : "the program of page " + page + " of") + " block " + block + purpose + "; "
                + outcome(cut.tear());
    }

    /** What a tear leaves of a write. */
    static String outcome(Tear tear) {
        return switch (tear) {
            case BEFORE -> "it had not begun";
            case AFTER -> "it had just finished";
            case PREFIX -> "only its first bytes changed";
            case BITS -> "some of its bits changed";
            case ONE_BIT -> "a single bit changed";
            case ALMOST -> "all but a few bits changed";
            case DATA_ONLY -> "the data changed and the spare did not";
            case SPARE_ONLY -> "the spare changed and the data did not";
            case PAGES -> "only some pages were reached";
            case WEAK -> "it reads as done, but the block is unfit to program";
            case UNSTABLE -> "it reads well at first, and will not last";
        };
    }
}
