package org.flashoracle.engine.search.fuzz;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flashoracle.adapter.AdapterException;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.search.Search;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.trace.Trace;

/** The configurations that a search tries: the user's own, and that with settings and a chip drawn from what the target declares. */
final class Variants {
    /** An adapter needs processes of its own for each, so a round draws from only this many, and the next keeps half of them. */
    private static final int AT_A_TIME = 20;

    private static final int MOST_DRAWS = 20;
    private static final int BASE_ONE_IN = 5;

    private final TestSubject base;
    private final SortedMap<String, List<String>> settings;
    private final List<Geometry> chips;
    private final long seed;
    private final NavigableMap<Long, TestSubject> drawn = new TreeMap<>();

    Variants(TestSubject base, long seed) {
        this.base = base;
        this.settings = base.settingsToVary();
        this.chips = base.chipsToVary();
        this.seed = seed;
    }

    /** What is varied, by name. */
    List<String> names() {
        return Stream.concat(chips.isEmpty() ? Stream.empty() : Stream.of("chip"), settings.keySet().stream())
                .toList();
    }

    synchronized TestSubject any(long round, SplittableRandom random) {
        if (names().isEmpty() || random.nextInt(BASE_ONE_IN) == 0) {
            return base;
        }
        long first = round * AT_A_TIME / 2;
        drawn.headMap(first).clear();
        return drawn.computeIfAbsent(first + random.nextInt(AT_A_TIME), this::draw);
    }

    /** The one in which a stored trace was made, as far as this search may vary. Empty if its chip is none of ours. */
    Optional<TestSubject> of(Trace trace) {
        Map<String, String> own = new HashMap<>(trace.settings());
        Optional.ofNullable(trace.header().get("policy")).ifPresent(policy -> own.put("policy", policy));
        own.keySet().retainAll(settings.keySet());
        Optional<Geometry> chip =
                Optional.ofNullable(trace.header().get("chip")).map(Geometry::parse);
        return accepted(own, chip.filter(chips::contains))
                .or(() -> Optional.of(base))
                .filter(variant -> variant.geometry().equals(chip.orElse(base.geometry())));
    }

    private TestSubject draw(long number) {
        SplittableRandom random = Search.randomFor(seed, number);
        for (int i = 0; i < MOST_DRAWS; i++) {
            Map<String, String> values = new HashMap<>();
            settings.forEach((key, options) -> values.put(key, options.get(random.nextInt(options.size()))));
            int chip = random.nextInt(chips.size() + 1);
            Optional<TestSubject> variant =
                    accepted(values, chips.stream().skip(chip).findFirst());
            if (variant.isPresent()) {
                return variant.get();
            }
        }
        return base;
    }

    private Optional<TestSubject> accepted(Map<String, String> values, Optional<Geometry> chip) {
        try {
            return Optional.of(base.varied(values, chip));
        } catch (BadInputException refused) {
            return Optional.empty();
        } catch (AdapterException e) {
            throw new BadInputException(
                    "with " + new TreeMap<>(values)
                            + chip.map(shape -> " on " + shape).orElse("") + ", " + e.getMessage(),
                    e);
        }
    }
}
