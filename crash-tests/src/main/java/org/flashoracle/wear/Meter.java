package org.flashoracle.wear;

import java.util.List;
import java.util.stream.IntStream;
import org.flashoracle.check.Session;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Counters;

/** Reads a session's chip, counting from the moment at which the meter was made. */
final class Meter {
    private final Session session;
    private final Chip chip;
    private final Counters start;
    private final long startCopies;
    private final int[] startCounts;

    Meter(Session session) {
        this.session = session;
        this.chip = session.chip();
        this.start = chip.counters();
        this.startCopies = session.copies();
        this.startCounts = blocks().map(chip::eraseCount).toArray();
    }

    Sample sample(long userPages) {
        Counters now = chip.counters();
        int[] counts = blocks().filter(chip::isGood).map(chip::eraseCount).toArray();
        double mean = IntStream.of(counts).average().orElse(0);
        double variance = IntStream.of(counts)
                .mapToDouble(count -> (count - mean) * (count - mean))
                .average()
                .orElse(0);
        return new Sample(
                userPages,
                now.programs() - start.programs(),
                session.copies() - startCopies,
                now.erases() - start.erases(),
                blocks().map(this::erases).max().orElse(0),
                chip.eraseSpread(),
                Math.sqrt(variance));
    }

    List<Integer> erasesByBlock() {
        return blocks().mapToObj(this::erases).toList();
    }

    private int erases(int block) {
        return chip.eraseCount(block) - startCounts[block];
    }

    private IntStream blocks() {
        return IntStream.range(0, chip.geometry().blocks());
    }
}
