package org.flashoracle.engine.run;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.model.Verdict;
import org.flashoracle.trace.Trace;

/**
 * The failures that a fuzzer's run goes on past, so that a frequent bug does not hide what lies behind it: a crash state
 * that fails, and a wrong error in the place of ENOSPC.
 */
public final class PassedOver {
    /** A trace with more failing crash states than this has little more to show. */
    private static final int MOST_CRASH_STATES = 12;

    private static final int MOST_REPAIRS = 4;

    private final Map<String, Counterexample> firstOfKind = new LinkedHashMap<>();
    private boolean metWrongError;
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
    Verdict forgive(WorkerContext context, Verdict.Rejected rejected, Verdict onNoSpace, PowerCycle cycle) {
        if (onNoSpace instanceof Verdict.Rejected) {
            return rejected;
        }
        StepHistory history = cycle.history();
        if (history.cutsInLastStep() == 0) {
            stepsWithWrongError.set(history.length - 1);
        }
        RunFailure failure = new RunFailure(rejected.violation(), history, cycle.flash.chip);
        boolean first = !metWrongError;
        metWrongError = true;
        if (first && !KnownFindingBypass.excuses(context, failure)) {
            firstWrongError = Optional.of(failure.in(context.trace, context.subject));
        }
        return onNoSpace;
    }

    /** Those that were noted, and the one that ended the run. Each has a trace that meets no other failure first. */
    public List<Counterexample> with(Optional<Counterexample> ending, WorkerContext context) {
        Stream<Counterexample> later = Stream.concat(ending.stream(), firstOfKind.values().stream());
        return Stream.concat(
                        firstWrongError.stream(),
                        !metWrongError ? later : later.flatMap(failure -> repaired(failure, context).stream()))
                .toList();
    }

    /** Takes the steps with wrong errors out of a failure's trace. It may pass without them. */
    private static Optional<Counterexample> repaired(Counterexample failure, WorkerContext context) {
        Trace trace = failure.trace();
        for (int i = 0; i < MOST_REPAIRS && !failure.isHang(); i++) {
            PassedOver seen = new PassedOver();
            WorkerContext aside = context.aside();
            aside.passedOver = seen;
            aside.stopped = () -> false;
            Optional<Counterexample> found = TraceCheck.once(aside, trace, CutPlan.NONE);
            if (found.isEmpty() || seen.stepsWithWrongError.isEmpty()) {
                return found;
            }
            trace = KnownFindingBypass.without(trace, seen.stepsWithWrongError);
        }
        return Optional.of(failure).filter(Counterexample::isHang);
    }
}
