package org.flashoracle.check;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Trace;

/** Makes a random trace from a seed, out of what the target declares. */
final class Generator {
    private Generator() {}

    static Trace generate(Subject subject, Start start, int operations, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Geometry geometry = subject.geometry();
        Script script = new Script(subject.capabilities());
        OpMaker maker = new OpMaker(script, geometry, random);
        if (start != Start.FRESH) {
            SetUp.age(script, geometry, geometry.pages() > 4096 ? 1 : random.nextDouble(0.7, 4));
            // These leave stale headers, tombstones and truncations about, for the collector to get wrong later.
            maker.add(random.nextInt(12));
        }
        if (start == Start.FULL) {
            SetUp.fill(script, random.nextInt(6), random);
        }
        int setUp = script.steps.size();
        if (start == Start.FRESH && formatIsQuick(geometry) && random.nextInt(4) == 0) {
            script.offer(new Op.Format());
        }
        // An aged chip is there for its data, so it is the others that are formatted over, late in their trace.
        if (start != Start.AGED && formatIsQuick(geometry) && operations > 1 && random.nextInt(6) == 0) {
            maker.add(setUp + operations * 3 / 4 - script.steps.size());
            script.offer(new Op.Format());
        }
        maker.add(setUp + operations - script.steps.size());
        return new Trace(chipLines(subject, random), Map.of(), script.steps, setUp);
    }

    /** Each cut in a format is followed by another format, so the cost grows with the square of the chip. */
    static boolean formatIsQuick(Geometry geometry) {
        return geometry.kind() != Geometry.Kind.NAND || geometry.blocks() <= 64;
    }

    /** The header lines that give each trace a chip of its own. */
    static Map<String, String> chipLines(Subject subject, SplittableRandom random) {
        Geometry geometry = subject.geometry();
        Map<String, String> header = new HashMap<>();
        int most = Math.min(subject.capabilities().badBlocks(), (geometry.blocks() + 49) / 50);
        if (most > 0 && geometry.spareSize() > 0 && random.nextInt(3) == 0) {
            header.put(
                    Subject.BAD_BLOCKS,
                    random.ints(1 + random.nextInt(most), 1, geometry.blocks())
                            .sorted()
                            .distinct()
                            .mapToObj(String::valueOf)
                            .collect(Collectors.joining(",")));
        }
        if (subject.faults().includes(Faults.MEDIA)) {
            header.put(Subject.SEED, String.valueOf(random.nextInt(1_000_000_000)));
            if (random.nextInt(8) == 0) {
                header.put(Subject.ENDURANCE, String.valueOf(2 + random.nextInt(8)));
            }
        }
        return header;
    }
}
