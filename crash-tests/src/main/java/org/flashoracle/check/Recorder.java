package org.flashoracle.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.flashoracle.check.Recording.ChipMap;
import org.flashoracle.check.Recording.Role;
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
 * Listens to one run, and makes its {@link Recording}. A crash state is mounted once to be judged, and again for the
 * run to go on from it. Only the latest of these mounts is kept, so the checker's own work shows only if it failed.
 */
final class Recorder implements Bench.Listener {
    private final Trace trace;
    private final Timeline timeline;
    private final ChipSurvey survey;

    /** The stages since the last step began or the last cut fell. */
    private final List<StageLog> recent = new ArrayList<>();

    private @Nullable Machine machine;
    private @Nullable StageLog open;
    private @Nullable Supplier<Contrast> trees;
    private @Nullable Outage outage;
    private @Nullable Supplier<ChipMap> mapAtCut;
    private int step;

    private Recorder(Trace trace) {
        this.trace = trace;
        this.timeline = new Timeline(trace.steps());
        this.survey = new ChipSurvey(trace.header());
    }

    static Recording record(Bench bench, Trace trace) {
        Recorder recorder = new Recorder(trace);
        bench.listener = recorder;
        try {
            Chip chip = Run.complete(bench, trace, Sweep.NONE);
            return recorder.finish(bench, Optional.empty(), chip);
        } catch (Failure failure) {
            return recorder.finish(bench, Optional.of(Finding.of(failure, trace, bench.subject)), failure.chip);
        }
    }

    @Override
    public void started(Machine first) {
        follow(first);
        if (!trace.steps().isEmpty() && !(trace.steps().get(0).op() instanceof Op.Format)) {
            begin(Role.CHECK, "format and first mount", 0);
        }
    }

    @Override
    public void performing(Op op, Machine on) {
        expect(on.oracle);
        if (on.history().length == step) {
            begin(Role.CHECK, TraceText.line(op), 0);
            return;
        }
        boolean afterCut = outage != null;
        keepRecent();
        outage = null;
        step = on.history().length;
        begin(Role.OPERATION, TraceText.line(op), plannedCut(0)).recovering = afterCut;
    }

    @Override
    public void performed(Op op, Result result, Machine on) {
        if (open != null) {
            open.answered(result);
        }
        end();
    }

    @Override
    public void mounting(Outage next, Machine on) {
        end();
        Crash crash = next.allowed().crash();
        trees = crash == null || next.allowed().inFormat() ? null : () -> Contrast.of(null, crash, null);
        if (outage == null || next.history().cuts > outage.history().cuts) {
            cutFell(next);
        }
        recent.clear();
        follow(on);
        String title = next.allowed().inFormat() ? "recovery from the cut in format" : "mount after the cut";
        begin(Role.RECOVERY, title, plannedCut(next.history().cutsInLastStep())).recovering = true;
    }

    @Override
    public void looking(Machine on) {
        // A machine that has just recovered has no oracle of its own until its tree has been accepted.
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

    private void cutFell(Outage next) {
        outage = next;
        // Whatever came after the operation or the recovery that was cut never happened.
        StageLog cut = recent.get(0);
        recent.subList(1, recent.size()).clear();
        cut.cut(next.site(), next.tear());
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

    private void follow(Machine next) {
        machine = next;
        next.rig.tap = site -> {
            StageLog stage = open != null ? open : begin(Role.CHECK, "reading the volume, or unmounting it", 0);
            stage.add(site, next.formatting, next.rig.chip);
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

    private Recording finish(Bench bench, Optional<Finding> finding, Chip chip) {
        end();
        List<ChipMap> maps = new ArrayList<>();
        int last = machine == null ? step : machine.history().length;
        if (bench.subject.hasDevice()) {
            if (mapAtCut != null) {
                maps.add(mapAtCut.get());
            }
            boolean damaged =
                    finding.isPresent() && finding.get().violation().rule().equals("IMAGE-1");
            if (outage == null || damaged) {
                maps.add(survey.map(
                        chip,
                        false,
                        last,
                        recent.isEmpty() ? new BitSet() : recent.get(0).blocks()));
            }
            trees = damaged ? null : trees;
        }
        keepRecent();
        return new Recording(
                finding,
                timeline.passages(last),
                List.copyOf(maps),
                Optional.ofNullable(trees).map(Supplier::get));
    }
}
