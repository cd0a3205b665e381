package org.flashoracle.engine.run;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.model.Verdict;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * The failures that a fuzzer's run goes on past, so that a frequent bug does not hide what lies behind it: a crash state
 * that fails, and a wrong error in the place of ENOSPC.
 */
public final class PassedOver {
    /** A trace with more failing crash states than this has little more to show. */
    private static final int MOST_CRASH_STATES = 12;

    private static final int MOST_REPAIRS = 4;

    private final Map<String, Counterexample> firstOfKind = new LinkedHashMap<>();

    /** The rule and verb of the wrong errors that are gone past. One of another sort ends the run, or it would go unseen. */
    private @Nullable String forgiven;

    private Optional<Counterexample> firstWrongError = Optional.empty();
    private final BitSet stepsWithWrongError = new BitSet();
    private int crashStates;

    /** Notes the failure of a crash state, and says whether the run is to go on. */
    boolean take(WorkerContext context, RunFailure failure) {
        if (context.hung || ++crashStates > MOST_CRASH_STATES) {
            return false;
        }
        Counterexample finding = failure.in(context.trace, context.subject);
        firstOfKind.putIfAbsent(finding.kind(), finding);
        return true;
    }

    /** The verdict that a run goes on with, in place of one that rejects an error. */
    Verdict forgive(WorkerContext context, Verdict.Rejected rejected, Verdict onNoSpace, PowerCycle cycle, Op op) {
        String sort = rejected.violation().rule() + " " + CoverageCounts.verbOf(op);
        if (onNoSpace instanceof Verdict.Rejected || (forgiven != null && !forgiven.equals(sort))) {
            return rejected;
        }
        StepHistory history = cycle.history();
        if (history.cutsInLastStep() == 0) {
            stepsWithWrongError.set(history.length - 1);
        }
        RunFailure failure = new RunFailure(rejected.violation(), history, cycle.flash.chip);
        boolean first = forgiven == null;
        forgiven = sort;
        if (first && !KnownFindingBypass.excuses(context, failure)) {
            firstWrongError = Optional.of(failure.in(context.trace, context.subject));
        }
        return onNoSpace;
    }

    /** Those that were noted, and the one that ended the run. As far as can be, each has a trace that meets no other failure first. */
    public List<Counterexample> with(Optional<Counterexample> ending, WorkerContext context) {
        Stream<Counterexample> later = Stream.concat(ending.stream(), firstOfKind.values().stream());
        return Stream.concat(
                        firstWrongError.stream(),
                        forgiven == null ? later : later.flatMap(failure -> repaired(failure, context).stream()))
                .toList();
    }

    /** Takes the steps with wrong errors out of a failure's trace. It may pass without them. */
    private Optional<Counterexample> repaired(Counterexample failure, WorkerContext context) {
        Trace trace = failure.trace();
        for (int i = 0; i < MOST_REPAIRS && !failure.isHang(); i++) {
            PassedOver seen = new PassedOver();
            seen.forgiven = forgiven;
            WorkerContext aside = context.aside();
            aside.passedOver = seen;
            aside.stopped = () -> false;
            Optional<Counterexample> found = TraceCheck.once(aside, trace, CutPlan.NONE);
            if (found.isEmpty() || seen.stepsWithWrongError.isEmpty()) {
                return found;
            }
            trace = KnownFindingBypass.without(trace, seen.stepsWithWrongError);
        }
        return Optional.of(failure);
    }
}
