package org.flashoracle.check;

import java.util.List;
import java.util.TreeSet;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/** A broken rule, and a trace that breaks it when run as written. */
public final class Finding {
    private final Violation violation;
    private final Trace trace;
    private final List<String> cuts;
    private final boolean claimed;
    private final int sightings;

    /** The kinds of the other sightings. */
    private final List<String> others;

    private Finding(
            Violation violation, Trace trace, List<String> cuts, boolean claimed, int sightings, List<String> others) {
        this.violation = violation;
        this.trace = trace;
        this.cuts = cuts;
        this.claimed = claimed;
        this.sightings = sightings;
        this.others = others;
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
                1,
                List.of());
    }

    /** A finding that no run of a trace made. */
    static Finding of(Violation violation, Trace trace, List<String> cuts) {
        return new Finding(violation, trace, cuts, true, 1, List.of());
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

    /**
     * What identifies it across seeds: the rule, the moment, and the verb of the last operation, as in {@code STRICT-2
     * cut-in rename}. It is an entry for a list of known findings.
     */
    public String kind() {
        List<Step> steps = trace.steps();
        String when = steps.isEmpty()
                ? "uncut format"
                : moment(steps) + " "
                        + Coverage.verbOf(steps.get(steps.size() - 1).op());
        return violation.rule() + " " + when + (claimed ? "" : " unclaimed");
    }

    /** The kinds of all the sightings that it stands for, sorted. */
    public List<String> kinds() {
        TreeSet<String> kinds = new TreeSet<>(others);
        kinds.add(kind());
        return List.copyOf(kinds);
    }

    /** This finding, standing for the sightings of another as well. */
    Finding and(Finding other) {
        return standingFor(other, sightings + other.sightings);
    }

    /** This finding, in place of the one that it was shrunk from. */
    Finding insteadOf(Finding original) {
        return standingFor(original, original.sightings);
    }

    private Finding standingFor(Finding other, int times) {
        TreeSet<String> kinds = new TreeSet<>(others);
        kinds.addAll(other.kinds());
        return new Finding(violation, trace, cuts, claimed, times, List.copyOf(kinds));
    }

    private static String moment(List<Step> steps) {
        List<Cut> last = steps.get(steps.size() - 1).cuts();
        if (last.isEmpty()) {
            return steps.stream().allMatch(step -> step.cuts().isEmpty()) ? "uncut" : "later";
        }
        return last.size() > 1 ? "recut" : last.get(0).equals(Cut.ON_RETURN) ? "cut-after" : "cut-in";
    }
}
