package org.flashoracle.engine.search.fuzz;

import java.io.Serializable;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.adapter.AdapterException;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.engine.search.Search;
import org.jspecify.annotations.Nullable;

/** Runs a batch of a guided search's trials, here or on its cluster. The corpus stays here, so both give the same. */
record TrialRunner(Search search, BooleanSupplier wanted) {
    private static final long INTERRUPT_NANOS = 250_000_000;

    /** What each met; null for one that failed, or was no longer wanted. */
    @Nullable
    Encounters[] run(int count, IntFunction<FuzzTrial> trials, Search.Caption caption) {
        @Nullable Encounters[] met = new Encounters[count];
        if (count > 0 && search.hasCluster()) {
            @Nullable
            Serializable[] sent =
                    search.runEach(IntStream.range(0, count).mapToObj(trials).toList(), caption, wanted);
            for (int i = 0; i < count; i++) {
                met[i] = (Encounters) sent[i];
            }
        } else if (count > 0) {
            search.run(
                    count,
                    (context, number) -> {
                        context.listener = WorkerContext.DEAF;
                        context.stopped = () -> !wanted.getAsBoolean();
                        Optional<Counterexample> found =
                                wanted.getAsBoolean() ? attempt(context, trials, (int) number) : Optional.empty();
                        met[(int) number] = context.listener instanceof Feedback feedback ? feedback.met() : null;
                        return found;
                    },
                    caption);
        }
        return met;
    }

    private Optional<Counterexample> attempt(WorkerContext context, IntFunction<FuzzTrial> trials, int number) {
        try {
            Optional<Counterexample> found = trials.apply(number).run(context, number);
            boolean crashed = Stream.concat(found.stream(), context.furtherFailures.stream())
                    .anyMatch(Counterexample::isCrash);
            if (!crashed || !adapterWasInterrupted()) {
                return found;
            }
        } catch (AdapterException e) {
            if (!adapterWasInterrupted()) {
                throw e;
            }
        }
        context.furtherFailures.clear();
        return Optional.empty();
    }

    /**
     * Ctrl-C ends an adapter too, a moment before it stops the fuzzer. That is no crash of the target's. One that has
     * crashed before is not waited for, which would take most of the time.
     */
    private boolean adapterWasInterrupted() {
        if (search.subject.isAdapter() && !search.interrupted.getAsBoolean() && !search.findings.includeCrash()) {
            LockSupport.parkNanos(INTERRUPT_NANOS);
        }
        return search.subject.isAdapter() && search.interrupted.getAsBoolean();
    }
}
