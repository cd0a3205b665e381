package org.flashoracle.check;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/** Takes a run past known findings, so that what lies behind them is still checked. */
final class Detour {
    /** Each costs a further run of the trace. */
    private static final int MOST_DETOURS = 64;

    /** It takes the place of a step, so that the others keep their numbers and their times. */
    private static final Op HARMLESS = new Op.GetStat("/");

    private Detour() {}

    /** Counts a failure if it is a known one, and says whether it was. */
    static boolean excuses(Bench bench, Failure failure) {
        if (bench.known.isEmpty()) {
            return false;
        }
        Finding finding = Finding.of(failure, bench.trace, bench.subject);
        String kind = finding.kind();
        boolean known = !Workers.isHang(finding) && bench.known.covers(kind);
        if (known) {
            bench.coverage.known.merge(kind, 1L, Long::sum);
        }
        return known;
    }

    /** The same for a failure that ends a run of {@code bench.trace}, whose later steps then go unjudged. */
    static boolean excusesEnd(Bench bench, Failure failure) {
        boolean known = excuses(bench, failure);
        if (known) {
            bench.coverage.unjudged += Math.max(0, bench.trace.steps().size() - failure.history.length);
        }
        return known;
    }

    /**
     * The trace without the steps that end in a known finding when it runs as written. The model cannot follow a
     * target through such a step, since nobody knows what state it leaves.
     */
    static Trace around(Bench bench, Trace trace) {
        if (bench.known.isEmpty()) {
            return trace;
        }
        Coverage counted = bench.takeCoverage();
        Trace route = trace;
        try {
            for (int i = 0; i < MOST_DETOURS; i++) {
                int culprit = culprit(bench, route);
                if (culprit < 0) {
                    break;
                }
                List<Step> steps = new ArrayList<>(route.steps());
                steps.set(
                        culprit,
                        new Step(HARMLESS, List.of(), steps.get(culprit).line()));
                route = new Trace(trace.header(), trace.settings(), steps, trace.setUp());
            }
            return route;
        } finally {
            bench.coverage.known.forEach((kind, times) -> counted.known.merge(kind, times, Long::sum));
            bench.coverage = counted;
        }
    }

    /** The last step that may have caused a known finding, or -1 if the trace meets none. */
    private static int culprit(Bench bench, Trace trace) {
        try {
            Run.complete(bench, trace, Sweep.NONE);
            return -1;
        } catch (Failure failure) {
            int at = excuses(bench, failure) ? failure.history.length - 1 : -1;
            while (at >= 0 && trace.steps().get(at).op().equals(HARMLESS)) {
                at--;
            }
            return at;
        }
    }
}
