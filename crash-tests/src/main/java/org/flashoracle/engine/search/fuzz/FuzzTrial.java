package org.flashoracle.engine.search.fuzz;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.PortableTrace;
import org.flashoracle.engine.generate.Candidate;
import org.flashoracle.engine.generate.Candidate.Kind;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.PassedOver;
import org.flashoracle.engine.run.Stopped;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.engine.search.Search;
import org.flashoracle.trace.Trace;

/** One run of a guided search, as plain data.  */
record FuzzTrial(PortableTrace trace, CutPlan plan, boolean rehearses) implements Search.Batch {
    private static final int TEARS_PER_WRITE = 1;
    private static final int RECUT_ONE_IN = 40;
    private static final int CARRY_ON_ONE_IN = 30;
    private static final int WRITES_AFTER_FAILURE = 10;

    /** A crash state that carries on takes the next steps of the trace. */
    private static final int STEPS_AFTER_LAST_CUT = 8;

    static FuzzTrial of(Candidate candidate, boolean hasDevice, long seed) {
        CutPlan plan =
                plan(candidate.firstNew(), candidate.kind() == Kind.FAILING ? WRITES_AFTER_FAILURE : 0, Set.of(), seed);
        return new FuzzTrial(new PortableTrace(candidate.trace()), hasDevice ? plan : CutPlan.NONE, true);
    }

    /** A second run of a trace that has passed, to cut some of its steps. */
    static FuzzTrial cutting(Trace trace, SortedSet<Integer> steps, long seed) {
        Trace head = Heads.of(trace, steps.last() + 1 + STEPS_AFTER_LAST_CUT);
        Trace cuttable = new Trace(head.header(), head.settings(), head.steps(), Math.min(head.setUp(), steps.first()));
        return new FuzzTrial(new PortableTrace(cuttable), plan(Integer.MAX_VALUE, 0, Set.copyOf(steps), seed), false);
    }

    @Override
    public Optional<Counterexample> run(WorkerContext context, long number) {

        Feedback feedback = new Feedback(trace.trace());
        PassedOver passedOver = new PassedOver();
        context.listener = feedback;
        context.passedOver = passedOver;
        context.rehearses = rehearses;
        Optional<Counterexample> ending = Optional.empty();
        try {
            ending = TraceCheck.attempt(context, trace.trace(), plan);
            if (ending.isEmpty()) {
                feedback.finish();
            }
        } catch (Stopped outOfTime) {
            // What it had judged by then still counts.
        }
        List<Counterexample> failures = passedOver.with(ending, context);
        failures.stream().skip(1).forEach(context.furtherFailures::add);
        return failures.stream().findFirst();
    }

    private static CutPlan plan(int from, int afterFailure, Set<Integer> singled, long seed) {
        return new CutPlan(
                from,
                TEARS_PER_WRITE,
                RECUT_ONE_IN,
                CutPlan.Recut.CHOSEN,
                CARRY_ON_ONE_IN,
                seed,
                afterFailure,
                singled,
                true);
    }
}
