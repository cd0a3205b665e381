package org.flashoracle.engine.search.fuzz;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/** Shortened copies of a trace. */
final class Heads {
    private Heads() {}

    static Trace of(Trace trace, int steps) {
        int length = Math.min(steps, trace.steps().size());
        return new Trace(
                trace.header(), trace.settings(), trace.steps().subList(0, length), Math.min(length, trace.setUp()));
    }

    /** The trace up to a step, with these cuts in that one. */
    static Trace cutAt(Trace trace, int step, List<Cut> cuts) {
        List<Step> steps = new ArrayList<>(trace.steps().subList(0, step));
        steps.add(trace.steps().get(step).withCuts(cuts));
        return new Trace(trace.header(), trace.settings(), steps, Math.min(step, trace.setUp()));
    }
}
