package org.flashoracle.check;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;
import org.flashoracle.trace.KnownFindings;
import org.jspecify.annotations.Nullable;

/** What every kind of search shares: batches of numbered trials on several threads or a cluster, their sum, and the shrinking. */
final class Search {
    /** One numbered piece of a search. What it yields depends on its number alone. */
    interface Trial {
        Optional<Finding> run(Bench bench, long number);
    }

    /** Trials that plain data describes, so that any machine can run them. */
    interface Batch extends Trial, Serializable {}

    /** Whether and where the target hung, from the mildest. */
    enum Hang {
        NONE,
        IN_ADAPTER,
        /** Its thread cannot be taken back. */
        IN_PROCESS
    }

    /** Says how far a batch is. */
    interface Caption {
        String of(long trialsDone, long crashStates);
    }

    final Subject subject;
    final Harvest harvest = new Harvest();

    /** Stands around every trial that runs on this machine. */
    UnaryOperator<Trial> around = UnaryOperator.identity();

    private final int threads;
    private final KnownFindings known;
    private final Consumer<String> progress;
    private final @Nullable Cluster cluster;
    private long trialsBefore;
    private Hang hang = Hang.NONE;
    private boolean endsAtFirstFinding;

    Search(Subject subject, int threads, KnownFindings known, Consumer<String> progress, @Nullable Cluster cluster) {
        this.subject = subject;
        this.threads = threads;
        this.known = known;
        this.progress = progress;
        this.cluster = cluster;
    }

    /** Whether the target hung, which ends a search. */
    boolean hung() {
        return hang != Hang.NONE;
    }

    Hang hang() {
        return hang;
    }

    boolean hasCluster() {
        return cluster != null;
    }

    /** Runs trials 0 to {@code count - 1} on this machine. Their findings rank after those of earlier batches. */
    void run(long count, Trial trial, Caption caption) {
        runHere(next(Shard.WHOLE, count), trial, caption);
    }

    /** Runs a shard's part of trials 0 to {@code total - 1}, on the cluster if there is one. */
    void run(Shard shard, long total, Batch batch, Caption caption) {
        Span span = next(shard, total);
        if (cluster == null) {
            runHere(span, batch, caption);
            return;
        }
        long size = Dispatcher.unitSize(span.size());
        dispatch(span, size, unit -> batch, (result, unit) -> {}, caption, () -> true);
    }

    /** Runs each as one trial on the cluster, and returns what it met; null for one that was no longer wanted. */
    @Nullable
    BitSet[] runEach(List<? extends Batch> trials, Caption caption, BooleanSupplier wanted) {
        @Nullable BitSet[] met = new BitSet[trials.size()];
        dispatch(
                next(Shard.WHOLE, trials.size()),
                1,
                unit -> trials.get((int) unit),
                (result, unit) -> met[(int) unit] = result.met(),
                caption,
                wanted);
        return met;
    }

    /** Waits until the cluster, if there is one, has a machine that can run the subject. */
    void awaitCluster(BooleanSupplier wanted) {
        if (cluster != null) {
            Batch nothing = (bench, number) -> Optional.empty();
            dispatch(
                    new Span(0, Shard.WHOLE, 0, 1),
                    1,
                    unit -> nothing,
                    (result, unit) -> {},
                    (done, states) -> "waiting for the cluster",
                    wanted);
        }
    }

    /** Whether any of these trials has a finding. Nothing of them is counted or reported. */
    boolean findsAny(long total, Batch batch, Caption caption) {
        Search aside = new Search(subject, threads, known, progress, cluster);
        aside.endsAtFirstFinding = true;
        aside.run(Shard.WHOLE, total, batch, caption);
        return !aside.harvest.findings().isEmpty();
    }

    void runHere(Span span, Trial trial, Caption caption) {
        long statesBefore = harvest.coverage().crashStates();
        AtomicBoolean adapterHung = new AtomicBoolean();
        Workers workers = new Workers(subject, (int) Math.max(1, Math.min(threads, span.size())));
        Optional<Finding> stuck = workers.run(
                span.size(),
                (bench, n) -> {
                    bench.known = known;
                    Optional<Finding> found = around.apply(trial).run(bench, span.trial(n));
                    harvest.add(span.rank(n), bench.takeCoverage(), found);
                    if (found.isPresent() && (bench.hung || endsAtFirstFinding)) {
                        adapterHung.compareAndSet(false, bench.hung);
                        workers.stop();
                    }
                },
                (done, states) -> progress.accept(caption.of(done, statesBefore + states)));
        harvest.add(span.rank(span.size()), new Coverage(), stuck);
        note(stuck.isPresent() ? Hang.IN_PROCESS : adapterHung.get() ? Hang.IN_ADAPTER : Hang.NONE);
    }

    private void dispatch(
            Span span,
            long unitSize,
            LongFunction<Batch> batchOfUnit,
            ObjLongConsumer<WorkUnit.Result> listener,
            Caption caption,
            BooleanSupplier wanted) {
        AtomicLong done = new AtomicLong();
        new Dispatcher(Objects.requireNonNull(cluster))
                .run(
                        (span.size() + unitSize - 1) / unitSize,
                        unit -> WorkUnit.of(
                                subject, known, batchOfUnit.apply(unit), span.part(unit * unitSize, unitSize)),
                        (result, unit) -> {
                            harvest.add(
                                    result.coverage(),
                                    result.findings().stream()
                                            .map(Finding.Portable::finding)
                                            .toList());
                            note(result.hang());
                            listener.accept(result, unit);
                            done.addAndGet(span.part(unit * unitSize, unitSize).size());
                        },
                        () -> {
                            progress.accept(
                                    caption.of(done.get(), harvest.coverage().crashStates()));
                            return wanted.getAsBoolean()
                                    && !hung()
                                    && (!endsAtFirstFinding
                                            || harvest.findings().isEmpty());
                        });
    }

    /** One more number is set aside, for a hang. */
    private Span next(Shard shard, long total) {
        Span span = new Span(trialsBefore, shard, 0, shard.share(total));
        trialsBefore += total + 1;
        return span;
    }

    private void note(Hang met) {
        hang = met.compareTo(hang) > 0 ? met : hang;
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
        if (hang == Hang.IN_PROCESS || findings.isEmpty()) {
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
