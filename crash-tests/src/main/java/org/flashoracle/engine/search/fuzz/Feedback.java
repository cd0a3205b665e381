package org.flashoracle.engine.search.fuzz;

import org.flashoracle.adapter.EdgeLog;
import org.flashoracle.engine.CutPhase;
import org.flashoracle.engine.device.WatchedFlash;
import org.flashoracle.engine.device.WriteSite;
import org.flashoracle.engine.generate.TraceMutator;
import org.flashoracle.engine.run.CrashState;
import org.flashoracle.engine.run.PowerCycle;
import org.flashoracle.engine.search.Novelty;
import org.flashoracle.spec.Host.Activity;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Listens to a run for its {@link Encounters}. Besides the edges of the target's code, if it reports any, they are
 * combinations that are seen from outside. Amounts count by their order of magnitude.
 */
final class Feedback implements Novelty {

    /** If this many cuts in a row each fall in a write, recovery never ends. */
    private static final int RELENTLESS_CUTS = TraceMutator.SQUALL_CUTS;

    private final PlaceLog log;
    private final EdgeLog edges;
    private @Nullable Encounters met;
    private boolean relentless;

    private int previous;
    private int beforeThat;
    private int cutsThatFell;

    Feedback(Trace trace) {
        this.log = new PlaceLog(trace);
        this.edges = new EdgeLog(edge -> log.add(Encounters.FIRST_EDGE + hash(edge)));
    }

    /** The trace has run to its end as it is written. */
    void finish() {
        met = new Encounters(log.places(), relentless, edges.executed());
    }

    @Override
    public @Nullable Encounters met() {
        return met;
    }

    @Override
    public EdgeLog edgeLog() {
        return edges;
    }

    @Override
    public void performing(Op op, PowerCycle cycle) {
        log.enter(cycle.history());
    }

    @Override
    public void mounting(CrashState state, PowerCycle cycle) {
        log.enter(cycle.history());
    }

    @Override
    public void looking(PowerCycle cycle) {
        log.enter(cycle.history());
    }

    @Override
    public void performed(Op op, Result result, PowerCycle cycle) {
        WatchedFlash flash = cycle.flash;
        int outcome =
                result instanceof Result.Failed failed ? failed.errno().name().hashCode() : shortfall(op, result);
        int kind = op.getClass().getSimpleName().hashCode() * 31 + outcome;
        int work = (flash.didWriteFor(Activity.COLLECTION) ? 1 : 0) + (flash.didWriteFor(Activity.LEVELLING) ? 2 : 0);
        int free = Math.min(4, magnitude(cycle.oracle.freeUnits()));
        note(1, kind, work, magnitude(flash.writes()), magnitude(flash.erases()));
        note(2, kind, work, free, Math.min(2, cycle.oracle.handles().size()));
        note(3, kind, work, magnitude(flash.peakSpread), flash.chip.badBlocks());
        if (flash.writes() > 0) {
            note(4, kind, previous, work > 0 ? 1 : beforeThat, shape(op, cycle));
            beforeThat = previous;
            previous = kind;
        }
        log.leave(cycle.history(), flash.writes() > 0);
    }

    @Override
    public void recovered(CrashState state, int recoveryWrites) {
        int phases = 0;
        for (CutPhase phase : state.phases()) {
            phases = phases * 31 + phase.name().hashCode();
        }
        int page = state.site() == null ? -2 : Math.min(2, state.site().page());
        note(5, phases, state.tear().name().hashCode(), page, magnitude(recoveryWrites));
        note(
                6,
                phases,
                magnitude(state.history().cuts),
                magnitude(state.history().cutsInLastStep()),
                state.image().badBlocks());
        WriteSite site = state.site();
        cutsThatFell = site == null ? 0 : state.history().cutsInLastStep() == 1 ? 1 : cutsThatFell + 1;
        if (site != null && cutsThatFell == RELENTLESS_CUTS && state.history().cutsInLastStep() == RELENTLESS_CUTS) {
            relentless = true;
            note(7, site.number(), page, state.tear().name().hashCode(), recoveryWrites);
        }
    }

    private void note(int... parts) {
        log.add(hash(parts));
    }

    private static int hash(int... parts) {
        long hash = 0;
        for (int part : parts) {
            hash = (hash + part + 1) * 0x9E3779B97F4A7C15L;
        }
        return (int) (hash >>> (Long.SIZE - Encounters.BITS_OF_A_KIND));
    }

    /** Whether a change of contents begins or ends on a boundary. */
    private static int shape(Op op, PowerCycle cycle) {
        int page = cycle.flash.geometry().pageSize();
        if (op instanceof Op.Write write) {
            return (write.offset() % page == 0 ? 1 : 0) + ((write.offset() + write.length()) % page == 0 ? 2 : 0);
        }
        return op instanceof Op.Truncate truncate && truncate.size() % page == 0 ? 1 : 0;
    }

    private static int shortfall(Op op, Result result) {
        return op instanceof Op.Write write && result instanceof Result.Count count && count.value() < write.length()
                ? 1
                : 0;
    }

    private static int magnitude(long amount) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, amount));
    }
}
