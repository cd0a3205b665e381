package org.flashoracle.check;

import java.util.BitSet;
import org.flashoracle.spec.Host.Activity;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;

/**
 * The combinations that a run meets, as bits of a map of fixed size. All of it is seen from outside the target, so it
 * guides adapters as well. Amounts count by their order of magnitude.
 */
final class Feedback implements Bench.Listener {
    private static final int BITS = 20;

    /** The bit of a run in which {@link #RELENTLESS_CUTS} cuts in a row each fell in a write, so recovery never ended. */
    static final int RELENTLESS = 1 << BITS;

    static final int RELENTLESS_CUTS = 8;

    final BitSet met = new BitSet();

    private int previous;
    private int beforeThat;
    private int cutsThatFell;

    @Override
    public void performed(Op op, Result result, Machine machine) {
        Rig rig = machine.rig;
        int outcome =
                result instanceof Result.Failed failed ? failed.errno().name().hashCode() : shortfall(op, result);
        int kind = op.getClass().getSimpleName().hashCode() * 31 + outcome;
        int work = (rig.didWriteFor(Activity.COLLECTION) ? 1 : 0) + (rig.didWriteFor(Activity.LEVELLING) ? 2 : 0);
        int free = Math.min(4, magnitude(machine.oracle.freeUnits()));
        note(1, kind, work, magnitude(rig.writes()), magnitude(rig.erases()));
        note(2, kind, work, free, Math.min(2, machine.oracle.handles().size()));
        note(3, kind, work, magnitude(rig.peakSpread), rig.chip.badBlocks());
        if (rig.writes() > 0) {
            note(4, kind, previous, work > 0 ? 1 : beforeThat, shape(op, machine));
            beforeThat = previous;
            previous = kind;
        }
    }

    @Override
    public void recovered(Outage outage, int recoveryWrites) {
        int phases = 0;
        for (Phase phase : outage.phases()) {
            phases = phases * 31 + phase.name().hashCode();
        }
        int page = outage.site() == null ? -2 : Math.min(2, outage.site().page());
        note(5, phases, outage.tear().name().hashCode(), page, magnitude(recoveryWrites));
        note(
                6,
                phases,
                magnitude(outage.history().cuts),
                magnitude(outage.history().cutsInLastStep()),
                outage.image().badBlocks());
        Site site = outage.site();
        cutsThatFell = site == null ? 0 : outage.history().cutsInLastStep() == 1 ? 1 : cutsThatFell + 1;
        if (site != null && cutsThatFell == RELENTLESS_CUTS && outage.history().cutsInLastStep() == RELENTLESS_CUTS) {
            met.set(RELENTLESS);
            note(7, site.number(), page, outage.tear().name().hashCode(), recoveryWrites);
        }
    }

    private void note(int... parts) {
        long hash = 0;
        for (int part : parts) {
            hash = (hash + part + 1) * 0x9E3779B97F4A7C15L;
        }
        met.set((int) (hash >>> (Long.SIZE - BITS)));
    }

    /** Whether a change of contents begins or ends on a boundary. */
    private static int shape(Op op, Machine machine) {
        int page = machine.rig.geometry().pageSize();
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
