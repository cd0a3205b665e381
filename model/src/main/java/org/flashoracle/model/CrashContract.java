package org.flashoracle.model;

import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.jspecify.annotations.Nullable;

/**
 * What one contract allows after a cut. Each has a subclass, and no other code asks which contract it is under.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public abstract class CrashContract {

    CrashContract() {}

    public static CrashContract of(Capabilities declared) {
        return switch (declared.contract()) {
            case STRICT -> StrictContract.INSTANCE;
            case COMMITTED -> CommittedContract.INSTANCE;
            case SYNCED -> SyncedContract.INSTANCE;
            case ORDERED -> OrderedContract.INSTANCE;
            case JOURNALED -> JournaledContract.INSTANCE;
            case ISOLATED -> IsolatedContract.INSTANCE;
        };
    }

    /** Whether a target must go on working however much it has accepted, and not only within its capacity (SPACE-2). */
    public static boolean guardsItsSpace(Capabilities declared) {
        return declared.has(Feature.REFUSES_UNSUPPORTED) && !of(declared).buffersChanges();
    }

    /** Whether a change of contents may wait in memory, and meet its errors later (SYNCED-5). */
    public boolean buffersChanges() {
        return true;
    }

    /** Whether a cut inside format leaves the old volume, an empty one or none (FORMAT-2). */
    public boolean formatsAtomically() {
        return false;
    }

    /** Whether a cut may leave names and contents of which nothing is promised. */
    public boolean leavesDamage() {
        return false;
    }

    /** Whether a cut may undo operations that have returned. Close is then no flush. */
    public boolean rollsBack() {
        return false;
    }

    /** What a cut may leave of a file that starts to change now. Asked only if changes are buffered. */
    Unflushed.Terms termsFor(Body.File flushed, Capabilities caps) {
        return Unflushed.Terms.anyMix(Rule.SYNCED_4, caps);
    }

    /** The state after an operation that has returned, with what a later cut must know of it. */
    Volume afterStep(Op op, Outcome outcome, Result result, Volume next) {
        return next;
    }

    /** The state after a walk, which has opened, read and closed each file that has a name. */
    Volume afterWalk(Volume seen) {
        return seen;
    }

    /** Whether the fsync of one file flushes all the others too. */
    boolean fsyncIsSync() {
        return false;
    }

    /** The trees that a cut may leave. With a null {@code op} it fell between operations, and {@code outcome} changes nothing. */
    abstract AllowedTrees afterCut(@Nullable Op op, Outcome outcome);

    /** The rule that a running volume breaks by differing from the model. */
    Verdict whileRunning(Volume volume, Difference difference) {
        boolean space = difference.rule() == Rule.SPACE_3;
        return difference.breaks(
                difference.rule(), space ? "space has leaked" : "the volume is not as the operations left it");
    }
}
