package org.flashoracle.engine.riglog;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flashoracle.engine.BrokenRule;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.CutPhase;
import org.flashoracle.engine.run.RecoveryCheck;
import org.flashoracle.engine.run.TreeReader;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.model.AfterCut;
import org.flashoracle.model.Crash;
import org.flashoracle.model.CrashContract;
import org.flashoracle.model.Oracle;
import org.flashoracle.model.Verdict;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.spec.Tree;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Log;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;

/** Shows the events of a log to the oracle, up to the first finding. It is to a log what a run is to a trace. */
public final class LogRound {
    /** Stands for a cut inside an operation: a log does not say in which write it fell. */
    private static final Cut INSIDE = new Cut(1, Tear.AFTER, 0);

    private final Log log;
    private final Capabilities declared;
    private final CoverageCounts coverage;
    private final List<Step> steps = new ArrayList<>();
    private final List<String> cuts = new ArrayList<>();

    /** Null until the first event: only then is the time of the format known. */
    private @Nullable Oracle oracle;

    private long clock;
    private Log.@Nullable Interrupted interrupted;

    /** The cuts since the volume was last seen. */
    private int unseenCuts;

    /** What a format that was cut may have left of the old volume, if there was one. */
    private @Nullable Crash oldVolume;

    LogRound(Log log, CoverageCounts coverage) {
        this.log = log;
        this.declared = log.capabilities();
        this.coverage = coverage;
    }

    public Optional<Counterexample> judge(Log.Event event) {
        try {
            dispatch(event);
            return Optional.empty();
        } catch (BrokenRule broken) {
            // A volume that is seen before any operation is as the format left it.
            Step last = steps.isEmpty() ? Step.of(new Op.Format()) : steps.remove(steps.size() - 1);
            steps.add(new Step(last.op(), last.cuts(), event.line()));
            return Optional.of(Counterexample.of(
                    broken.violation,
                    new Trace(Map.of(), Map.of(), steps, 0),
                    cuts.stream()
                            .map(words -> new Counterexample.Landing(words, ""))
                            .toList(),
                    true));
        }
    }

    private void dispatch(Log.Event event) {
        if (event instanceof Log.Returned returned) {
            begin(returned.line(), returned.op(), returned.clock());
            returned(returned);
        } else if (event instanceof Log.Interrupted cutShort) {
            begin(cutShort.line(), cutShort.op(), cutShort.clock());
            interrupted(cutShort);
        } else if (event instanceof Log.PowerCut cut) {
            cut(cut);
        } else if (event instanceof Log.Seen seen) {
            see(seen);
        } else if (event instanceof Log.MountFailed failed && !inFormat()) {
            throw new BrokenRule(
                    "MOUNT-1", "mount failed", "success", failed.errno().toString());
        } else if (event instanceof Log.FsckFailed failed && !inFormat()) {
            throw new BrokenRule("FSCK-1", "the target's own fsck objects", "no problems", failed.problem());
        }
    }

    private void begin(int line, Op op, long now) {
        if (unseenCuts > 0 && !(op instanceof Op.Format)) {
            throw log.refusal(
                    line,
                    inFormat()
                            ? "after a cut inside format, the next operation must be 'format'"
                            : "a 'tree' must follow a cut: without it nobody knows what the cut left");
        }
        if (op instanceof Op.Format && !inFormat()) {
            oldVolume = oracle == null ? null : oracle.crash(interruptedOp(), now);
        }
        unseenCuts = 0;
        interrupted = null;
        clock = now;
        steps.add(new Step(op, List.of(), line));
    }

    private void returned(Log.Returned event) {
        Op op = event.op();
        Checksums checksums = new Checksums(log, oracle(), null);
        Result result = event.bytes() != null
                ? new Result.Bytes(checksums.ofRead(event.line(), op, event.bytes()))
                : event.result();
        if (result.equals(new Result.Failed(Errno.ENOSPC)) && !log.hasCapacity()) {
            throw log.refusal(event.line(), "ENOSPC cannot be judged without a 'capacity' line in the header");
        }
        if (result instanceof Result.Failed && isUndeclared(op)) {
            coverage.skipped++;
            return;
        }
        requireDeclared(event.line(), op);
        coverage.countOperation(op);
        accept(oracle().step(op, clock, result), checksums);
        coverage.refused += result instanceof Result.Failed ? 1 : 0;
    }

    private void interrupted(Log.Interrupted event) {
        requireDeclared(event.line(), event.op());
        interrupted = event;
    }

    private void cut(Log.PowerCut cut) {
        if (oracle == null) {
            clock = cut.clock();
        }
        if (unseenCuts++ == 0) {
            cuts.add("on line " + cut.line()
                    + (interrupted == null ? ", between operations" : ", in " + TraceText.line(interrupted.op())));
        } else {
            cuts.add("on line " + cut.line() + ", in the recovery from that");
        }
        if (!steps.isEmpty()) {
            Step last = steps.remove(steps.size() - 1);
            // Two cuts tell the kind of a finding as well as any number.
            Cut first = interrupted == null ? Cut.ON_RETURN : INSIDE;
            steps.add(last.withCuts(unseenCuts == 1 ? List.of(first) : List.of(first, INSIDE)));
        }
    }

    private void see(Log.Seen seen) {
        // What the device held before the log began is not known, so a format that was cut may have left anything.
        if (inFormat() && (!CrashContract.of(declared).formatsAtomically() || oldVolume == null)) {
            return;
        }
        if (unseenCuts == 0 && !oracle().observable()) {
            throw log.refusal(
                    seen.line(),
                    "no tree can be judged while a handle hides changes or blocks a file:"
                            + " close it first, or declare coherent-handles and more handles");
        }
        Crash crash = unseenCuts == 0 ? null : inFormat() ? oldVolume : oracle().crash(interruptedOp(), clock);
        Checksums checksums = new Checksums(log, oracle(), crash);
        List<Tree.Entry> entries = new ArrayList<>();
        for (Log.Entry entry : seen.entries()) {
            entries.add(
                    entry instanceof Log.Node node
                            ? new Tree.Node(node.path(), node.stat(), checksums.ofFile(node))
                            : new Tree.Unreadable(entry.path(), ((Log.Unreadable) entry).errno()));
        }
        Tree tree = new Tree(entries, seen.freeBytes());
        if (crash == null) {
            accept(oracle().observe(tree), checksums);
            return;
        }
        countCrashState(tree);
        accept(
                inFormat()
                        ? RecoveryCheck.halfFormatted(
                                tree, Oracle.formatted(declared, clock).crash(null, clock), oldVolume)
                        : crash.recovered(tree),
                checksums);
        if (AfterCut.wasBeyondMemory(oracle())) {
            coverage.excused.merge(RecoveryCheck.BEYOND_MEMORY, 1L, Long::sum);
        }
        unseenCuts = 0;
        interrupted = null;
    }

    private void countCrashState(Tree tree) {
        Set<CutPhase> phases = EnumSet.noneOf(CutPhase.class);
        if (unseenCuts > 1) {
            phases.add(CutPhase.RECOVERY);
        }
        if (inFormat()) {
            phases.add(CutPhase.FORMAT);
        }
        coverage.countCrashState(phases);
        coverage.recoveredBytes += TreeReader.fileBytes(tree);
        if (interrupted != null) {
            coverage.countOperation(interrupted.op());
        }
    }

    /** The checker would not have asked for it. */
    private boolean isUndeclared(Op op) {
        return !oracle().mayAsk(op) && !(oracle().step(op, clock, new Result.Done()) instanceof Verdict.Accepted);
    }

    private void requireDeclared(int line, Op op) {
        if (!(op instanceof Op.Format) && isUndeclared(op)) {
            throw log.refusal(
                    line,
                    "'" + TraceText.line(op) + "' needs more than the header declares: add "
                            + missingFeature()
                                    .map(feature -> "'features " + feature + "'")
                                    .orElse(
                                            "to 'features', 'limits' or 'handles', unless the rules leave open what it does here"));
        }
    }

    /** A feature with which the last step would be covered. */
    private Optional<Feature> missingFeature() {
        for (Feature candidate : Feature.values()) {
            Set<Feature> features = EnumSet.allOf(Feature.class);
            features.removeIf(feature -> feature != candidate && !declared.has(feature));
            Oracle richer = Oracle.formatted(declared.withFeatures(features), 0);
            for (Step step : steps.subList(0, steps.size() - 1)) {
                richer = richer.assume(step.op(), 0);
                richer = step.cuts().isEmpty() ? richer : richer.assume(new Op.Remount(), 0);
            }
            if (!declared.has(candidate)
                    && richer.covers(steps.get(steps.size() - 1).op())) {
                return Optional.of(candidate);
            }
        }
        return Optional.empty();
    }

    private @Nullable Op interruptedOp() {
        return interrupted == null ? null : interrupted.op();
    }

    private boolean inFormat() {
        return interruptedOp() instanceof Op.Format;
    }

    private Oracle oracle() {
        if (oracle == null) {
            oracle = Oracle.formatted(declared, clock);
        }
        return oracle;
    }

    private void accept(Verdict verdict, Checksums checksums) {
        if (verdict instanceof Verdict.Rejected rejected) {
            throw new BrokenRule(checksums.reword(rejected.violation()));
        }
        oracle = ((Verdict.Accepted) verdict).next();
    }
}
