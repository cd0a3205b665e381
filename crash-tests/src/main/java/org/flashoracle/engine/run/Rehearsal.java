package org.flashoracle.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.trace.Step;

/**
 * The steps since the last cut, run once more on a chip of their own, with the volume read between them.
 *
 * <p>Reading can change a volume: a close may flush, and an open may finish a recovery. So the run whose writes are cut
 * is never read before its end, and what goes wrong without any cut is found here. A rehearsal is never cut.
 */
final class Rehearsal {
    private final WorkerContext context;
    private final Supplier<PowerCycle> start;
    private final int stepsBefore;
    private final List<Step> steps = new ArrayList<>();

    /** @param start gives a power cycle like the one that the steps began in */
    Rehearsal(WorkerContext context, int stepsBefore, Supplier<PowerCycle> start) {
        this.context = context;
        this.stepsBefore = stepsBefore;
        this.start = start;
    }

    /** A step has returned, and was not cut. */
    void add(Step step) {
        steps.add(step);
    }

    /**
     * Runs the steps, once. It counts nothing, and no listener hears of it.
     *
     * @param lastWasRead whether the run itself has read the volume after the last of them, so that it takes an
     *     earlier reading to make a rehearsal differ from it
     * @throws RunFailure if a rule breaks
     */
    void run(boolean lastWasRead) {
        List<Step> taken = List.copyOf(steps);
        steps.clear();
        int unread = taken.size() - (lastWasRead ? 1 : 0);
        if (unread <= 0
                || stepsBefore + unread < context.trace.setUp()
                || !context.rehearses
                || context.judgesOnlyEnd
                || context.hung) {
            return;
        }
        CoverageCounts counted = context.takeCoverage();
        WorkerContext.Listener listener = context.listener;
        context.listener = WorkerContext.DEAF;
        try {
            TraceRunner.looking(context, start.get(), taken);
        } catch (RunFailure failure) {
            throw failure.seenFrom(stepsBefore);
        } finally {
            context.coverage = counted;
            context.listener = listener;
        }
    }
}
