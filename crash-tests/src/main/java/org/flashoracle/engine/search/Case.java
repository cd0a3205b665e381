package org.flashoracle.engine.search;

import java.util.List;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.shrink.Cause;
import org.flashoracle.engine.shrink.Shrinker;

/** One failure that {@link Triage} shrinks, standing for those that looked like it. */
final class Case {
    enum Stage {
        AS_FOUND,
        DIAGNOSED,
        SHRUNK
    }

    /** How many cases its sign had before it. */
    final int predecessors;

    Counterexample finding;
    Cause cause;
    Stage stage = Stage.AS_FOUND;

    Case(Counterexample finding, Cause cause, int predecessors) {
        this.finding = finding;
        this.cause = cause;
        this.predecessors = predecessors;
    }

    boolean isAsFound() {
        return stage == Stage.AS_FOUND;
    }

    Shrinker.Effort nextEffort() {
        return isAsFound() ? Shrinker.Effort.BRIEF : Shrinker.Effort.FULL;
    }

    void advance(Counterexample shrunk, Cause itsCause) {
        finding = shrunk.standingFor(finding.sightings().causedBy(List.of(itsCause.entry())));
        cause = itsCause;
        stage = isAsFound() ? Stage.DIAGNOSED : Stage.SHRUNK;
    }
}
