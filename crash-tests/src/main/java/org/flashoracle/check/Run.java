package org.flashoracle.check;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.flashoracle.check.Cutter.Stretch;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.model.Crash;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * The one runner: takes a target through steps, with the cuts that they spell out and those of a {@link Sweep}. Every
 * method throws {@link Failure} when a rule is broken.
 */
final class Run implements AutoCloseable {
    /** With media faults, one trace in this many has pages decay, each step with a chance of one in twenty. */
    private static final int DECAYING_TRACES = 4;

    private static final int STEPS_PER_DECAY = 20;

    private final Bench bench;
    private final Aftermath aftermath;
    private final Cutter cutter;
    private Machine machine;
    /** The volume is next seen whole after this many steps. */
    private long nextLook;

    private boolean justRecovered;
    private boolean over;
    private @Nullable Outage captured;
    /** What the last step's cuts left, if it had any. */
    private @Nullable Chip crashImage;

    private Run(Bench bench, Machine machine, Cutter cutter) {
        this.bench = bench;
        this.aftermath = new Aftermath(bench);
        this.machine = machine;
        this.cutter = cutter;
    }

    /** A run on the blank chip that a trace describes. The caller supplies the steps. */
    static Run start(Bench bench, Trace trace, Sweep sweep) {
        bench.turnTo(trace);
        Machine machine = new Machine(bench, bench.subject.newChip(trace.header()), History.EMPTY, false);
        bench.listener.started(machine);
        return new Run(bench, machine, new Cutter(bench, sweep, trace.steps()));
    }

    /** Runs a whole trace, and returns the chip that it leaves. */
    static Chip complete(Bench bench, Trace trace, Sweep sweep) {
        try (Run run = start(bench, trace, sweep)) {
            bench.coverage.traces++;
            int factoryBad = run.machine.rig.chip.badBlocks();
            trace.steps().forEach(run::step);
            Chip chip = run.finish();
            bench.coverage.failedBlocks += chip.badBlocks() - factoryBad;
            ImageDamage.judge(bench, chip, run.machine.history(), trace.header());
            return chip;
        }
    }

    /** Goes on from a crash state that has been judged, with these steps as written. */
    static void resume(Bench bench, Outage outage, List<Step> steps) {
        try (Run run = new Run(bench, new Aftermath(bench).powerUp(outage), new Cutter(bench, Sweep.NONE, steps))) {
            run.guarded(() -> run.reboot(outage));
            steps.forEach(run::step);
            run.finish();
        }
    }

    Machine machine() {
        return machine;
    }

    void step(Step step) {
        guarded(() -> {
            if (!machine.isMounted() && !(step.op() instanceof Op.Format)) {
                formatFirst();
            }
            machine.advance(machine.history().then(step));
            crashImage = null;
            if (!machine.takes(step.op())) {
                bench.coverage.skipped++;
                return;
            }
            perform(step);
        });
    }

    /** Judges the volume once more, unmounts it, and returns the chip; or the crash image, if the last step was cut. */
    Chip finish() {
        guarded(() -> {
            if (machine.isMounted()) {
                machine.inspect();
                machine.fsck();
                machine.checkEraseCounts();
                machine.unmount();
            }
        });
        return crashImage != null ? crashImage : machine.rig.chip;
    }

    @Override
    public void close() {
        machine.close();
    }

    /** A trace without steps replays nothing, so a finding in the format that every trace implies spells it out. */
    private void formatFirst() {
        try {
            machine.formatAndMount();
        } catch (Broken broken) {
            throw new Failure(broken.violation, machine.history().then(Step.of(new Op.Format())), machine.rig.chip);
        }
    }

    private void perform(Step step) {
        Stretch stretch = new Stretch(machine.history(), new Interruption(machine, step.op()), justRecovered);
        boolean sweeping = cutter.covers(machine.history());
        Chip before = decaysNow() ? machine.rig.chip.snapshot() : null;
        justRecovered = false;
        Rig.Watcher written =
                step.cuts().isEmpty() ? null : capture(stretch, step.cuts().get(0));
        machine.rig.watcher =
                both(sweeping ? cutter.watch(stretch) : cutter.watchFailures(stretch, machine.rig), written);
        machine.rig.begin();
        Optional<Result> result = untilCut(() -> machine.perform(step.op()));
        machine.rig.watcher = null;
        bench.coverage.countOperation(step.op());
        cutter.rethrow();
        if (result.isEmpty()) {
            followCuts(step.cuts());
            return;
        }
        bench.coverage.refused += result.get() instanceof Result.Failed ? 1 : 0;
        bench.listener.performed(step.op(), result.get(), machine);
        if (!step.cuts().isEmpty()) {
            captured = onReturn(stretch);
            followCuts(step.cuts());
            return;
        }
        if (sweeping && (machine.rig.writes() > 0 || changes(step.op(), result.get()))) {
            cutter.judge(onReturn(stretch));
        }
        if (before != null && leavesNewChunk(step.op(), result.get())) {
            machine.decayed |= machine.rig.chip.decay(before);
        }
        lookIfDue(step.op());
    }

    /** What a target does after the write that was torn never happened, so neither its answer nor its faults count. */
    private <T> Optional<T> untilCut(Supplier<T> work) {
        captured = null;
        try {
            T value = work.get();
            return captured == null ? Optional.of(value) : Optional.empty();
        } catch (Broken | Machine.Excused e) {
            if (captured == null) {
                cutter.rethrow();
                throw e;
            }
            return Optional.empty();
        }
    }

    private Rig.Watcher capture(Stretch stretch, Cut cut) {
        return (site, tearer) -> {
            if (site.number() == cut.write()) {
                captured = stretch.outage(tearer.tear(cut.tear(), cut.seed()).image(), cut, site);
            }
        };
    }

    private Outage onReturn(Stretch stretch) {
        Crash crash = machine.excusing().crash(null, machine.rig.now);
        Outage.Allowed allowed = new Outage.Allowed(crash, false, machine.decayed);
        return new Stretch(stretch.history(), () -> allowed, stretch.recovering())
                .outage(machine.rig.chip.snapshot(), Cut.ON_RETURN, null);
    }

    /** Judges the captured crash state, and that of each further cut, and carries on from the last. */
    private void followCuts(List<Cut> cuts) {
        Outage outage = Objects.requireNonNull(captured);
        for (Cut cut : cuts.subList(1, cuts.size())) {
            aftermath.judge(outage, null);
            Outage from = outage;
            Stretch recovery = Stretch.recoveryFrom(from);
            switchTo(aftermath.powerUp(from));
            untilCut(() -> aftermath.recover(machine, from, capture(recovery, cut)));
            outage = captured != null ? captured : recovery.outage(machine.rig.chip.snapshot(), cut, null);
        }
        aftermath.judge(outage, null);
        switchTo(aftermath.powerUp(outage));
        crashImage = outage.image();
        reboot(outage);
    }

    private void reboot(Outage outage) {
        aftermath.recover(machine, outage, null);
        aftermath.see(machine, outage);
        justRecovered = true;
        nextLook = 0;
    }

    private void switchTo(Machine next) {
        machine.close();
        machine = next;
    }

    /** A large volume is seen less often, so that a long trace takes time in proportion to its length. */
    private void lookIfDue(Op op) {
        int done = machine.history().length;
        if (done >= bench.trace.setUp() && (done >= nextLook || op instanceof Op.Remount || op instanceof Op.Format)) {
            machine.inspect()
                    .ifPresent(
                            tree -> nextLook = done + 1 + tree.entries().size() / 2 + (Observer.fileBytes(tree) >> 16));
        }
    }

    private boolean decaysNow() {
        if (!bench.subject.faults().includes(Faults.MEDIA) || machine.history().length <= bench.trace.setUp()) {
            return false;
        }
        long seed = Subject.seedOf(bench.trace.header());
        return Math.floorMod(seed, DECAYING_TRACES) == DECAYING_TRACES - 1
                && new SplittableRandom(seed + machine.history().length).nextInt(STEPS_PER_DECAY) == 0;
    }

    private void guarded(Runnable work) {
        try {
            if (!over) {
                work.run();
            }
        } catch (Broken broken) {
            throw new Failure(broken.violation, machine.history(), machine.rig.chip);
        } catch (Machine.Excused excused) {
            over = true;
        }
    }

    private static Rig.@Nullable Watcher both(Rig.@Nullable Watcher first, Rig.@Nullable Watcher second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return (site, tearer) -> {
            first.before(site, tearer);
            second.before(site, tearer);
        };
    }

    /** A target that wrote nothing for such an operation may have forgotten to. */
    private static boolean changes(Op op, Result result) {
        return result instanceof Result.Done
                ? !(op instanceof Op.Open || op instanceof Op.Idle)
                : op instanceof Op.Write && result instanceof Result.Count;
    }

    private boolean leavesNewChunk(Op op, Result result) {
        return (op instanceof Op.Create || op instanceof Op.Write || op instanceof Op.Unlink)
                && changes(op, result)
                && machine.rig.writes() > 0;
    }
}
