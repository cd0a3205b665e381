package org.flashoracle.engine.search;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Some trials, with all that another machine needs to run them.
 *
 * @param header with the settings, it describes the subject as a saved trace does
 * @param known the entries of the known findings
 */
public record WorkUnit(
        Map<String, String> header,
        Map<String, String> settings,
        List<String> known,
        Search.Batch batch,
        TrialSpan span)
        implements Serializable {
    private static final long SIGNAL_NANOS = 250_000_000;

    /**
     * What a unit yields.
     *
     * @param findings the first of each group, not shrunk
     * @param met the {@link Novelty} of its last trial, if that asked for it
     */
    record Result(
            CoverageCounts coverage,
            List<Counterexample.Portable> findings,
            Search.Hang hang,
            @Nullable Serializable met)
            implements Serializable {}

    static WorkUnit of(TestSubject subject, KnownFindings known, Search.Batch batch, TrialSpan span) {
        Trace label = subject.label(new Trace(Map.of(), Map.of(), List.of(), 0));
        return new WorkUnit(label.header(), label.settings(), known.unusedBy(List.of()), batch, span);
    }

    public Result run() {
        try (TestSubject subject = TestSubject.of(header, settings)) {
            Search search = new Search(subject, 1, KnownFindings.parse(String.join("\n", known)), line -> {}, null);
            AtomicReference<@Nullable Serializable> met = new AtomicReference<>();
            search.runHere(span, (context, number) -> attempt(context, number, met), (done, states) -> "");
            List<Counterexample> findings = search.totals.findings();
            if (subject.isAdapter() && findings.stream().anyMatch(Counterexample::isCrash)) {
                requireNotShuttingDown();
            }
            return new Result(
                    search.totals.coverage(),
                    findings.stream().map(Counterexample::portable).toList(),
                    search.hang(),
                    met.get());
        }
    }

    private Optional<Counterexample> attempt(
            WorkerContext context, long number, AtomicReference<@Nullable Serializable> met) {
        Optional<Counterexample> found = batch.run(context, number);
        if (context.listener instanceof Novelty novelty) {
            met.set(novelty.met());
        }
        return found;
    }

    /** The signal that ends this process ends its adapters a moment sooner. That is no crash of the target's. */
    private static void requireNotShuttingDown() {
        LockSupport.parkNanos(SIGNAL_NANOS);
        // Throws once the shutdown has begun, so the unit fails and is run elsewhere.
        Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
    }
}
