package org.flashoracle.trace;

import java.util.List;
import java.util.Map;

/**
 * Operations to run on a freshly formatted chip, with every {@code repeat} written out.
 *
 * @param header the header lines but {@code version} and {@code set}, by their first word
 * @param settings the target's settings, from the {@code set} lines
 * @param setUp how many of the first steps only prepare the chip: a search puts no cuts of its own into them
 */
public record Trace(Map<String, String> header, Map<String, String> settings, List<Step> steps, int setUp) {
    public Trace {
        header = Map.copyOf(header);
        settings = Map.copyOf(settings);
        steps = List.copyOf(steps);
    }
}
