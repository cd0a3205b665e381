package org.flashoracle.check;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/**
 * Makes a finding's trace as small as it can while the same rule breaks. Removing a step moves every later write, so a
 * candidate that passes as written gets its last cut searched for anew. The effort is bounded by counts, not by time,
 * so the result is the same on every machine.
 */
final class Shrinker {
    /** How many steps from the end the cut is searched for. */
    private static final int SEARCHED_STEPS = 2;
    /** The effort, in calls into the target times pages on the chip. It is some ten seconds in process. */
    private static final long EFFORT = 150_000_000;

    /** A call into an adapter may take any time, so there the clock ends the work too. */
    private static final Duration ADAPTER_TIME = Duration.ofSeconds(15);

    private final Bench bench;
    private final BooleanSupplier stopped;
    private final long lastCall;
    private final long deadline = System.nanoTime() + ADAPTER_TIME.toNanos();
    private volatile Finding best;

    Shrinker(Bench bench, Finding finding, BooleanSupplier stopped) {
        this.stopped = stopped;
        this.bench = bench;
        this.best = finding;
        long calls =
                EFFORT / Math.max(128, Math.min(8192, bench.subject.geometry().pages()));
        this.lastCall = bench.calls.get() + calls;
        bench.lastCutCall = lastCall;
    }

    /** The smallest so far. Another thread may ask. */
    Finding best() {
        return best;
    }

    Finding shrink() {
        attempt(withSteps(steps().subList(trace().setUp(), steps().size()), 0), Integer.MAX_VALUE);
        boolean progress = true;
        while (progress && !exhausted()) {
            progress = removeSteps();
            progress |= removeCuts();
            progress |= removeChipLines();
            progress = progress || findEarlierCut() || simplifyOperations();
        }
        if (trace().setUp() > 0 && steps().size() <= 8) {
            accept(run(withSteps(steps(), 0), Sweep.NONE));
        }
        return best;
    }

    private boolean removeSteps() {
        boolean progress = false;
        for (int size = Integer.highestOneBit(Math.max(1, steps().size())); size >= 1; size /= 2) {
            for (int end = steps().size(); end - size >= 0 && !exhausted(); ) {
                boolean removed = attempt(without(end - size, end), SEARCHED_STEPS);
                progress |= removed;
                end = Math.min(end - (removed || size > 2 ? size : 1), steps().size());
            }
        }
        return progress;
    }

    private boolean removeCuts() {
        boolean progress = false;
        for (int i = 0; i < steps().size() && !exhausted(); i++) {
            for (int c = steps().get(i).cuts().size() - 1; c >= 0 && i < steps().size(); c--) {
                List<Cut> cuts = new ArrayList<>(steps().get(i).cuts());
                if (c < cuts.size()) {
                    cuts.remove(c);
                    progress |= attempt(replacing(i, steps().get(i).withCuts(cuts)), 0);
                }
            }
        }
        return progress;
    }

    private boolean removeChipLines() {
        boolean progress = false;
        for (String key : List.of(Subject.BAD_BLOCKS, Subject.ENDURANCE)) {
            Map<String, String> header = new HashMap<>(trace().header());
            if (header.remove(key) != null) {
                progress |= attempt(new Trace(header, trace().settings(), steps(), trace().setUp()), SEARCHED_STEPS);
            }
        }
        return progress;
    }

    /** The set-up was never cut, and a cut there may break the rule sooner. */
    private boolean findEarlierCut() {
        return steps().size() > 1 && attempt(without(steps().size() - 1, steps().size()), Integer.MAX_VALUE);
    }

    private boolean simplifyOperations() {
        boolean progress = false;
        for (int i = 0; i < steps().size() && !exhausted(); i++) {
            Step step = steps().get(i);
            for (Op simpler : Simpler.than(
                    step.op(), bench.subject.capabilities().capacity().unitBytes())) {
                if (attempt(replacingAll(step.op(), simpler), SEARCHED_STEPS)) {
                    progress = true;
                    break;
                }
            }
        }
        for (Trace candidate : Simpler.namings(trace())) {
            if (attempt(candidate, SEARCHED_STEPS)) {
                return true;
            }
        }
        return progress;
    }

    /** Takes a candidate if it breaks the rule as written, or with a cut somewhere in its last steps. */
    private boolean attempt(Trace candidate, int searchedSteps) {
        if (exhausted()) {
            return false;
        }
        Optional<Finding> asWritten = run(candidate, Sweep.NONE);
        if (accept(asWritten)) {
            return true;
        }
        int cutsWanted =
                steps().isEmpty() ? 0 : steps().get(steps().size() - 1).cuts().size();
        if (asWritten.isPresent()
                || searchedSteps == 0
                || cutsWanted == 0
                || candidate.steps().isEmpty()) {
            return false;
        }
        List<Step> uncut = new ArrayList<>(candidate.steps());
        uncut.set(uncut.size() - 1, uncut.get(uncut.size() - 1).withCuts(List.of()));
        Sweep sweep = new Sweep(
                Math.max(0, uncut.size() - searchedSteps),
                Sweep.EVERY_TEAR,
                cutsWanted > 1 ? 4 : 0,
                Sweep.Recut.CHOSEN,
                0,
                1);
        return accept(run(new Trace(candidate.header(), candidate.settings(), uncut, candidate.setUp()), sweep));
    }

    private boolean accept(Optional<Finding> found) {
        if (found.isEmpty()
                || !found.get().violation().rule().equals(best.violation().rule())
                || found.get().claimed() != best.claimed()
                || found.get().trace().equals(trace())
                || weight(found.get().trace()) > weight(trace())) {
            return false;
        }
        best = found.get();
        return true;
    }

    private Optional<Finding> run(Trace candidate, Sweep sweep) {
        return Checker.attempt(bench, candidate, sweep);
    }

    private static long weight(Trace trace) {
        return trace.steps().stream().mapToLong(step -> 2 + step.cuts().size()).sum();
    }

    private boolean exhausted() {
        return stopped.getAsBoolean()
                || bench.calls.get() > lastCall
                || (bench.subject.isAdapter() && System.nanoTime() - deadline > 0);
    }

    private Trace without(int from, int to) {
        List<Step> steps = new ArrayList<>(steps());
        steps.subList(from, to).clear();
        int setUp = trace().setUp();
        return withSteps(steps, setUp - Math.max(0, Math.min(to, setUp) - from));
    }

    private Trace replacing(int index, Step step) {
        List<Step> steps = new ArrayList<>(steps());
        steps.set(index, step);
        return withSteps(steps, trace().setUp());
    }

    /** Equal operations change together, so that they still fold into a {@code repeat}. */
    private Trace replacingAll(Op op, Op simpler) {
        return withSteps(
                steps().stream()
                        .map(step -> step.op().equals(op) ? new Step(simpler, step.cuts(), step.line()) : step)
                        .toList(),
                trace().setUp());
    }

    private Trace withSteps(List<Step> steps, int setUp) {
        return new Trace(trace().header(), trace().settings(), steps, setUp);
    }

    private Trace trace() {
        return best.trace();
    }

    private List<Step> steps() {
        return trace().steps();
    }
}
