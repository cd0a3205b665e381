package org.flashoracle.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Flash;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Holds a {@link Subject} to the model. Results depend on the seed, and never on the number of threads.
 *
 * <pre>{@code
 * Subject subject = Subject.of(new MyTarget(), Map.of("chip", "tiny"), Map.of());
 * Report report = new Checker(subject).check(seed, 100, 40);
 * }</pre>
 */
public final class Checker {
    private static final int TEARS_PER_WRITE = 2;
    private static final int RECUT_ONE_IN = 60;
    private static final int CARRY_ON_ONE_IN = 50;

    private final Subject subject;
    private boolean cutting;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<String> progress = line -> {};
    private KnownFindings known = KnownFindings.NONE;
    private List<Start> starts = List.of(Start.FRESH, Start.AGED, Start.FULL, Start.AGED);

    public Checker(Subject subject) {
        this.subject = subject;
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

    /** Starts every generated trace from one state, and not from each in turn. */
    public Checker startingFrom(Start start) {
        if (start != Start.FRESH && !(subject.hasDevice() && SetUp.canAge(subject.geometry()))) {
            throw new BadInputException("only a chip of up to 64 MiB can start " + start);
        }
        starts = List.of(start);
        return this;
    }

    /** The states that generated traces start from. */
    public List<Start> starts() {
        return starts.stream().distinct().toList();
    }

    /** Runs random traces of {@code operations} each after their set-up, with a cut in every program and erase. */
    public Report check(long seed, long runs, int operations) {
        return search(runs, "traces", (bench, number) -> {
            SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + number);
            Start start = starts.get((int) (number % starts.size()));
            Trace trace = subject.label(Generator.generate(subject, start, operations, random.nextLong()));
            return sweep(
                    bench,
                    trace,
                    new Sweep(trace.setUp(), TEARS_PER_WRITE, RECUT_ONE_IN, CARRY_ON_ONE_IN, random.nextLong()));
        });
    }

    /** Runs one trace, with every class of tear in every program and erase after its set-up. */
    public Report check(Trace trace, long seed) {
        Sweep sweep = new Sweep(trace.setUp(), Sweep.EVERY_TEAR, RECUT_ONE_IN, CARRY_ON_ONE_IN, seed);
        return search(1, "traces", (bench, number) -> sweep(bench, subject.label(trace), sweep));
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
        AtomicReference<@Nullable Flash> chip = new AtomicReference<>();
        Harvest harvest = new Harvest();
        gather(harvest, 1, "traces", (bench, number) -> {
            try {
                chip.set(Run.complete(bench, Detour.around(bench, subject.label(trace)), Sweep.NONE));
                return Optional.empty();
            } catch (Failure failure) {
                chip.set(failure.chip);
                return Detour.excusesEnd(bench, failure)
                        ? Optional.empty()
                        : Optional.of(Finding.of(failure, bench.trace, subject));
            }
        });
        Optional.ofNullable(chip.get()).ifPresent(chipLeft);
        return new Report(harvest.coverage(), harvest.findings());
    }

    /** One numbered piece of a search. */
    interface Trial {
        Optional<Finding> run(Bench bench, long number);
    }

    static Optional<Finding> attempt(Bench bench, Trace trace, Sweep sweep) {
        try {
            Run.complete(bench, Detour.around(bench, trace), sweep);
            return Optional.empty();
        } catch (Failure failure) {
            return Detour.excusesEnd(bench, failure)
                    ? Optional.empty()
                    : Optional.of(Finding.of(failure, trace, bench.subject));
        }
    }

    /** A rule that breaks without any cut makes the simpler finding, so the trace runs as written first. */
    private Optional<Finding> sweep(Bench bench, Trace trace, Sweep sweep) {
        Optional<Finding> uncut = attempt(bench, trace, Sweep.NONE);
        if (uncut.isPresent() || !cutting) {
            return uncut;
        }
        bench.takeCoverage();
        return attempt(bench, trace, sweep);
    }

    private Report search(long count, String what, Trial trial) {
        Harvest harvest = new Harvest();
        boolean hung = !gather(harvest, count, what, trial);
        return new Report(harvest.coverage(), hung ? harvest.findings() : shrink(harvest.findings()));
    }

    /** Returns false if the target hung. */
    private boolean gather(Harvest harvest, long count, String what, Trial trial) {
        Workers workers = new Workers(subject, (int) Math.max(1, Math.min(threads, count)));
        Optional<Finding> hang = workers.run(
                count,
                (bench, number) -> {
                    bench.known = known;
                    Optional<Finding> found = trial.run(bench, number);
                    harvest.add(number, bench.takeCoverage(), found);
                    if (bench.hung && found.isPresent()) {
                        workers.stop();
                    }
                },
                (done, states) -> progress.accept(
                        String.format(Locale.ROOT, "%,d of %,d %s, %,d crash states", done, count, what, states)));
        harvest.add(count, new Coverage(), hang);
        return hang.isEmpty();
    }

    /** The shortest comes first. If the target hangs on a candidate, the findings stay as small as they are by then. */
    private List<Finding> shrink(List<Finding> findings) {
        @Nullable Shrinker[] shrinkers = new Shrinker[findings.size()];
        new Workers(subject, threads)
                .run(
                        findings.size(),
                        (bench, number) -> {
                            bench.known = known;
                            Shrinker shrinker = new Shrinker(bench, findings.get((int) number));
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
        return shrunk;
    }
}
