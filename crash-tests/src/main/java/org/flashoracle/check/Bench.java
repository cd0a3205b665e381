package org.flashoracle.check;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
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
final class Bench {
    /** Is told what each run meets, to guide a search or to record it. */
    interface Listener {
        default void performed(Op op, Result result, Machine machine) {}

        default void recovered(Outage outage, int recoveryWrites) {}

        /** A run starts on a blank chip. */
        default void started(Machine machine) {}

        default void performing(Op op, Machine machine) {}

        /** A crash state is about to be mounted. It may be so several times: to be judged, and to be carried on from. */
        default void mounting(Outage outage, Machine machine) {}

        /** The whole volume is about to be read. */
        default void looking(Machine machine) {}

        /** The tree of a running volume is about to be judged. */
        default void comparing(Tree tree, Oracle oracle) {}

        /** The tree after a cut is about to be judged. After one in format, the old volume may be there too. */
        default void comparing(Tree tree, Crash crash, @Nullable Crash old) {}
    }

    /** The subject of the trace that is being run, which may have further settings. */
    volatile Subject subject;

    Coverage coverage = new Coverage();
    KnownFindings known = KnownFindings.NONE;
    /** The trace that is being run. */
    volatile Trace trace = new Trace(Map.of(), Map.of(), List.of(), 0);

    Listener listener = new Listener() {};

    /** Whether an adapter has hung. Each hang costs a wait, so a search ends with the job that met the first. */
    boolean hung;

    /** Rises with every call into the target. */
    final AtomicLong calls = new AtomicLong();
    /** Once there have been more calls than this, sweeps add no cuts. Only the shrinker sets it. */
    long lastCutCall = Long.MAX_VALUE;
    /** The only tear that sweeps try in an operation, if not all. Only the shrinker sets it. */
    @Nullable
    Tear onlyTear;

    /** The only rule whose breach in a crash state ends a sweep, if not any. Only the shrinker sets it. */
    @Nullable
    String onlyRule;

    /** The crash states of all runs so far. */
    final AtomicLong crashStates = new AtomicLong();
    /** The machine whose target was called last. */
    final AtomicReference<@Nullable Machine> current = new AtomicReference<>();

    /** The subject of the search, without the further settings of any trace. */
    final Subject base;

    Bench(Subject subject) {
        this.base = subject;
        this.subject = subject;
    }

    void turnTo(Trace next) {
        trace = next;
        subject = base.withDefaults(next.settings());
    }

    /** Returns the counts so far, and starts afresh. */
    Coverage takeCoverage() {
        Coverage taken = coverage;
        coverage = new Coverage();
        return taken;
    }
}
