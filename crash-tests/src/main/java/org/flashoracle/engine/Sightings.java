package org.flashoracle.engine;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The failures that one finding stands for.
 *
 * @param group what they have in common, and those of no other finding of the same totals
 * @param causes of those among them whose cause was worked out, as entries for a list of known findings
 * @param trial the place in its search of the finding's own trace
 */
public record Sightings(String group, int count, List<String> kinds, List<String> causes, long trial)
        implements Serializable {
    public Sightings and(Sightings other) {
        return new Sightings(group, count + other.count, union(kinds, other.kinds), union(causes, other.causes), trial);
    }

    public Sightings in(String otherGroup) {
        return new Sightings(otherGroup, count, kinds, causes, trial);
    }

    public Sightings inTrial(long number) {
        return new Sightings(group, count, kinds, causes, number);
    }

    public Sightings causedBy(List<String> entries) {
        return new Sightings(group, count, kinds, entries, trial);
    }

    static List<String> union(List<String> some, List<String> others) {
        return Stream.concat(some.stream(), others.stream()).distinct().sorted().toList();
    }
}
