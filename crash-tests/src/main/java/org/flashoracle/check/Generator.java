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
    /** Enough for every block's erase count to outgrow a byte. */
    private static final int LAPS_OF_A_VETERAN = 260;

    private static final int VETERAN_ONE_IN = 20;
    private static final int LARGEST_VETERAN = 64 << 10;
    private static final int NEAR_WRAP_ONE_IN = 4;

    private Generator() {}

    static Trace generate(Subject subject, Start start, int operations, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Geometry geometry = subject.geometry();
        Script script = new Script(subject.capabilities());
        OpMaker maker = new OpMaker(script, geometry, random);
        if (start != Start.FRESH) {
            SetUp.age(script, geometry, laps(subject, random));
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
        Map<String, String> settings =
                random.nextInt(NEAR_WRAP_ONE_IN) == 0 ? subject.target().settingsNearWrap() : Map.of();
        return new Trace(chipLines(subject, random), settings, script.steps, setUp);
    }

    /** A generated trace with its subject in the header. The subject's own settings win over those of the trace. */
    static Trace label(Subject subject, Trace trace) {
        return subject.withDefaults(trace.settings()).label(trace);
    }

    /** How many times the chip is written over. */
    private static double laps(Subject subject, SplittableRandom random) {
        Geometry geometry = subject.geometry();
        if (geometry.pages() > 4096) {
            return 1;
        }
        if (geometry.dataBytes() <= LARGEST_VETERAN && !subject.isAdapter() && random.nextInt(VETERAN_ONE_IN) == 0) {
            return LAPS_OF_A_VETERAN;
        }
        // Only two blocks may fail, and long ageing would use both up where no cut falls.
        boolean briefly = subject.faults().includes(Faults.MEDIA) && random.nextBoolean();
        return briefly ? random.nextDouble(0.3, 0.8) : random.nextDouble(0.7, 4);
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
