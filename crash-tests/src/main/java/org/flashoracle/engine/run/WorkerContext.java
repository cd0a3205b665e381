package org.flashoracle.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.flashoracle.adapter.EdgeLog;
import org.flashoracle.adapter.Witness;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.model.Crash;
import org.flashoracle.model.Oracle;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.spec.Tree;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/** What one thread's runs share: the subject, the counts, and signs of life for the thread that watches. */
public final class WorkerContext {
    /** Is told what each run meets, to guide a search or to record it. */
    public interface Listener {
        /** Takes the edges of the target's code, if they are wanted. */
        default @Nullable EdgeLog edgeLog() {
            return null;
        }

        /** Follows the target's calls and input, if they are wanted. */
        default @Nullable Witness witness() {
            return null;
        }

        default void performed(Op op, Result result, PowerCycle cycle) {}

        default void recovered(CrashState state, int recoveryWrites) {}

        /** A run starts on a blank chip. */
        default void started(PowerCycle cycle) {}

        default void performing(Op op, PowerCycle cycle) {}

        /** A crash state is about to be mounted. It may be so several times: to be judged, and to be carried on from. */
        default void mounting(CrashState state, PowerCycle cycle) {}

        /** The whole volume is about to be read. */
        default void looking(PowerCycle cycle) {}

        /** The tree of a running volume is about to be judged. */
        default void comparing(Tree tree, Oracle oracle) {}

        /** The tree after a cut is about to be judged. After one in format, the old volume may be there too. */
        default void comparing(Tree tree, Crash crash, @Nullable Crash old) {}
    }

    /** Finds out whether a failure has a cause that is listed as known, which may take further runs. */
    public interface CauseLookup {
        /**
         * The entry that it falls under.
         *
         * @param cleanCutsJudged whether the run itself tries a cut between writes in place of the failure's last */
        Optional<String> knownCause(WorkerContext context, Counterexample failure, boolean cleanCutsJudged);
    }

    public static final Listener DEAF = new Listener() {};

    /** The subject of the trace that is being run, which may have another chip and other settings. */
    public volatile TestSubject subject;

    public CoverageCounts coverage = new CoverageCounts();
    public KnownFindings known = KnownFindings.NONE;
    public CauseLookup causes = (context, failure, cleanCutsJudged) -> Optional.empty();

    /** Once it is true, the run under way throws {@link Stopped}. */
    public BooleanSupplier stopped = () -> false;

    /** Only a fuzzer's run has them. */
    public @Nullable PassedOver passedOver;

    /** What the trial under way has found besides the failure that it returns. */
    public final List<Counterexample> furtherFailures = new ArrayList<>();

    /** The trace that is being run. */
    public volatile Trace trace = new Trace(Map.of(), Map.of(), List.of(), 0);

    public Listener listener = DEAF;

    /** Whether runs have a {@link Rehearsal}. A search in which every prefix of a trace is a trace too needs none. */
    public boolean rehearses = true;

    /** Whether only the end of a trace is judged in full, which is enough to learn whether it still fails there. */
    public boolean judgesOnlyEnd;

    /** After this many steps the run itself is read between them. Only the recorder sets it, to show a rehearsal. */
    public int looksAfter = Integer.MAX_VALUE;

    /** Whether an adapter has hung. Each hang costs a wait, so a search ends with the job that met the first. */
    public boolean hung;

    /** Rises with every call into the target. */
    public final AtomicLong calls;
    /** Once there have been more calls than this, cut plans add no cuts. Only the shrinker sets it. */
    public long lastCutCall = Long.MAX_VALUE;
    /** The only tear that cut plans try in an operation, if not all. Only the shrinker sets it. */
    @Nullable
    public Tear onlyTear;

    /** The only rule whose breach in a crash state ends a run, if not any. Only the shrinker sets it. */
    @Nullable
    public String onlyRule;

    /** The crash states of all runs so far. */
    public final AtomicLong crashStates = new AtomicLong();
    /** The power cycle whose target was called last. */
    public final AtomicReference<@Nullable PowerCycle> current;

    /** The subject of the search, as the user gave it. */
    public final TestSubject base;

    public WorkerContext(TestSubject subject) {
        this(subject, new AtomicLong(), new AtomicReference<>());
    }

    private WorkerContext(TestSubject subject, AtomicLong calls, AtomicReference<@Nullable PowerCycle> current) {
        this.calls = calls;
        this.current = current;
        this.base = subject;
        this.subject = subject;
    }

    /** A context for runs on the side, which count nothing and know findings only by their kind. */
    public WorkerContext aside() {
        WorkerContext aside = new WorkerContext(base, calls, current);
        aside.known = known;
        aside.stopped = stopped;
        return aside;
    }

    public void requireNotStopped() {
        if (stopped.getAsBoolean()) {
            throw new Stopped();
        }
    }

    void turnTo(Trace next) {
        trace = next;
        subject = base.asIn(next);
    }

    /** Returns the counts so far, and starts afresh. */
    public CoverageCounts takeCoverage() {
        CoverageCounts taken = coverage;
        coverage = new CoverageCounts();
        return taken;
    }
}
