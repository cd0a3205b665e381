package org.flashoracle.check;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.engine.search.Search;
import org.flashoracle.engine.shrink.Shrinker;

/**
 * Runs one of the checker's searches, with its usual settings, up to its first finding. Time is the CPU time of the
 * threads that search, which take turns, so a busy machine does not shorten a hunt.
 */
public final class Hunter {
    /** The default of {@code check --ops}. */
    private static final int OPERATIONS = 40;

    private static final int DEPTH = 2;

    /** A way to search. */
    public enum Tool {
        CHECK,
        EXPLORE,
        FUZZ;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The first finding, not shrunk, and what the search had spent by then or by its end. */
    public record Chase(Optional<Finding> finding, long crashStates, double seconds) {}

    /** Unwinds a search that has found something or is out of time. */
    private static final class Over extends RuntimeException {
        Over() {
            super(null, null, false, false);
        }
    }

    private final long limit;
    private Optional<Finding> finding = Optional.empty();
    private long crashStates;
    private long nanos;

    private Hunter(Duration limit) {
        this.limit = limit.toNanos();
    }

    public static Chase chase(Subject subject, Tool tool, long seed, Duration limit) {
        return new Hunter(limit).run(new Checker(subject).threads(1), tool, seed);
    }

    /** What the checker would report in place of this finding. */
    public static Finding shrink(Subject subject, Finding finding) {
        return new Finding(new Shrinker(
                        new WorkerContext(subject.engine), finding.counterexample, Shrinker.Effort.FULL, () -> false)
                .shrink());
    }

    private Chase run(Checker checker, Tool tool, long seed) {
        checker.around(trial -> (context, number) -> timed(trial, context, number));
        long began = cpuTime();
        try {
            Report report = switch (tool) {
                case CHECK -> checker.check(seed, Integer.MAX_VALUE, OPERATIONS);
                case EXPLORE -> checker.explore(DEPTH, false, seed).report();
                case FUZZ -> checker.fuzzer().run(seed, Duration.ofDays(365));
            };
            // A hang is found by the thread that watches, outside any trial.
            finding = report.findings().stream().findFirst();
        } catch (Over over) {
            // The fields say why.
        }
        nanos += cpuTime() - began;
        return new Chase(nanos <= limit ? finding : Optional.empty(), crashStates, nanos / 1e9);
    }

    private Optional<Counterexample> timed(Search.Trial trial, WorkerContext context, long number) {
        long began = cpuTime();
        long statesBefore = context.crashStates.get();
        Optional<Counterexample> found = trial.run(context, number);
        finding = found.map(Finding::new);
        crashStates += context.crashStates.get() - statesBefore;
        nanos += cpuTime() - began;
        if (finding.isPresent() || nanos > limit) {
            throw new Over();
        }
        return found;
    }

    private static long cpuTime() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
