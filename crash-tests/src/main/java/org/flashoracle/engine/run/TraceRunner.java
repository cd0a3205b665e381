package org.flashoracle.engine.run;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.flashoracle.engine.BrokenRule;
import org.flashoracle.engine.device.BlankChip;
import org.flashoracle.engine.device.CrashImages;
import org.flashoracle.engine.device.WatchedFlash;
import org.flashoracle.engine.run.CrashEnumerator.Stretch;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.model.Oracle;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * The one runner: takes a target through steps, with the cuts that they spell out and those of a {@link CutPlan}. It
 * does not read the volume before the end, and leaves that to a {@link Rehearsal}. Every method throws {@link RunFailure} when a rule is broken.
 */
public final class TraceRunner implements AutoCloseable {
    private final WorkerContext context;
    private final CrashEnumerator enumerator;
    private final CrashImages images;
    private PowerCycle cycle;
    private Rehearsal rehearsal;

    /** Only a rehearsal has them, or a run that is to show one. */
    private @Nullable Looks looks;

    private boolean rehearsed;
    private boolean justRecovered;
    private boolean over;
    private @Nullable CrashState captured;
    /** What the last step's cuts left, if it had any. */
    private @Nullable Chip crashImage;

    private TraceRunner(WorkerContext context, PowerCycle cycle, CrashEnumerator enumerator) {
        this.context = context;

        this.images = enumerator.images;
        this.cycle = cycle;
        this.enumerator = enumerator;
        this.rehearsal = new Rehearsal(context, 0, () -> blank(context));
    }

    /** A run on the blank chip that a trace describes. The caller supplies the steps. */
    public static TraceRunner start(WorkerContext context, Trace trace, CutPlan plan) {
        context.turnTo(trace);
        PowerCycle cycle = blank(context);
        context.listener.started(cycle);
        return new TraceRunner(context, cycle, new CrashEnumerator(context, plan, trace.steps()));
    }

    /** Runs a whole trace, and returns the chip that it leaves. */
    public static Chip complete(WorkerContext context, Trace trace, CutPlan plan) {
        return complete(context, trace, plan, false);
    }

    /** @param rehearsed whether the trace has passed its rehearsals before. They do not depend on the plan. */
    static Chip complete(WorkerContext context, Trace trace, CutPlan plan, boolean rehearsed) {
        try (TraceRunner run = start(context, trace, plan)) {
            run.rehearsed = rehearsed;
            context.coverage.traces++;
            int factoryBad = run.cycle.flash.chip.badBlocks();
            run.stepThrough(trace.steps());
            Chip chip = run.finish();
            context.coverage.failedBlocks += chip.badBlocks() - factoryBad;
            ImageDamage.judge(context, chip, run.cycle.history(), trace.header());
            return chip;
        }
    }

    /** Goes on from a crash state that has been judged, with these steps as written. */
    static void resume(WorkerContext context, CrashState state, Oracle recovered, List<Step> steps) {
        try (TraceRunner run = new TraceRunner(
                context, PowerCycle.after(context, state), new CrashEnumerator(context, CutPlan.NONE, steps))) {
            run.guarded(() -> run.reboot(state, recovered));
            steps.forEach(run::step);
            run.finish();
        }
    }

    /** Runs steps that have no cuts, and reads the volume between them. */
    static void looking(WorkerContext context, PowerCycle cycle, List<Step> steps) {
        try (TraceRunner run = new TraceRunner(context, cycle, new CrashEnumerator(context, CutPlan.NONE, steps))) {
            run.looks = new Looks(context.trace.setUp());
            run.stepThrough(steps);
        }
    }

    public PowerCycle cycle() {
        return cycle;
    }

    public void step(Step step) {
        context.requireNotStopped();
        guarded(() -> {
            if (!cycle.isMounted() && !(step.op() instanceof Op.Format)) {
                formatFirst();
            }
            if (cycle.history().length == context.looksAfter) {
                looks = new Looks(context.trace.setUp());
            }
            cycle.advance(step);
            crashImage = null;
            if (cycle.takes(step.op())) {
                perform(step);
            } else {
                skip(step);
            }
            if (step.cuts().isEmpty() && looks == null && !rehearsed) {
                rehearsal.add(step);
            }
        });
    }

    /** Ageing repeats one write, with nothing in between, and an adapter can be sent many of those at once. */
    private void stepThrough(List<Step> steps) {
        int before = cycle.history().length;
        int setUp = Math.min(steps.size(), context.trace.setUp() - before);
        for (int index = 0, end = 0; index < steps.size(); index++) {
            Step step = steps.get(index);
            end = Math.max(end, index);
            while (end < setUp
                    && steps.get(end).op().equals(step.op())
                    && steps.get(end).cuts().isEmpty()
                    && steps.get(end).faults().isEmpty()) {
                end++;
            }
            cycle.flash.repeats = Math.max(0, end - index - 1);
            step(step);
        }
    }

    /** Judges the volume once more, unmounts it, and returns the chip; or the crash image, if the last step was cut. */
    Chip finish() {
        guarded(() -> {
            if (cycle.isMounted()) {
                cycle.inspect();
                cycle.checkEraseCounts();
                cycle.fsck();
                cycle.goFurther(new Op.Remount());
                cycle.unmount();
            }
        });
        cycle.close();
        rehearsal.run(!over);
        return crashImage != null ? crashImage : cycle.flash.chip;
    }

    @Override
    public void close() {
        cycle.close();
    }

    /** A trace without steps replays nothing, so a finding in the format that every trace implies spells it out. */
    private void formatFirst() {
        try {
            cycle.formatAndMount();
        } catch (BrokenRule broken) {
            throw new RunFailure(broken.violation, cycle.history().then(Step.of(new Op.Format())), cycle.flash.chip);
        }
    }

    private static PowerCycle blank(WorkerContext context) {
        return new PowerCycle(context, BlankChip.of(context.subject, context.trace), StepHistory.EMPTY);
    }

    /** The power fails all the same, as it does for an operation that makes no writes. */
    private void skip(Step step) {
        context.coverage.skipped++;
        cycle.faults.endLine();
        if (!step.cuts().isEmpty()) {
            captured = onReturn(justRecovered).atRest(images, step.cuts().get(0));
            followCuts(step.cuts());
        }
    }

    private void perform(Step step) {
        Stretch stretch =
                new Stretch(cycle.flash, cycle.history(), new AllowedAfterCut(cycle, step.op()), justRecovered);
        boolean planned = enumerator.covers(cycle.history());
        Decay decay = new Decay(context, cycle);
        justRecovered = false;
        WatchedFlash.Watcher written =
                step.cuts().isEmpty() ? null : capture(stretch, step.cuts().get(0));
        cycle.flash.watcher = both(planned ? enumerator.watch(stretch) : enumerator.watchFailures(stretch), written);
        cycle.flash.begin();
        Optional<Result> result = untilCut(() -> cycle.perform(step.op()));
        cycle.flash.watcher = null;
        cycle.faults.endLine();
        context.coverage.countOperation(step.op());
        enumerator.rethrow();
        if (result.isEmpty()) {
            followCuts(step.cuts());
            return;
        }
        context.coverage.refused += result.get() instanceof Result.Failed ? 1 : 0;
        context.listener.performed(step.op(), result.get(), cycle);
        if (!step.cuts().isEmpty()) {
            captured = onReturn(stretch.recovering()).atRest(images, step.cuts().get(0));
            followCuts(step.cuts());
            return;
        }
        if (planned && (cycle.flash.writes() > 0 || changes(step.op(), result.get()))) {
            enumerator.cutAtRest(onReturn(stretch.recovering()));
        }
        decay.after(step.op(), result.get());
        if (looks != null) {
            looks.after(step.op(), cycle);
        }
    }

    /** What a target does after the write that was torn never happened, so neither its answer nor its faults count. */
    private <T> Optional<T> untilCut(Supplier<T> work) {
        captured = null;
        try {
            T value = work.get();
            return captured == null ? Optional.of(value) : Optional.empty();
        } catch (BrokenRule | Excuses.NothingToJudge e) {
            if (captured == null) {
                enumerator.rethrow();
                throw e;
            }
            return Optional.empty();
        }
    }

    private WatchedFlash.Watcher capture(Stretch stretch, Cut cut) {
        return (site, chip, write) -> {
            if (site.number() == cut.write()) {
                captured = stretch.state(
                        images.inside(write, chip, cut.tear(), cut.seed()).image(), cut, site);
            }
        };
    }

    private Stretch onReturn(boolean recovering) {
        CrashState.Allowed allowed = CrashState.Allowed.of(cycle.excusing(), null, cycle.flash.now);
        return new Stretch(cycle.flash, cycle.history(), () -> allowed, recovering);
    }

    /** Judges the captured crash state, and that of each further cut, and carries on from the last. */
    private void followCuts(List<Cut> cuts) {
        CrashState state = Objects.requireNonNull(captured);
        cycle.close();
        rehearsal.run(false);
        for (Cut cut : cuts.subList(1, cuts.size())) {
            context.requireNotStopped();
            if (!context.judgesOnlyEnd) {
                RecoveryCheck.judge(context, state, flash -> null);
            }
            CrashState from = state;
            switchTo(PowerCycle.after(context, from));
            Stretch recovery = Stretch.recoveryFrom(from, cycle.flash);
            untilCut(() -> cycle.recover(from, capture(recovery, cut)));
            state = captured != null ? captured : recovery.state(images.atRest(cycle.flash.chip, cut), cut, null);
        }
        Optional<Oracle> recovered = RecoveryCheck.judge(context, state, flash -> null);
        switchTo(PowerCycle.after(context, state));
        crashImage = state.image();
        reboot(state, recovered.orElseThrow(Excuses.NothingToJudge::new));
    }

    private void reboot(CrashState state, Oracle recovered) {
        cycle.resume(state, recovered);
        justRecovered = true;
        rehearsal = new Rehearsal(context, state.history().length, () -> {
            PowerCycle again = PowerCycle.after(context, state);
            again.resume(state, recovered);
            return again;
        });
    }

    private void switchTo(PowerCycle next) {
        cycle.close();
        cycle = next;
    }

    private void guarded(Runnable work) {
        try {
            if (!over) {
                work.run();
            }
        } catch (BrokenRule broken) {
            throw earliest(new RunFailure(broken.violation, cycle.history(), cycle.flash.chip, cycle));
        } catch (RunFailure failure) {
            throw earliest(failure);
        } catch (Excuses.NothingToJudge excused) {
            over = true;
        }
    }

    /** The volume may have gone wrong steps before, unseen. Then the rehearsal throws that failure. */
    private RunFailure earliest(RunFailure failure) {
        cycle.close();
        rehearsal.run(false);
        return failure;
    }

    private static WatchedFlash.@Nullable Watcher both(
            WatchedFlash.@Nullable Watcher first, WatchedFlash.@Nullable Watcher second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return (site, chip, write) -> {
            first.before(site, chip, write);
            second.before(site, chip, write);
        };
    }

    /** A target that wrote nothing for such an operation may have forgotten to. */
    private static boolean changes(Op op, Result result) {
        return result instanceof Result.Done
                ? !(op instanceof Op.Open
                        || op instanceof Op.Opendir
                        || op instanceof Op.Closedir
                        || op instanceof Op.Idle)
                : (op instanceof Op.Write || op instanceof Op.WriteNext) && result instanceof Result.Count;
    }
}
