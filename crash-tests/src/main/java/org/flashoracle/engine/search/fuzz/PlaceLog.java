package org.flashoracle.engine.search.fuzz;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.flashoracle.engine.run.StepHistory;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Trace;

/** Notes where in a trace each feature is met first. */
final class PlaceLog {
    private record Spot(int step, List<Cut> cuts) {}

    /** How many cuts the trace spells out before each step. */
    private final int[] cutsBefore;

    private final Set<Integer> seen = new HashSet<>();
    private final Map<Spot, IntStream.Builder> features = new LinkedHashMap<>();
    private final BitSet wrote = new BitSet();
    private final List<Integer> unplaced = new ArrayList<>();
    private StepHistory where = StepHistory.EMPTY;

    PlaceLog(Trace trace) {
        cutsBefore = new int[trace.steps().size() + 1];
        for (int i = 0; i < trace.steps().size(); i++) {
            cutsBefore[i + 1] = cutsBefore[i] + trace.steps().get(i).cuts().size();
        }
    }

    void add(int feature) {
        if (seen.add(feature)) {
            unplaced.add(feature);
        }
    }

    /** Work begins at the end of this history. */
    void enter(StepHistory history) {
        leave(where, false);
        where = history;
    }

    /** What has been added since the last place was met at the end of this history. */
    void leave(StepHistory history, boolean madeWrites) {
        int step = Math.max(0, history.length - 1);
        // A crash state that went on with further steps has left the trace, and no step of that names its place.
        boolean onTrace = history.cuts - history.cutsInLastStep() == cutsBefore[step];
        if (onTrace && madeWrites && history.cutsInLastStep() == 0) {
            wrote.set(step);
        }
        if (onTrace && !unplaced.isEmpty()) {
            unplaced.forEach(
                    features.computeIfAbsent(new Spot(step, history.lastCuts()), spot -> IntStream.builder())::add);
        } else {
            unplaced.forEach(seen::remove);
        }
        unplaced.clear();
    }

    List<Encounters.Place> places() {
        leave(where, false);
        List<Encounters.Place> places = new ArrayList<>();
        features.forEach((spot, its) -> places.add(new Encounters.Place(
                spot.step, spot.cuts, wrote.get(spot.step), its.build().toArray())));
        return places;
    }
}
