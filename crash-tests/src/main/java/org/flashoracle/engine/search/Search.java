package org.flashoracle.engine.search;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.Sightings;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.engine.shrink.Cause;
import org.flashoracle.engine.shrink.KnownCauses;
import org.flashoracle.trace.KnownFindings;
import org.jspecify.annotations.Nullable;

/** What every kind of search shares: batches of numbered trials on several threads or a cluster, their sum, and the shrinking. */
public final class Search {
    /** One numbered piece of a search. What it yields depends on its number alone. */
    public interface Trial {
        Optional<Counterexample> run(WorkerContext context, long number);
    }

    /** Trials that plain data describes, so that any machine can run them. */
    public interface Batch extends Trial, Serializable {}

    /** Whether and where the target hung, from the mildest. */
    enum Hang {
        NONE,
        IN_ADAPTER,
        /** Its thread cannot be taken back. */
        IN_PROCESS
    }

    /** Says how far a batch is. */
    public interface Caption {
        String of(long trialsDone, long crashStates);

        static Caption ofTraces(long traces) {
            return (done, states) ->
                    String.format(Locale.ROOT, "%,d of %,d traces, %,d crash states", done, traces, states);
        }
    }

    public final TestSubject subject;
    public final SearchTotals totals = new SearchTotals();

    /** Stands around every trial that runs on this machine. */
    public UnaryOperator<Trial> around = UnaryOperator.identity();

    /** Whether the user wants the results so far. */
    public BooleanSupplier interrupted = () -> false;

    public final Findings findings;

    private final int threads;
    final KnownFindings known;
    final Consumer<String> progress;
    private final KnownCauses knownCauses;
    private final @Nullable RemoteWorkers cluster;
    private long trialsBefore;
    private Hang hang = Hang.NONE;
    private boolean endsAtFirstFinding;
    private boolean byRule;
    private final AtomicInteger hangsToBear = new AtomicInteger();

    public Search(
            TestSubject subject,
            int threads,
            KnownFindings known,
            Consumer<String> progress,
            @Nullable RemoteWorkers cluster) {
        this.subject = subject;
        this.threads = threads;
        this.known = known;
        this.progress = progress;
        this.cluster = cluster;
        this.knownCauses = new KnownCauses(known);
        this.findings = new Findings(this);
    }

    /** Has it report one finding for each rule and not for each cause, for a check that asks about rules. */
    public Search byRule() {
        byRule = true;
        return this;
    }

    /** Has it go on past so many hangs of an adapter on this machine, though each costs a wait. */
    public void bearHangs(int count) {
        hangsToBear.set(count);
    }

    /** The random numbers of one trial, which depend on nothing but the seed and its number. */
    public static SplittableRandom randomFor(long seed, long trial) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + trial);
    }

    /** Whether the target hung, which ends a search. */
    public boolean hung() {
        return hang != Hang.NONE;
    }

    Hang hang() {
        return hang;
    }

    public boolean hasCluster() {
        return cluster != null;
    }

    /** Runs trials 0 to {@code count - 1} on this machine. Their findings rank after those of earlier batches. */
    public void run(long count, Trial trial, Caption caption) {
        runHere(next(Shard.WHOLE, count), trial, caption);
    }

    /** Runs a shard's part of trials 0 to {@code total - 1}, on the cluster if there is one. */
    public void run(Shard shard, long total, Batch batch, Caption caption) {
        TrialSpan span = next(shard, total);
        if (cluster == null) {
            runHere(span, batch, caption);
            return;
        }
        long size = Dispatcher.unitSize(span.size());
        dispatch(span, size, unit -> batch, (result, unit) -> {}, caption, () -> true);
    }

    /** Runs each as one trial on the cluster, and returns what it met; null for one that failed or was not wanted. */
    public @Nullable Serializable[] runEach(List<? extends Batch> trials, Caption caption, BooleanSupplier wanted) {
        @Nullable Serializable[] met = new Serializable[trials.size()];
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
    public void awaitCluster(BooleanSupplier wanted) {
        if (cluster != null) {
            Batch nothing = (context, number) -> Optional.empty();
            dispatch(
                    new TrialSpan(0, Shard.WHOLE, 0, 1),
                    1,
                    unit -> nothing,
                    (result, unit) -> {},
                    (done, states) -> "waiting for the cluster",
                    wanted);
        }
    }

    /** Whether any of these trials has a finding. Nothing of them is counted or reported. */
    public boolean findsAny(long total, Batch batch, Caption caption) {
        Search aside = new Search(subject, threads, known, progress, cluster);
        aside.endsAtFirstFinding = true;
        aside.run(Shard.WHOLE, total, batch, caption);
        return !aside.totals.findings().isEmpty();
    }

    void runHere(TrialSpan span, Trial trial, Caption caption) {
        long statesBefore = totals.coverage().crashStates();
        AtomicBoolean adapterHung = new AtomicBoolean();
        Workers workers = workersFor(span.size());
        Optional<Counterexample> stuck = workers.run(
                span.size(),
                (context, n) -> {
                    context.known = known;
                    context.causes = knownCauses;
                    Optional<Counterexample> found = around.apply(trial).run(context, span.trial(n));
                    totals.add(
                            context.takeCoverage(),
                            Stream.concat(found.stream(), context.furtherFailures.stream())
                                    .map(failure -> sighted(failure, span.rank(n)))
                                    .toList());
                    context.furtherFailures.clear();
                    if (context.hung && hangsToBear.getAndDecrement() > 0) {
                        context.hung = false;
                    } else if (found.isPresent() && (context.hung || endsAtFirstFinding)) {
                        adapterHung.compareAndSet(false, context.hung);
                        workers.stop();
                    }
                },
                (done, states) -> {
                    progress.accept(caption.of(done, statesBefore + states));
                    findings.show();
                });
        totals.add(span.rank(span.size()), new CoverageCounts(), stuck);
        note(stuck.isPresent() ? Hang.IN_PROCESS : adapterHung.get() ? Hang.IN_ADAPTER : Hang.NONE);
    }

    Workers workersFor(long jobs) {
        Workers workers = new Workers(subject, (int) Math.max(1, Math.min(threads, jobs)));
        workers.interrupted = interrupted;
        return workers;
    }

    private Counterexample sighted(Counterexample failure, long trial) {
        Sightings itself = failure.sightings().inTrial(trial);
        return failure.standingFor(
                byRule ? itself : itself.in(Cause.of(subject, failure).sign()));
    }

    private void dispatch(
            TrialSpan span,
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
                            totals.add(
                                    result.coverage(),
                                    result.findings().stream()
                                            .map(Counterexample.Portable::counterexample)
                                            .toList());
                            note(result.hang());
                            listener.accept(result, unit);
                            done.addAndGet(span.part(unit * unitSize, unitSize).size());
                        },
                        () -> {
                            progress.accept(
                                    caption.of(done.get(), totals.coverage().crashStates()));
                            findings.show();
                            return wanted.getAsBoolean()
                                    && !hung()
                                    && (!endsAtFirstFinding || totals.findings().isEmpty());
                        });
    }

    /** One more number is set aside, for a hang. */
    private TrialSpan next(Shard shard, long total) {
        TrialSpan span = new TrialSpan(trialsBefore, shard, 0, shard.share(total));
        trialsBefore += total + 1;
        return span;
    }

    void note(Hang met) {
        hang = met.compareTo(hang) > 0 ? met : hang;
    }

    /** The report with the findings as they were found. */
    CheckResult unshrunk() {
        return new CheckResult(totals.coverage(), totals.findings());
    }

    /** The report with the findings shrunk, the shortest first. */
    public CheckResult shrunk() {
        return byRule ? findings.byRule() : shrunk(() -> false, () -> false);
    }

    /**
     * The same against a clock.
     *
     * @param hurried whether only the findings themselves are still to be shrunk, and no hang
     */
    public CheckResult shrunk(BooleanSupplier hurried, BooleanSupplier stopped) {
        return findings.byCause(hurried, stopped);
    }
}
