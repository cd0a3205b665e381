package org.flashoracle.engine.shrink;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.AddressedFailure;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.Stopped;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/**
 * Runs the candidates of one shrinking, and keeps the smallest that fails. Removing a step moves every later write, so
 * a candidate that passes as written can get its last cut searched for anew.
 */
final class Attempts {
    /** How many steps from the end a cut is searched for. */
    static final int SEARCHED_STEPS = 2;
    /** Up to this many steps, a trace gets the costlier searches. */
    static final int SHORT = 6;

    /** Runs a candidate, and gives its failure. */
    interface Runner {
        Optional<Counterexample> run(WorkerContext context, Trace candidate, CutPlan plan);
    }

    final WorkerContext context;
    volatile Counterexample best;

    /** Says of a finding that it need get no smaller. */
    Predicate<Counterexample> suffices = finding -> false;

    boolean mayChangeRule = true;

    private final Runner runner;
    private final BooleanSupplier stopped;
    private final long lastCall;
    private boolean sufficient;
    private final FaultSearch faultSearch = new FaultSearch(this);

    Attempts(WorkerContext outer, Counterexample finding, long calls, BooleanSupplier stopped, Runner runner) {
        this.runner = runner;
        this.context = outer.aside();
        this.stopped = stopped;
        this.best = finding;
        this.lastCall = context.calls.get() + calls;
        context.stopped = stopped;
        context.lastCutCall = lastCall;
    }

    /**
     * Does some work with runs that judge only the end of a trace, which are several times as quick, if the finding shows
     * in those. A full run of the result fails too, though perhaps sooner, and has the last word.
     */
    void quickly(Runnable work) {
        Counterexample before = best;
        context.judgesOnlyEnd = true;
        context.judgesOnlyEnd = steps().size() > SHORT
                && run(trace(), CutPlan.NONE)
                        .filter(finding -> finding.kind().equals(before.kind()))
                        .isPresent();
        work.run();
        boolean unconfirmed = context.judgesOnlyEnd && !trace().equals(before.trace());
        context.judgesOnlyEnd = false;
        if (unconfirmed) {
            context.stopped = () -> false;
            best = runner.run(context, trace(), CutPlan.NONE)
                    .filter(finding -> mayChangeRule
                            || finding.violation()
                                    .rule()
                                    .equals(before.violation().rule()))
                    .orElse(before);
            context.stopped = stopped;
            sufficient = suffices.test(best);
        }
    }

    /** Takes a candidate if it breaks the rule as written. */
    boolean attempt(Trace candidate) {
        return attempt(candidate, 0);
    }

    /** The same, or with a cut somewhere in its last steps. */
    boolean attempt(Trace candidate, int searchedSteps) {
        Optional<Counterexample> asWritten = run(candidate, CutPlan.NONE);
        if (accept(asWritten)
                || (asWritten.isEmpty()
                        && accept(faultSearch.reaimed(candidate).flatMap(moved -> run(moved, CutPlan.NONE))))) {
            return true;
        }
        if (asWritten.isPresent()
                || searchedSteps == 0
                || lastCuts().isEmpty()
                || candidate.steps().isEmpty()) {
            return false;
        }
        int length = candidate.steps().size();
        CutPlan plan = planFrom(Math.max(0, length - searchedSteps), lastCuts().size() > 1 ? 4 : 0);
        // A long trace has too many candidates to try every tear in each, and a finding that needs no tear must get
        // none.
        context.onlyTear = best.tears().isEmpty()
                ? Tear.BEFORE
                : steps().size() <= SHORT ? null : lastCuts().get(0).tear();
        try {
            return accept(run(TraceEdits.withLastCuts(candidate, List.of()), plan));
        } finally {
            context.onlyTear = null;
        }
    }

    /** Takes a candidate that breaks any rule. Only one that shows an earlier stage of the same failure may be given. */
    boolean attemptAnyRule(Trace candidate) {
        Optional<Counterexample> found =
                run(candidate, CutPlan.NONE).filter(finding -> !finding.trace().equals(trace()));
        found.ifPresent(this::take);
        return found.isPresent();
    }

    /** Takes a candidate that breaks the rule as written, though it may be longer. */
    boolean attemptAnyWeight(Trace candidate) {
        Optional<Counterexample> found = run(candidate, CutPlan.NONE).filter(this::isAlike);
        found.ifPresent(this::take);
        return found.isPresent();
    }

    /** A trace that fails, with an address for each fault that it meets. */
    Optional<AddressedFailure> addressed(Trace trace) {
        try {
            return exhausted() ? Optional.empty() : AddressedFailure.of(context, trace);
        } catch (Stopped | BadInputException e) {
            return Optional.empty();
        }
    }

    boolean accept(Optional<Counterexample> found) {
        Optional<Counterexample> better =
                found.filter(finding -> isAlike(finding) && weight(finding.trace()) <= weight(trace()));
        better.ifPresent(this::take);
        return better.isPresent();
    }

    /** A candidate that the target refuses for its chip or settings has no finding. */
    Optional<Counterexample> run(Trace candidate, CutPlan plan) {
        context.onlyRule = best.violation().rule();
        try {
            return exhausted() ? Optional.empty() : runner.run(context, candidate, plan);
        } catch (Stopped | BadInputException e) {
            return Optional.empty();
        }
    }

    static CutPlan planFrom(int step, int recutOneIn) {
        return new CutPlan(step, CutPlan.EVERY_TEAR, recutOneIn, CutPlan.Recut.ALIKE, 0, 1);
    }

    /** Equal steps in the set-up or in a storm fold into one {@code repeat}, and weigh as one. */
    static long weight(Trace trace) {
        long weight = 0;
        for (int i = 0; i < trace.steps().size(); i++) {
            Step step = trace.steps().get(i);
            boolean folded = i > 0
                    && (i < trace.setUp() || !step.cuts().isEmpty())
                    && step.equals(trace.steps().get(i - 1));
            weight += folded ? 0 : 2 + step.cuts().size() + step.faults().size();
        }
        return weight;
    }

    boolean exhausted() {
        return sufficient || stopped.getAsBoolean() || context.calls.get() > lastCall;
    }

    boolean isShort() {
        return steps().size() - trace().setUp() <= SHORT;
    }

    TestSubject subject() {
        return context.base.asIn(trace());
    }

    Trace trace() {
        return best.trace();
    }

    List<Step> steps() {
        return trace().steps();
    }

    Trace without(int from, int to) {
        return TraceEdits.without(trace(), from, to);
    }

    int cuts() {
        return steps().stream().mapToInt(step -> step.cuts().size()).sum();
    }

    List<Cut> lastCuts() {
        return steps().isEmpty() ? List.of() : steps().get(steps().size() - 1).cuts();
    }

    private boolean isAlike(Counterexample finding) {
        return finding.violation().rule().equals(best.violation().rule())
                && finding.claimed() == best.claimed()
                && (finding.tears().isEmpty() || !best.tears().isEmpty())
                && !finding.trace().equals(trace());
    }

    private void take(Counterexample finding) {
        best = finding;
        sufficient = suffices.test(finding);
    }
}
