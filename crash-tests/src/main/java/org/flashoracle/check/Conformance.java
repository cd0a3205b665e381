package org.flashoracle.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.flashoracle.spec.Rules;
import org.flashoracle.trace.KnownFindings;

/** The outcome of the fixed conformance suite, rule by rule. */
public final class Conformance {
    /** What became of a rule. Where its traces differ, the status that stands first here counts. */
    public enum Status {
        FAILED,
        /** It failed, but only in ways that are listed as known. */
        KNOWN,
        /** Another rule broke before this one could be judged. */
        BLOCKED,
        PASSED,
        NOT_APPLICABLE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The status of one rule, and unless it passed, the reason. */
    public record RuleResult(String rule, Status status, String reason) {}

    private final Report report;
    private final List<RuleResult> rules;

    private Conformance(List<SuiteRun> runs, KnownFindings known) {
        Harvest harvest = new Harvest();
        for (int i = 0; i < runs.size(); i++) {
            harvest.add(i, runs.get(i).coverage, Optional.empty());
            for (Finding finding : runs.get(i).findings) {
                harvest.add(i, new Coverage(), Optional.of(finding));
            }
        }
        this.report = new Report(harvest.coverage(), harvest.findings()).excusing(known);
        this.rules = Rules.ids().stream().map(rule -> resultOf(rule, runs)).toList();
    }

    static RuleResult resultOf(String rule, List<SuiteRun> runs) {
        return runs.stream()
                .map(run -> run.results.get(rule))
                .filter(Objects::nonNull)
                .min(Comparator.comparing(RuleResult::status))
                .orElse(new RuleResult(rule, Status.NOT_APPLICABLE, "the suite has no trace for it"));
    }

    /**
     * Runs every trace that applies. The result does not depend on the number of threads.
     *
     * @param progress is sent a line after each trace
     */
    public static Conformance check(
            Subject subject, KnownFindings known, long seed, int threads, Consumer<String> progress) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        AtomicBoolean hung = new AtomicBoolean();
        try {
            List<CompletableFuture<SuiteRun>> pending = new ArrayList<>();
            for (SuiteTrace entry : SuiteTrace.all()) {
                pending.add(CompletableFuture.supplyAsync(
                        () -> {
                            SuiteRun run = new SuiteRun(entry, subject);
                            if (hung.get()) {
                                return run.giveUp();
                            }
                            if (run.run(known, seed).findings.stream().anyMatch(Workers::isHang)) {
                                hung.set(true);
                            }
                            return run;
                        },
                        pool));
            }
            List<SuiteRun> runs = new ArrayList<>();
            for (CompletableFuture<SuiteRun> run : pending) {
                runs.add(run.join());
                progress.accept(runs.size() + " of " + pending.size() + " traces");
            }
            return new Conformance(runs, known);
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdownNow();
        }
    }

    /** The findings and the counts of all traces. */
    public Report report() {
        return report;
    }

    /** Every rule, in the order of the specification. */
    public List<RuleResult> rules() {
        return rules;
    }
}
