package org.flashoracle.check;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;

/**
 * Some trials, with all that another machine needs to run them.
 *
 * @param header with the settings, it describes the subject as a saved trace does
 * @param known the entries of the known findings
 */
record WorkUnit(
        Map<String, String> header, Map<String, String> settings, List<String> known, Search.Batch batch, Span span)
        implements Cluster.Unit {
    private static final long SIGNAL_NANOS = 250_000_000;

    /**
     * What a unit yields.
     *
     * @param findings the first for each rule, not shrunk
     * @param met the {@link Feedback} of the trials that asked for it and passed
     */
    record Result(Coverage coverage, List<Finding.Portable> findings, Search.Hang hang, BitSet met)
            implements Serializable {}

    static WorkUnit of(Subject subject, KnownFindings known, Search.Batch batch, Span span) {
        Trace label = subject.label(new Trace(Map.of(), Map.of(), List.of(), 0));
        return new WorkUnit(label.header(), label.settings(), known.unusedBy(List.of()), batch, span);
    }

    @Override
    public Result run() {
        try (Subject subject = Subject.of(header, settings)) {
            Search search = new Search(subject, 1, KnownFindings.parse(String.join("\n", known)), line -> {}, null);
            BitSet met = new BitSet();
            search.runHere(span, (bench, number) -> attempt(bench, number, met), (done, states) -> "");
            List<Finding> findings = search.harvest.findings();
            if (subject.isAdapter()
                    && findings.stream()
                            .anyMatch(found -> Fuzzer.CRASH_RULES.contains(
                                    found.violation().rule()))) {
                requireNotShuttingDown();
            }
            return new Result(
                    search.harvest.coverage(),
                    findings.stream().map(Finding::portable).toList(),
                    search.hang(),
                    met);
        }
    }

    private Optional<Finding> attempt(Bench bench, long number, BitSet met) {
        Optional<Finding> found = batch.run(bench, number);
        if (found.isEmpty() && bench.listener instanceof Feedback feedback) {
            met.or(feedback.met);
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
