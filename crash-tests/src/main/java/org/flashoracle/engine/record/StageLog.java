package org.flashoracle.engine.record;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.flashoracle.adapter.CallStack;
import org.flashoracle.adapter.Witness;
import org.flashoracle.engine.CutPhase;
import org.flashoracle.engine.device.WriteSite;
import org.flashoracle.engine.record.RunRecord.Role;
import org.flashoracle.engine.record.RunRecord.Stage;
import org.flashoracle.engine.record.RunRecord.Writes;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Result;
import org.flashoracle.trace.Cut;
import org.jspecify.annotations.Nullable;

/** The writes of one stage of a recording. Of very many, it keeps the first, the last and those around the cut. */
final class StageLog {
    private static final int MOST_RUNS = 40;
    private static final int FIRST_RUNS = 8;
    private static final int NEAR_CUT = 8;

    final Role role;
    boolean recovering;

    /** The calls that made the write that is to be cut. */
    CallStack atCut = CallStack.UNKNOWN;

    private final int step;
    private final String title;
    private final int plannedCut;
    private final List<Writes> runs = new ArrayList<>();
    private final BitSet blocks = new BitSet();
    private long programs;
    private long erases;
    private String answer = "";
    private int cutAt;
    private String cut = "";

    /** The latest write. It is announced before it happens, so only the next event can tell whether it failed. */
    private @Nullable Runnable pending;

    /** {@code plannedCut} is the write that is to be cut, or 0. */
    StageLog(int step, Role role, String title, int plannedCut) {
        this.step = step;
        this.role = role;
        this.title = title;
        this.plannedCut = plannedCut;
    }

    void add(WriteSite site, boolean formatting, Chip chip, Witness witness) {
        settle();
        if (site.number() == plannedCut) {
            atCut = witness.atDevice();
        }
        Set<CutPhase> phases = site.phases();
        phases.removeAll(Set.of(CutPhase.PROGRAM, CutPhase.ERASE));
        if (recovering) {
            phases.add(CutPhase.RECOVERY);
        }
        if (formatting) {
            phases.add(CutPhase.FORMAT);
        }
        // A write outside the chip is a finding, and there is no block to ask about it.
        boolean inside = site.block() >= 0 && site.block() < chip.geometry().blocks();
        if (plannedCut == 0 || site.number() <= plannedCut) {
            erases += site.isErase() ? 1 : 0;
            programs += site.isErase() ? 0 : 1;
            if (inside) {
                blocks.set(site.block());
            }
        }
        boolean disk = chip.geometry().kind() == Geometry.Kind.DISK;
        pending = () -> {
            boolean failed = inside && site.number() != plannedCut && !chip.isGood(site.block());
            append(new Writes(site.number(), 1, site.block(), site.page(), List.copyOf(phases), failed), disk);
        };
    }

    void settle() {
        if (pending != null) {
            pending.run();
        }
        pending = null;
    }

    void answered(Result result) {
        if (result instanceof Result.Failed failed) {
            answer = failed.errno().toString();
        } else if (result instanceof Result.Count count) {
            answer = count.value() + (count.value() == 1 ? " byte" : " bytes");
        }
    }

    /** With no site, the power failed once the stage was over. */
    void cut(@Nullable WriteSite site, Tear tear) {
        cutAt = site == null ? Cut.ON_RETURN.write() : site.number();
        cut = site == null ? "just after it returned" : WriteSite.outcome(tear);
        // The target goes on to its end on a chip that was not cut, and what it answers there counts for nothing.
        answer = site == null ? answer : "";
    }

    /** The blocks that were written, up to the cut. */
    BitSet blocks() {
        return blocks;
    }

    Stage done() {
        return new Stage(step, role, title, answer, programs, erases, List.copyOf(runs), cutAt, cut);
    }

    private void append(Writes write, boolean disk) {
        Writes last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (last != null && continues(last, write, disk)) {
            runs.set(
                    runs.size() - 1,
                    new Writes(
                            last.number(), last.count() + 1, last.block(), last.page(), last.phases(), last.failed()));
            return;
        }
        runs.add(write);
        if (runs.size() > MOST_RUNS) {
            int spare = FIRST_RUNS;
            while (isNearCut(runs.get(spare))) {
                spare++;
            }
            runs.remove(spare);
        }
    }

    private boolean isNearCut(Writes run) {
        return plannedCut > 0
                && run.number() - NEAR_CUT <= plannedCut
                && plannedCut < (long) run.number() + run.count() + NEAR_CUT;
    }

    /** The write that is cut stands alone. */
    private boolean continues(Writes run, Writes next, boolean disk) {
        boolean adjacent = disk
                ? next.block() == run.block() + run.count()
                : next.block() == run.block() && next.page() == run.page() + run.count();
        return adjacent
                && run.page() >= 0
                && next.page() >= 0
                && run.number() != plannedCut
                && next.number() != plannedCut
                && run.phases().equals(next.phases())
                && run.failed() == next.failed();
    }
}
