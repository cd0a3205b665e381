package org.flashoracle.check;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.conform.PromiseSurvey;
import org.flashoracle.engine.generate.SetUp;
import org.flashoracle.engine.generate.StartState;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.search.RemoteWorkers;
import org.flashoracle.engine.search.Search;
import org.flashoracle.engine.search.Shard;
import org.flashoracle.engine.search.SingleTrace;
import org.flashoracle.engine.search.explore.Explorer;
import org.flashoracle.engine.search.fuzz.GuidedSearch;
import org.flashoracle.engine.search.random.RandomTraces;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Flash;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Holds a {@link Subject} to the model. Results depend on the seed, and never on the number of threads or machines.
 *
 * <pre>{@code
 * Subject subject = Subject.of(new MyTarget(), Map.of("chip", "tiny"), Map.of());
 * Report report = new Checker(subject).check(seed, 100, 40);
 * }</pre>
 */
public final class Checker {
    /** The deepest exploration whose sequences can be numbered. Each level takes some forty times as long. */
    public static final int MAX_DEPTH = 8;

    private final TestSubject subject;
    private boolean cutting;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<String> progress = line -> {};
    private Shard shard = Shard.WHOLE;
    private UnaryOperator<Search.Trial> around = UnaryOperator.identity();
    private @Nullable RemoteWorkers cluster;
    private Consumer<List<Finding>> findingsSoFar = findings -> {};
    private KnownFindings known = KnownFindings.NONE;
    private List<Start> starts = List.of(Start.FRESH, Start.AGED, Start.FULL, Start.AGED);

    /** With all cores, no known findings, and cuts wherever the subject has a device. */
    public Checker(Subject subject) {
        this.subject = subject.engine;
        this.cutting = subject.hasDevice();
        if (!subject.hasDevice() || !SetUp.canAge(subject.geometry())) {
            starts = List.of(Start.FRESH);
        }
    }

    /** Sets how many threads to use; by default one for each core. */
    public Checker threads(int count) {
        if (count < 1 || count > 1024) {
            throw new BadInputException("the threads must be from 1 to 1024, not " + count);
        }
        threads = count;
        return this;
    }

    /** Has a line about the work so far sent to {@code listener} a few times a second. */
    public Checker progress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    /**
     * Has all the findings so far sent to {@code listener} whenever they change, so that it can save them. Each is first
     * sent as it was met. Later lists have it shrunk, or have another that stands for it.
     */
    public Checker findingsSoFar(Consumer<List<Finding>> listener) {
        findingsSoFar = listener;
        return this;
    }

    /** Has these findings counted in {@link Coverage#known} and not reported. The check goes on past them. */
    public Checker known(KnownFindings findings) {
        known = findings;
        return this;
    }

    /** Has {@code check} judge the semantics alone, with no cuts but those that a trace spells out. */
    public Checker withoutCuts() {
        cutting = false;
        return this;
    }

    /**
     * Does only part {@code index}, from 1, of {@code count}. The counts of the parts of a check or an exploration add
     * up to those of the whole, unless the target hangs. Findings of the parts with one {@link Finding#cause} are one finding of the whole.
     */
    public Checker shard(int index, int count) {
        shard = new Shard(index, count);
        return this;
    }

    /**
     * Has the traces of a random check, an exploration or a fuzzer run on other machines, with the same results. The
     * target must be an adapter or a registered service. Single traces and the shrinking still run here.
     */
    public Checker on(Cluster machines) {
        cluster = new ClusterWorkers(machines);
        return this;
    }

    /** Starts every generated trace from one state, and not from each in turn. */
    public Checker startingFrom(Start start) {
        if (start != Start.FRESH && !(subject.hasDevice() && SetUp.canAge(subject.geometry()))) {
            throw new BadInputException("only a chip of up to 64 MiB can start " + start);
        }
        starts = List.of(start);
        return this;
    }

    /** Wraps every trial of a search. The hunt for seeded bugs times them so, and stops at the first finding. */
    Checker around(UnaryOperator<Search.Trial> wrapper) {
        around = wrapper;
        return this;
    }

    /** The states that generated traces start from. */
    public List<Start> starts() {
        return starts.stream().distinct().toList();
    }

    /** Runs random traces of {@code operations} each after their set-up, with a cut in every program and erase. */
    public Report check(long seed, long runs, int operations) {
        Search search = newSearch();
        search.run(
                shard,
                runs,
                new RandomTraces(seed, startStates(), operations, cutting),
                Search.Caption.ofTraces(shard.share(runs)));
        return new Report(search.shrunk());
    }

    /** Runs one trace, with every class of tear in every program and erase after its set-up. */
    public Report check(Trace trace, long seed) {
        return new Report(SingleTrace.check(newSearch(), shard.share(1), trace, seed, cutting));
    }

    /**
     * Runs every sequence of up to {@code depth} operations of a fixed alphabet. Each program and erase is cut with
     * every class of tear, and then each of the recovery from that.
     *
     * @param everyPair whether the second cut takes every class of tear too, and not only that of the first
     * @param seed picks the bits and bytes within each class of tear
     */
    public Exploration explore(int depth, boolean everyPair, long seed) {
        if (depth < 1 || depth > MAX_DEPTH) {
            throw new BadInputException("the depth must be from 1 to " + MAX_DEPTH + ", not " + depth);
        }
        CutPlan.Recut recut = everyPair ? CutPlan.Recut.CHOSEN : CutPlan.Recut.ALIKE;
        return new Exploration(new Explorer(newSearch(), shard, recut, seed).explore(depth));
    }

    /**
     * Holds the target to each contract in turn, whichever it declares: with the conformance traces about cuts, and then
     * with random traces as {@link #check(long, long, int)} runs them. It is not split into shards or sent to a cluster.
     */
    public Promises promises(long seed, long runs, int operations) {
        RandomTraces random = new RandomTraces(seed, startStates(), operations, cutting);
        return new Promises(
                new PromiseSurvey(subject, each -> new Search(each, threads, known, progress, null), random, runs, seed)
                        .run());
    }

    /** A guided search, ready to run. */
    public Fuzzer fuzzer() {
        return new Fuzzer(new GuidedSearch(newSearch(), startStates(), shard));
    }

    /** Runs one trace as written. A finding is not shrunk. */
    public Report replay(Trace trace) {
        return replay(trace, chip -> {});
    }

    /**
     * The same, and hands over the chip that is left: the crash image if the last step that ran was cut, otherwise the
     * volume as it failed or was unmounted.
     */
    public Report replay(Trace trace, Consumer<Flash> chipLeft) {
        return new Report(SingleTrace.replay(newSearch(), trace, chipLeft));
    }

    private List<StartState> startStates() {
        return starts.stream().map(start -> StartState.valueOf(start.name())).toList();
    }

    private Search newSearch() {
        Search search = new Search(subject, threads, known, progress, cluster);
        search.around = around;
        search.findings.listener = findings ->
                findingsSoFar.accept(findings.stream().map(Finding::new).toList());
        return search;
    }
}
