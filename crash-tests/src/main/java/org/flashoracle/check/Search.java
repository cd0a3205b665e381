package org.flashoracle.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.flashoracle.trace.KnownFindings;
import org.jspecify.annotations.Nullable;

/** What every kind of search shares: batches of numbered trials on several threads, their sum, and the shrinking. */
final class Search {
    /** One numbered piece of a search. What it yields depends on its number alone. */
    interface Trial {
        Optional<Finding> run(Bench bench, long number);
    }

    /** Says how far a batch is. */
    interface Caption {
        String of(long trialsDone, long crashStates);
    }

    final Subject subject;
    final Harvest harvest = new Harvest();

    private final int threads;
    private final KnownFindings known;
    private final Consumer<String> progress;
    private long trialsBefore;
    private boolean hung;
    private boolean abandoned;

    Search(Subject subject, int threads, KnownFindings known, Consumer<String> progress) {
        this.subject = subject;
        this.threads = threads;
        this.known = known;
        this.progress = progress;
    }

    /** Whether the target hung, which ends a search. */
    boolean hung() {
        return hung;
    }

    /** Runs trials 0 to {@code count - 1}. Their findings rank after those of earlier batches. */
    void run(long count, Trial trial, Caption caption) {
        long first = trialsBefore;
        long statesBefore = harvest.coverage().crashStates();
        AtomicBoolean adapterHung = new AtomicBoolean();
        Workers workers = new Workers(subject, (int) Math.max(1, Math.min(threads, count)));
        Optional<Finding> hang = workers.run(
                count,
                (bench, number) -> {
                    bench.known = known;
                    Optional<Finding> found = trial.run(bench, number);
                    harvest.add(first + number, bench.takeCoverage(), found);
                    if (bench.hung && found.isPresent()) {
                        adapterHung.set(true);
                        workers.stop();
                    }
                },
                (done, states) -> progress.accept(caption.of(done, statesBefore + states)));
        harvest.add(first + count, new Coverage(), hang);
        trialsBefore += count + 1;
        abandoned |= hang.isPresent();
        hung |= abandoned || adapterHung.get();
    }

    /** The report with the findings as they were found. */
    Report unshrunk() {
        return new Report(harvest.coverage(), harvest.findings());
    }

    /**
     * The report with the findings shrunk, the shortest first. A thread that hangs cannot be taken back, so then they
     * stay as small as they are.
     */
    Report shrunk() {
        return shrunk(() -> false);
    }

    /** The same, but shrinking ends early once {@code stopped} is true. */
    Report shrunk(BooleanSupplier stopped) {
        List<Finding> findings = harvest.findings();
        if (abandoned || findings.isEmpty()) {
            return unshrunk();
        }
        @Nullable Shrinker[] shrinkers = new Shrinker[findings.size()];
        new Workers(subject, Math.min(threads, findings.size()))
                .run(
                        findings.size(),
                        (bench, number) -> {
                            bench.known = known;
                            Shrinker shrinker = new Shrinker(bench, findings.get((int) number), stopped);
                            shrinkers[(int) number] = shrinker;
                            shrinker.shrink();
                        },
                        (done, states) ->
                                progress.accept("shrinking finding " + (done + 1) + " of " + findings.size()));
        List<Finding> shrunk = new ArrayList<>();
        for (int i = 0; i < shrinkers.length; i++) {
            Shrinker shrinker = shrinkers[i];
            shrunk.add(shrinker == null ? findings.get(i) : shrinker.best().insteadOf(findings.get(i)));
        }
        shrunk.sort(Comparator.comparingInt(finding -> finding.trace().steps().size()));
        return new Report(harvest.coverage(), shrunk);
    }
}
