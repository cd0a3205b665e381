package org.flashoracle.check;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.flashoracle.trace.Trace;

/** The trials of {@link Checker#check(long, long, int)}: each makes its trace from the seed and its number. */
record RandomTraces(long seed, List<Start> starts, int operations, boolean cutting) implements Search.Batch {
    private static final int TEARS_PER_WRITE = 3;

    @Override
    public Optional<Finding> run(Bench bench, long number) {
        Subject subject = bench.base;
        SplittableRandom random = Checker.randomFor(seed, number);
        Start start = starts.get((int) (number % starts.size()));
        Trace trace = Generator.label(subject, Generator.generate(subject, start, operations, random.nextLong()));
        return Checker.sweep(bench, trace, TEARS_PER_WRITE, random.nextLong(), cutting);
    }
}
