package org.flashoracle.engine.search.fuzz;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flashoracle.engine.generate.TraceMutator;

/**
 * Decides where cuts are spent. A place is worth as much as its least cut feature: one that has never been cut is
 * likely to be, and the chance falls with each time that it was. So code that seldom runs gets nearly as many cuts as
 * code that always does.
 */
final class Attention {
    private static final int MOST_STEPS_OF_A_TRACE = 6;

    private final char[] timesCut = new char[Encounters.FEATURES];

    /** The operations of a run that are to be cut in each write, by their index. */
    SortedSet<Integer> stepsToCut(Encounters met, SplittableRandom random) {
        return choose(
                        met.places().stream().filter(place -> place.cuts().isEmpty() && place.wrote()),
                        MOST_STEPS_OF_A_TRACE,
                        random)
                .stream()
                .map(Encounters.Place::step)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** A recovery of a run, after which the next operations are to be cut too. */
    Optional<Encounters.Place> recoveryToFollow(Encounters met, SplittableRandom random) {
        return choose(
                        met.places().stream()
                                .filter(place ->
                                        !place.cuts().isEmpty() && place.cuts().size() < TraceMutator.SQUALL_CUTS),
                        1,
                        random)
                .stream()
                .findFirst();
    }

    private List<Encounters.Place> choose(Stream<Encounters.Place> places, int most, SplittableRandom random) {
        List<Encounters.Place> chosen = places.filter(place -> random.nextDouble() < worth(place))
                .sorted(Comparator.comparingDouble(place -> -worth(place)))
                .limit(most)
                .toList();
        for (Encounters.Place place : chosen) {
            for (int feature : place.features()) {
                timesCut[feature] = (char) Math.min(Character.MAX_VALUE, timesCut[feature] + 1);
            }
        }
        return chosen;
    }

    /** There are far more combinations than edges, and each says less. */
    private double worth(Encounters.Place place) {
        double worth = 0;
        for (int feature : place.features()) {
            double times = timesCut[feature];
            worth = Math.max(worth, Encounters.isEdge(feature) ? 4 / (4 + times) : 0.5 / (1 + times * times));
        }
        return worth;
    }
}
