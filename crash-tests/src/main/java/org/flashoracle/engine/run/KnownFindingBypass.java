package org.flashoracle.engine.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/** Takes a run past known findings, so that what lies behind them is still checked. */
final class KnownFindingBypass {
    /** Each costs a further run of the trace. */
    private static final int MOST_DETOURS = 64;

    /** It takes the place of a step, so that the others keep their numbers and their times. */
    private static final Op HARMLESS = new Op.GetStat("/");

    /** A crash state is judged no further than its first finding. */
    private static final String REASON = "known-finding";

    private KnownFindingBypass() {}

    /** Counts a failure if it is known by its kind, or else by the cause that is looked up, and says whether it was. */
    static boolean excuses(
            WorkerContext context, RunFailure failure, Function<Counterexample, Optional<String>> knownCause) {
        if (context.known.isEmpty()) {
            return false;
        }
        Counterexample finding = failure.in(context.trace, context.subject);
        Optional<String> entry = finding.isHang()
                ? Optional.empty()
                : Optional.of(finding.kind()).filter(context.known::covers).or(() -> knownCause.apply(finding));
        entry.ifPresent(known -> context.coverage.countKnown(known, finding));
        if (entry.isPresent() && failure.history.cutsInLastStep() > 0) {
            context.coverage.excused.merge(REASON, 1L, Long::sum);
        }
        return entry.isPresent();
    }

    static boolean excuses(WorkerContext context, RunFailure failure) {
        return excuses(context, failure, finding -> context.causes.knownCause(context, finding, false));
    }

    /** The same for a failure that ends a run of {@code context.trace}, whose later steps then go unjudged. */
    static boolean excusesEnd(WorkerContext context, RunFailure failure) {
        boolean known = excuses(context, failure);
        if (known) {
            context.coverage.unjudged += Math.max(0, context.trace.steps().size() - failure.history.length);
        }
        return known;
    }

    /**
     * The trace without the steps that end in a known finding when it runs as written. The model cannot follow a
     * target through such a step, since nobody knows what state it leaves.
     */
    static Trace around(WorkerContext context, Trace trace) {
        if (context.known.isEmpty()) {
            return trace;
        }
        CoverageCounts counted = context.takeCoverage();
        Trace route = trace;
        try {
            for (int i = 0; i < MOST_DETOURS; i++) {
                int culprit = culprit(context, route);
                if (culprit < 0) {
                    break;
                }
                BitSet step = new BitSet();
                step.set(culprit);
                route = without(route, step);
            }
            return route;
        } finally {
            counted.addKnown(context.coverage);
            context.coverage = counted;
        }
    }

    static Trace without(Trace trace, BitSet unwanted) {
        List<Step> steps = new ArrayList<>(trace.steps());
        unwanted.stream()
                .forEach(i ->
                        steps.set(i, new Step(HARMLESS, List.of(), steps.get(i).line())));
        return new Trace(trace.header(), trace.settings(), steps, trace.setUp());
    }

    /** The last step that may have caused a known finding, or -1 if the trace meets none. */
    private static int culprit(WorkerContext context, Trace trace) {
        try {
            TraceRunner.complete(context, trace, CutPlan.NONE);
            return -1;
        } catch (RunFailure failure) {
            int at = excuses(context, failure) ? failure.history.length - 1 : -1;
            while (at >= 0 && trace.steps().get(at).op().equals(HARMLESS)) {
                at--;
            }
            return at;
        }
    }
}
