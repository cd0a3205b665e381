package org.flashoracle.engine.run;

import java.util.Optional;
import java.util.function.Consumer;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.trace.Trace;

/** Runs a trace past its known findings, and turns a failure into a finding. Every search does this for each trace. */
public final class TraceCheck {
    private static final int RECUT_ONE_IN = 60;
    private static final int CARRY_ON_ONE_IN = 50;
    private static final int SMALL_CHIP_PAGES = 512;

    private TraceCheck() {}

    public static Optional<Counterexample> attempt(WorkerContext context, Trace trace, CutPlan plan) {
        return attempt(context, trace, plan, chip -> {});
    }

    /** Runs a trace with no way round a known finding, which only makes it pass. */
    public static Optional<Counterexample> once(WorkerContext context, Trace trace, CutPlan plan) {
        try {
            TraceRunner.complete(context, trace, plan);
            return Optional.empty();
        } catch (RunFailure failure) {
            return unlessKnown(context, trace, failure);
        }
    }

    /** Runs a trace round its known findings, and hands over the chip that the run left or failed on. */
    public static Optional<Counterexample> attempt(
            WorkerContext context, Trace trace, CutPlan plan, Consumer<Chip> chipLeft) {
        try {
            chipLeft.accept(TraceRunner.complete(context, KnownFindingBypass.around(context, trace), plan));
            return Optional.empty();
        } catch (RunFailure failure) {
            chipLeft.accept(failure.chip);
            return unlessKnown(context, trace, failure);
        }
    }

    /**
     * A rule that breaks without any cut makes the simpler finding, so the trace runs as written too. On a small chip
     * that can wait for a finding. On a large one, a target that writes without end would be cut for hours first.
     */
    public static Optional<Counterexample> cutEverywhere(
            WorkerContext context, Trace trace, int tears, long seed, boolean cutting) {
        TestSubject subject = context.subject;
        CutPlan plan = new CutPlan(trace.setUp(), tears, RECUT_ONE_IN, CutPlan.Recut.CHOSEN, CARRY_ON_ONE_IN, seed);
        if (cutting && subject.geometry().pages() <= SMALL_CHIP_PAGES && !subject.isAdapter()) {
            Optional<Counterexample> found = attempt(context, trace, plan);
            CoverageCounts counted = context.takeCoverage();
            Optional<Counterexample> uncut = found.isEmpty() ? found : attempt(context, trace, CutPlan.NONE);
            context.coverage = counted;
            return uncut.or(() -> found);
        }
        return cutting ? uncutFirst(context, trace, plan) : attempt(context, trace, CutPlan.NONE);
    }

    /** Only the second run is counted. It takes the way round known findings from the first, and its rehearsals too. */
    private static Optional<Counterexample> uncutFirst(WorkerContext context, Trace trace, CutPlan plan) {
        Trace route = KnownFindingBypass.around(context, trace);
        CoverageCounts detours = context.takeCoverage();
        boolean rehearsed = true;
        try {
            TraceRunner.complete(context, route, CutPlan.NONE);
        } catch (RunFailure failure) {
            Optional<Counterexample> uncut = unlessKnown(context, trace, failure);
            if (uncut.isPresent()) {
                context.coverage.addKnown(detours);
                return uncut;
            }
            rehearsed = false;
        }
        context.coverage = detours;
        try {
            TraceRunner.complete(context, route, plan, rehearsed);
            return Optional.empty();
        } catch (RunFailure failure) {
            return unlessKnown(context, trace, failure);
        }
    }

    private static Optional<Counterexample> unlessKnown(WorkerContext context, Trace trace, RunFailure failure) {
        return KnownFindingBypass.excusesEnd(context, failure)
                ? Optional.empty()
                : Optional.of(failure.in(trace, context.subject));
    }
}
