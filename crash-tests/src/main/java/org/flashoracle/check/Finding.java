package org.flashoracle.check;

import java.util.List;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Trace;

/** A broken rule, and a trace that breaks it when run as written. */
public final class Finding {
    private final Violation violation;
    private final Trace trace;
    private final List<String> cuts;
    private final boolean claimed;
    private final int sightings;

    private Finding(Violation violation, Trace trace, List<String> cuts, boolean claimed, int sightings) {
        this.violation = violation;
        this.trace = trace;
        this.cuts = cuts;
        this.claimed = claimed;
        this.sightings = sightings;
    }

    /** The finding of a failure in a run of {@code origin}. */
    static Finding of(Failure failure, Trace origin, Subject subject) {
        int setUp = Math.min(origin.setUp(), failure.history.length);
        Trace trace = new Trace(origin.header(), origin.settings(), failure.history.steps(), setUp);
        return new Finding(
                failure.violation,
                subject.label(trace),
                failure.history.describeCuts(),
                !subject.isUnclaimed(failure.chip),
                1);
    }

    public Violation violation() {
        return violation;
    }

    /** The trace, with its cuts and a full header. The rule breaks in its last step, or in what is judged after it. */
    public Trace trace() {
        return trace;
    }

    /** Each of its cuts, in words. */
    public List<String> cuts() {
        return cuts;
    }

    /** True if the target broke its own promise; false if it met a fault that it never claimed to survive. */
    public boolean claimed() {
        return claimed;
    }

    /** How many traces broke this rule. */
    public int sightings() {
        return sightings;
    }

    Finding seen(int times) {
        return new Finding(violation, trace, cuts, claimed, times);
    }
}
