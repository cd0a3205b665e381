package org.flashoracle.engine.record;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.flashoracle.adapter.CallStack;
import org.flashoracle.adapter.Witness;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.record.RunRecord.ChipMap;
import org.flashoracle.engine.record.RunRecord.Role;
import org.flashoracle.engine.run.CrashState;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.PowerCycle;
import org.flashoracle.engine.run.RunFailure;
import org.flashoracle.engine.run.TraceRunner;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.engine.search.Workers;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.model.Contrast;
import org.flashoracle.model.Crash;
import org.flashoracle.model.Oracle;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.spec.Tree;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;

/**
 * Listens to one run, and makes its {@link RunRecord}. A crash state is mounted to be judged, and again for the
 * run to go on from it. Only the latest of these mounts is kept, so the checker's own work shows only if it failed.
 */
public final class Recorder implements WorkerContext.Listener {
    private final Trace trace;
    private final Timeline timeline;
    private final ChipSurvey survey;
    private final Witness witness = new Witness();

    /** The stages since the last step began or the last cut fell. */
    private final List<StageLog> recent = new ArrayList<>();

    private @Nullable PowerCycle cycle;
    private @Nullable StageLog open;
    private @Nullable Supplier<Contrast> trees;
    private @Nullable CrashState state;
    private @Nullable Supplier<ChipMap> mapAtCut;
    private CallStack atCut = CallStack.UNKNOWN;
    private int step;

    private Recorder(Trace trace) {
        this.trace = trace;
        this.timeline = new Timeline(trace.steps());
        this.survey = new ChipSurvey(trace.header());
    }

    /**
     * Runs a trace as written.
     *
     * @return nothing if the target hangs
     */
    public static Optional<RunRecord> record(TestSubject subject, Trace trace) {
        requirePresent(subject);
        AtomicReference<@Nullable RunRecord> made = new AtomicReference<>();
        new Workers(subject, 1)
                .run(
                        1,
                        (context, number) -> made.set(record(context, subject.label(trace))),
                        (done, states) -> requirePresent(subject));
        return Optional.ofNullable(made.get());
    }

    private static void requirePresent(TestSubject subject) {
        if (Witness.isGone(subject.target())) {
            throw new IllegalStateException("the adapter has been ended");
        }
    }

    private static RunRecord record(WorkerContext context, Trace trace) {
        Recorder recorder = new Recorder(trace);
        context.listener = recorder;
        try {
            Chip chip = TraceRunner.complete(context, trace, CutPlan.NONE);
            return recorder.finish(context, Optional.empty(), chip);
        } catch (RunFailure failure) {
            if (failure.looksAfter < context.looksAfter) {
                context.looksAfter = failure.looksAfter;
                return record(context, trace);
            }
            return recorder.finish(context, Optional.of(failure.in(trace, context.subject)), failure.chip);
        }
    }

    @Override
    public Witness witness() {
        return witness;
    }

    @Override
    public void started(PowerCycle first) {
        follow(first);
        if (!trace.steps().isEmpty() && !(trace.steps().get(0).op() instanceof Op.Format)) {
            begin(Role.CHECK, "format and first mount", 0);
        }
    }

    @Override
    public void performing(Op op, PowerCycle on) {
        expect(on.oracle);
        if (on.history().length == step) {
            begin(Role.CHECK, TraceText.line(op), 0);
            return;
        }
        boolean afterCut = state != null;
        keepRecent();
        state = null;
        step = on.history().length;
        begin(Role.OPERATION, TraceText.line(op), plannedCut(0)).recovering = afterCut;
    }

    @Override
    public void performed(Op op, Result result, PowerCycle on) {
        if (open != null) {
            open.answered(result);
        }
        end();
    }

    @Override
    public void mounting(CrashState next, PowerCycle on) {
        end();
        if (state == null || next.history().cuts > state.history().cuts) {
            Crash crash = next.allowed().crash();
            trees = crash == null || next.allowed().inFormat() ? null : () -> Contrast.of(null, crash, null);
            cutFell(next);
        }
        recent.clear();
        follow(on);
        String title = next.allowed().inFormat() ? "recovery from the cut in format" : "mount after the cut";
        begin(Role.RECOVERY, title, plannedCut(next.history().cutsInLastStep())).recovering = true;
    }

    @Override
    public void looking(PowerCycle on) {
        // A power cycle that has just recovered has no oracle of its own until its tree has been accepted.
        if (open == null || open.role != Role.RECOVERY) {
            expect(on.oracle);
        }
        end();
    }

    @Override
    public void comparing(Tree tree, Oracle oracle) {
        trees = () -> Contrast.of(tree, oracle);
    }

    @Override
    public void comparing(Tree tree, Crash crash, @Nullable Crash old) {
        trees = () -> Contrast.of(tree, crash, old);
    }

    private void expect(Oracle oracle) {
        trees = () -> Contrast.of(null, oracle);
    }

    private void cutFell(CrashState next) {
        state = next;
        // Whatever came after the operation or the recovery that was cut never happened.
        StageLog cut = recent.get(0);
        recent.subList(1, recent.size()).clear();
        cut.cut(next.site(), next.tear());
        atCut = next.site() == null ? atCut : cut.atCut;
        keepRecent();
        Chip image = next.image().snapshot();
        survey.cutFell(image, next.site(), next.tear());
        int at = step;
        mapAtCut = () -> survey.map(image, true, at, cut.blocks());
    }

    /** The write in which the trace puts a cut of this step, or 0. */
    private int plannedCut(int index) {
        List<Cut> cuts = trace.steps().get(step - 1).cuts();
        return index < cuts.size() ? cuts.get(index).write() : 0;
    }

    private void follow(PowerCycle next) {
        cycle = next;
        next.flash.tap = site -> {
            StageLog stage = open != null ? open : begin(Role.CHECK, "reading the volume, or unmounting it", 0);
            stage.add(site, next.formatting, next.flash.chip, witness);
        };
    }

    private StageLog begin(Role role, String title, int plannedCut) {
        end();
        StageLog stage = new StageLog(step, role, title, plannedCut);
        recent.add(stage);
        open = stage;
        return stage;
    }

    private void end() {
        if (open != null) {
            open.settle();
        }
        open = null;
    }

    private void keepRecent() {
        end();
        recent.forEach(stage -> timeline.add(stage.done()));
        recent.clear();
    }

    private RunRecord finish(WorkerContext context, Optional<Counterexample> finding, Chip chip) {
        end();
        List<ChipMap> maps = new ArrayList<>();
        int last = cycle == null ? step : cycle.history().length;
        if (context.subject.hasDevice()) {
            if (mapAtCut != null) {
                maps.add(mapAtCut.get());
            }
            boolean damaged =
                    finding.isPresent() && finding.get().violation().rule().equals("IMAGE-1");
            if (state == null || damaged) {
                maps.add(survey.map(
                        chip,
                        false,
                        last,
                        recent.isEmpty() ? new BitSet() : recent.get(0).blocks()));
            }
            trees = damaged ? null : trees;
        }
        keepRecent();
        return new RunRecord(
                finding,
                timeline.passages(last),
                List.copyOf(maps),
                Optional.ofNullable(trees).map(Supplier::get),
                chip,
                atCut,
                witness);
    }
}
