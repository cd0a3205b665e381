package org.flashoracle.engine.shrink;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.HeaderLines;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.spec.Op;

/**
 * Makes a finding's trace as small as it can. The effort is bounded by counts and not by time, so the result is the
 * same on every machine; but a call into an adapter may take any time, so there the clock ends the work too.
 */
public final class Shrinker {
    /** How far a finding is shrunk. */
    public enum Effort {
        /** Enough to tell its cause. */
        BRIEF(25_000_000, Duration.ofSeconds(5)),
        /** A few seconds in process. */
        FULL(150_000_000, Duration.ofSeconds(15));

        /** Calls into the target times pages on the chip. */
        private final long work;

        private final Duration adapterTime;

        Effort(long work, Duration adapterTime) {
            this.work = work;
            this.adapterTime = adapterTime;
        }
    }

    /** How many steps from the end a cut is searched for, when the last step itself is to go. */
    private static final int SEARCHED_EARLIER = 24;

    private static final int MOST_ROUNDS = 6;

    private final Attempts attempts;
    private final StepRemoval steps;
    private final CutReduction cuts;
    private final FaultReduction faults;
    private final Substitutes substitutes;
    private final Effort effort;

    public Shrinker(WorkerContext context, Counterexample finding, Effort effort, BooleanSupplier stopped) {
        this(attemptsWithin(effort, context, finding, stopped), effort);
    }

    Shrinker(Attempts attempts, Effort effort) {
        this.effort = effort;
        this.attempts = attempts;
        this.steps = new StepRemoval(attempts);
        this.cuts = new CutReduction(attempts);
        this.faults = new FaultReduction(attempts);
        this.substitutes = new Substitutes(attempts);
    }

    /** Leaves out the {@link Blame}, for a check that asks about each rule. */
    public Shrinker keepingRule() {
        attempts.mayChangeRule = false;
        return this;
    }

    /** Ends with the first finding that is small enough by this test. */
    Shrinker until(Predicate<Counterexample> suffices) {
        attempts.suffices = suffices;
        return this;
    }

    /** The smallest so far. Another thread may ask. */
    public Counterexample best() {
        return attempts.best;
    }

    /** A search for the last cut costs as much as dozens of plain runs, so it waits until those gain nothing. */
    public Counterexample shrink() {
        if (faults.address() || HeaderLines.hasAddressedFaults(attempts.trace())) {
            attempts.quickly(faults::removeFaults);
        }
        blame();
        cuts.removeTears();
        if (effort == Effort.BRIEF && attempts.cuts() == 1 && !best().tears().isEmpty()) {
            return best();
        }
        attempts.quickly(this::removeInBulk);
        substitutes.moveToAgedChip();
        removeWhatIsIdle();
        substitutes.moveToSmallTree();
        for (int round = 0; round < MOST_ROUNDS && !attempts.exhausted() && searchAndSimplify(); round++) {
            removeWhatIsIdle();
        }
        if (attempts.trace().setUp() > 0 && attempts.steps().size() <= 8) {
            attempts.attempt(TraceEdits.withSteps(attempts.trace(), attempts.steps(), 0));
        }
        return best();
    }

    private static Attempts attemptsWithin(
            Effort effort, WorkerContext context, Counterexample finding, BooleanSupplier stopped) {
        long deadline = System.nanoTime() + effort.adapterTime.toNanos();
        int pages = context.base.asIn(finding.trace()).geometry().pages();
        return new Attempts(
                context,
                finding,
                effort.work / Math.max(384, Math.min(8192, pages)),
                () -> stopped.getAsBoolean() || (context.base.isAdapter() && System.nanoTime() - deadline > 0),
                TraceCheck::once);
    }

    private void removeInBulk() {
        attempts.attempt(attempts.without(0, attempts.trace().setUp()));
        substitutes.rebuildTree();
        steps.removeThoseThatChangeNothing();
        cuts.repeatOneCut();
        steps.removeByPath();
        for (boolean progress = true; progress && !attempts.exhausted(); ) {
            progress = steps.removeRuns(0);
            progress |= cuts.removeCuts();
            progress |= cuts.foldIntoRecoveries() || cuts.repeatOneCut();
            progress &= attempts.steps().size() > Attempts.SHORT;
        }
    }

    private boolean blame() {
        Blame blame = new Blame(attempts);
        return attempts.mayChangeRule && (blame.moveBack() || (blame.remountInPlaceOfCut() && blame.moveBack()));
    }

    /** Removes all that the trace fails without as it is written. */
    private void removeWhatIsIdle() {
        boolean progress = true;
        while (progress && !attempts.exhausted()) {
            progress = blame();
            progress |= cuts.cutOnReturn();
            progress |= steps.removeRuns(0);
            progress |= cuts.removeCuts();
            progress |= cuts.removeTears();
            progress |= faults.removeFaults();
            progress |= faults.simplifyFaults();
            progress |= substitutes.plainerHeader(0);
        }
    }

    private boolean searchAndSimplify() {
        int setUp = attempts.trace().setUp();
        boolean progress =
                setUp > 0 && attempts.isShort() && attempts.attempt(attempts.without(0, setUp), Attempts.SHORT);
        progress |= cuts.moveWithoutHead();
        progress |= steps.removeRuns(Attempts.SEARCHED_STEPS);
        progress |= substitutes.plainerHeader(Attempts.SEARCHED_STEPS);
        progress |= findEarlierCut();
        progress |= simplifyOperations();
        progress |= steps.removePairs();
        return progress;
    }

    /** The set-up was never cut, and a cut there may break the rule sooner. */
    private boolean findEarlierCut() {
        int length = attempts.steps().size();
        return length > 1 && attempts.attempt(attempts.without(length - 1, length), SEARCHED_EARLIER);
    }

    private boolean simplifyOperations() {
        boolean progress = false;
        int unit = attempts.subject().capabilities().capacity().unitBytes();
        for (int i = 0; i < attempts.steps().size() && !attempts.exhausted(); i++) {
            boolean changed =
                    i == 0 || !attempts.steps().get(i).equals(attempts.steps().get(i - 1));
            while (changed && i < attempts.steps().size()) {
                Op op = attempts.steps().get(i).op();
                int searched = attempts.isShort() && i >= attempts.trace().setUp() ? Attempts.SEARCHED_STEPS : 0;
                changed = OpSimplifier.than(op, unit).stream()
                        .anyMatch(simpler ->
                                attempts.attempt(TraceEdits.replacingAll(attempts.trace(), op, simpler), searched));
                progress |= changed;
            }
        }
        while (!attempts.exhausted()
                && OpSimplifier.namings(attempts.trace()).stream()
                        .anyMatch(named -> attempts.attempt(named, attempts.isShort() ? Attempts.SEARCHED_STEPS : 0))) {
            progress = true;
        }
        return progress;
    }
}
