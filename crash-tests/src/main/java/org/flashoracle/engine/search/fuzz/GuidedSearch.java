package org.flashoracle.engine.search.fuzz;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiFunction;
import org.flashoracle.adapter.ExecutedCode;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.generate.Candidate;
import org.flashoracle.engine.generate.Candidate.Kind;
import org.flashoracle.engine.generate.StartState;
import org.flashoracle.engine.search.Search;
import org.flashoracle.engine.search.Shard;
import org.flashoracle.engine.shrink.Cause;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;

/**
 * A search guided by what is new to it. It works in rounds: candidates are run, those that met something seldom cut
 * are run again to be cut there, and what failed is shrunk. The corpus changes only between these stages, so the seed
 * and the corpus decide every trace. The clock decides only how many are run.
 */
public final class GuidedSearch {
    private static final int ROUND = 64;
    private static final int MOST_CONTINUED = 12;

    /** Shrinking may go on for this long after the time is over. */
    private static final long GRACE_NANOS = 5_000_000_000L;

    /** Only the first hang in each kind of request takes the whole timeout. */
    private static final int HANGS_BORNE = 40;

    /** Shrinking gets this many calls into the target to begin with, and more for each operation and crash state. */
    private static final long FIRST_SHRINKING_CALLS = 200_000;

    private static final int SHRINKING_CALLS_PER_CRASH_STATE = 5;

    private final Search search;
    private final List<StartState> starts;
    private final Shard shard;
    private final TrialRunner runner;
    private final Attention attention = new Attention();
    private final ExecutedCode executed = new ExecutedCode();
    private final Set<Integer> configurations = new HashSet<>();
    /** Traces that end with a cut whose recovery was unusual. The next round goes on from them. */
    private final List<Trace> toContinue = new ArrayList<>();

    private List<String> varied = List.of();
    private Corpus corpus = new Corpus(null);
    private boolean damages = true;
    private long mostRuns = Long.MAX_VALUE;
    private long deadline;
    private long runs;
    private long shrinkingCalls;
    private long storms;
    private long nearWrap;
    private volatile boolean stopped;

    public GuidedSearch(Search search, List<StartState> starts, Shard shard) {
        this.search = search;
        this.starts = starts;
        this.shard = shard;
        search.interrupted = () -> stopped;
        this.runner = new TrialRunner(search, () -> !isOver(0) && !search.hung());
    }

    /** Resumes from the traces in this folder, and adds to them. */
    public void corpus(Path directory) {
        corpus = new Corpus(directory);
    }

    public void withoutDamage() {
        damages = false;
    }

    /** Ends after this many candidates, if the time has not ended it before. */
    public void atMost(long traces) {
        mostRuns = traces;
    }

    /** From any thread: has {@link #run} return what it has so far, without shrinking any further. */
    public void stop() {
        stopped = true;
    }

    /** A search runs once. */
    public CheckResult run(long seed, Duration time) {
        search.awaitCluster(() -> !stopped);
        search.bearHangs(HANGS_BORNE);
        deadline = System.nanoTime() + Math.min(time.toMillis(), Long.MAX_VALUE / 4_000_000) * 1_000_000;
        Variants variants = new Variants(
                search.subject, Search.randomFor(seed, shard.trial(0)).nextLong());
        varied = variants.names();
        Breeder breeder = new Breeder(search.subject, variants, corpus, starts, damages);
        List<Path> stored = corpus.stored();
        for (int from = 0; from < stored.size() && goesOn(); from += ROUND) {
            List<Path> files = stored.subList(from, Math.min(stored.size(), from + ROUND));
            round(files.size(), seed, breeder, (i, random) -> breeder.stored(read(files.get(i))));
        }
        while (goesOn()) {
            long first = runs;
            List<Trace> cut = List.copyOf(toContinue);
            round(
                    ROUND,
                    seed,
                    breeder,
                    (i, random) -> first + i == 0
                            ? breeder.first(random)
                            : i < cut.size() ? breeder.after(cut.get(i), random) : breeder.next(first / ROUND, random));
        }
        return search.shrunk(() -> isOver(GRACE_NANOS / 2), () -> isOver(GRACE_NANOS));
    }

    public int corpusSize() {
        return corpus.admitted();
    }

    public int combinations() {
        return corpus.combinations();
    }

    public int edges() {
        return corpus.edges();
    }

    public ExecutedCode executed() {
        return executed;
    }

    public List<String> varied() {
        return varied;
    }

    public int configurations() {
        return configurations.size();
    }

    public long storms() {
        return storms;
    }

    public long nearWrap() {
        return nearWrap;
    }

    private void round(int size, long seed, Breeder breeder, BiFunction<Integer, SplittableRandom, Candidate> breed) {
        long first = runs;
        int count = (int) Math.min(size, mostRuns - runs);
        AtomicReferenceArray<Candidate> candidates = new AtomicReferenceArray<>(count);
        @Nullable
        Encounters[] met = runner.run(
                count,
                i -> {
                    SplittableRandom random = Search.randomFor(seed, shard.trial(first + i));
                    candidates.set(i, breed.apply(i, random));
                    return FuzzTrial.of(candidates.get(i), search.subject.hasDevice(), random.nextLong());
                },
                caption());
        runs += count;
        toContinue.clear();
        SplittableRandom random = Search.randomFor(seed, shard.trial(first)).split();
        List<FuzzTrial> cutting = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Encounters its = met[i];
            if (its != null) {
                count(candidates.get(i), breeder);
                learn(candidates.get(i), its, random).ifPresent(cutting::add);
            }
        }
        cutWhatIsNew(cutting, random);
        shrink(breeder);
    }

    private void count(Candidate candidate, Breeder breeder) {
        Trace trace = candidate.trace();
        Map<String, String> settings = new HashMap<>(trace.settings());
        settings.keySet().removeAll(breeder.wrapSettings(trace).keySet());
        storms += candidate.kind() == Kind.STORM ? 1 : 0;
        nearWrap += settings.size() < trace.settings().size() ? 1 : 0;
        configurations.add(Objects.hash(
                new TreeMap<>(settings).toString(),
                trace.header().get("chip"),
                trace.header().get("policy")));
    }

    /** A storm makes a slow parent, and a damaged image is the end of its trace. */
    private Optional<FuzzTrial> learn(Candidate candidate, Encounters met, SplittableRandom random) {
        if (candidate.kind() == Kind.STORM || candidate.kind() == Kind.DAMAGED) {
            executed.add(met.executed());
            return Optional.empty();
        }
        keep(candidate.trace(), met, candidate.kind() == Kind.STORED, random);
        SortedSet<Integer> steps = attention.stepsToCut(met, random).headSet(candidate.firstNew());
        return steps.isEmpty() || candidate.kind() == Kind.STORED
                ? Optional.empty()
                : Optional.of(FuzzTrial.cutting(candidate.trace(), steps, random.nextLong()));
    }

    private void cutWhatIsNew(List<FuzzTrial> trials, SplittableRandom random) {
        @Nullable Encounters[] met = runner.run(trials.size(), trials::get, caption());
        for (int i = 0; i < met.length; i++) {
            Encounters its = met[i];
            if (its != null) {
                keep(trials.get(i).trace().trace(), its, false, random);
            }
        }
    }

    private void keep(Trace trace, Encounters met, boolean stored, SplittableRandom random) {
        executed.add(met.executed());
        corpus.offer(trace, met, stored);
        if (toContinue.size() < MOST_CONTINUED) {
            attention
                    .recoveryToFollow(met, random)
                    .ifPresent(place -> toContinue.add(Heads.cutAt(trace, place.step(), place.cuts())));
        }
    }

    private void shrink(Breeder breeder) {
        CoverageCounts done = search.totals.coverage();
        long allowed = FIRST_SHRINKING_CALLS + done.operations() + SHRINKING_CALLS_PER_CRASH_STATE * done.crashStates();
        shrinkingCalls +=
                search.findings.shrinkFor(goesOn() ? allowed - shrinkingCalls : 0, () -> isOver(GRACE_NANOS / 2));
        breeder.avoided = search.findings.causes().stream()
                .filter(Cause::liesInOneOperation)
                .map(Cause::blamed)
                .distinct()
                .toList();
    }

    private Search.Caption caption() {
        String sofar =
                String.format(Locale.ROOT, "%,d in the corpus, %d found", corpus.admitted(), search.findings.count());
        return (done, states) -> String.format(
                Locale.ROOT,
                "%d s left, %,d crash states, %s",
                Math.max(0, deadline - System.nanoTime()) / 1_000_000_000,
                states,
                sofar);
    }

    private static Trace read(Path file) {
        try {
            return TraceText.read(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean goesOn() {
        return !isOver(0) && !search.hung() && runs < mostRuns;
    }

    private boolean isOver(long grace) {
        return stopped || System.nanoTime() - deadline - grace >= 0;
    }
}
