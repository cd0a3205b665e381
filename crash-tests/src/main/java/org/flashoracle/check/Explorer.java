package org.flashoracle.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/**
 * Runs every sequence over the {@link Alphabet}, shortest first, from each of the {@link Brinks}. Only a sequence's
 * last operation is cut, since its prefixes are sequences too. No states are merged: two that look equal may differ on
 * flash or in the target's memory.
 */
final class Explorer {
    private final Search search;
    private final Subject subject;
    private final Shard shard;
    private final Sweep.Recut recut;
    private final long seed;
    private final Map<String, List<Step>> starts = new LinkedHashMap<>();
    private final List<Op> alphabet = new ArrayList<>();

    Explorer(Search search, Shard shard, Sweep.Recut recut, long seed) {
        this.search = search;
        this.subject = search.subject;
        this.shard = shard;
        this.recut = recut;
        this.seed = seed;
    }

    Exploration explore(int depth) {
        search.run(1, (bench, number) -> prepare(bench), (done, states) -> "preparing the chips");
        List<List<Step>> setUps = List.copyOf(starts.values());
        long perStart = 1;
        for (int length = 1; length <= depth && search.harvest.findings().isEmpty(); length++) {
            int thisLength = length;
            perStart *= alphabet.size();
            long count = shard.share(perStart * setUps.size());
            search.run(
                    count,
                    (bench, n) -> run(bench, setUps, thisLength, shard.trial(n)),
                    (done, states) -> String.format(
                            Locale.ROOT,
                            "depth %d: %,d of %,d sequences, %,d crash states",
                            thisLength,
                            done,
                            count,
                            states));
        }
        Report report = search.shrunk();
        Coverage coverage = report.coverage();
        boolean complete =
                report.passed() && shard.count() == 1 && coverage.known().isEmpty();
        return new Exploration(report, alphabet, List.copyOf(starts.keySet()), coverage.traces(), complete);
    }

    private Optional<Finding> prepare(Bench bench) {
        try {
            starts.putAll(Brinks.find(bench));
        } catch (Failure failure) {
            return Optional.of(Finding.of(failure, bench.trace, subject));
        } finally {
            bench.takeCoverage();
        }
        Script fresh = new Script(subject.capabilities());
        starts.getOrDefault(Brinks.FRESH, List.of()).forEach(fresh::add);
        for (Op op : Alphabet.operations(fresh.unit())) {
            if (subject.capabilities().has(Feature.REFUSES_UNSUPPORTED) || fresh.oracle.covers(op)) {
                alphabet.add(op);
            }
        }
        return Optional.empty();
    }

    private Optional<Finding> run(Bench bench, List<List<Step>> setUps, int length, long number) {
        Trace bare = sequence(setUps, alphabet, length, number);
        Trace trace = subject.label(
                new Trace(Map.of(Subject.SEED, String.valueOf(seed)), Map.of(), bare.steps(), bare.setUp()));
        Sweep sweep = new Sweep(trace.steps().size() - 1, Sweep.EVERY_TEAR, 1, recut, 0, seed * 31 + number);
        return Checker.attempt(bench, trace, subject.hasDevice() ? sweep : Sweep.NONE);
    }

    /** The number's lowest digit picks the start, and the others the operations. */
    static Trace sequence(List<List<Step>> setUps, List<Op> alphabet, int length, long number) {
        List<Step> steps = new ArrayList<>(setUps.get((int) (number % setUps.size())));
        int setUp = steps.size();
        for (long rest = number / setUps.size(); steps.size() < setUp + length; rest /= alphabet.size()) {
            steps.add(Step.of(alphabet.get((int) (rest % alphabet.size()))));
        }
        return new Trace(Map.of(), Map.of(), steps, setUp);
    }
}
