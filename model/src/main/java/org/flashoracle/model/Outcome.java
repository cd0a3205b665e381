package org.flashoracle.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.jspecify.annotations.Nullable;

/**
 * The set of outcomes that one operation may have in one state, filled in by {@link Semantics}. It holds errors, and
 * success too unless something {@linkplain #refuse refused} the operation.
 */
final class Outcome {
    final Volume before;
    final long now;

    /** The errors that are allowed, apart from those of space and faults. */
    final Set<Errno> errors = EnumSet.noneOf(Errno.class);

    /** The first cause of refusal, or else the rule that demands success. */
    Rule rule = Rule.SYNC_1;

    boolean refused;

    /** Whether the operation is within the declared features and limits. */
    boolean covered = true;

    /** Whether it can be asked at all. If not, the target lacks the call or the rules do not say what it does. */
    boolean askable = true;

    /** Whether it changes nothing but the contents of a file. */
    boolean ofContents;

    /** The state after success. */
    Volume after;

    /** The state after the operation's change, before anything that it flushes. */
    Volume midway;

    /** Whether success may take further space. */
    boolean grows;

    /** Whether success may take room on the device for a while, as a new version does until the old one is gone. */
    boolean rewrites;

    /** The object that is examined, or the file that is used. */
    @Nullable
    Inode subject;

    /** The names that the operation's paths led to. */
    final List<Resolver.Place> places = new ArrayList<>(2);

    /** An unknown object that the operation ran into. If there is one, it may have any result. */
    @Nullable
    Inode unknown;

    /** Whether that object may have led the operation anywhere at all. */
    boolean astray;

    /** Set when only the refusals are wanted, to save making the state after success. */
    boolean refusalsOnly;

    Outcome(Volume before, long now) {
        this.before = before;
        this.now = now;
        after = before;
        midway = before;
    }

    /** Success is not allowed, and these errors are. */
    void refuse(Rule cause, Errno... allowed) {
        if (!refused) {
            refused = true;
            rule = cause;
        }
        mayRefuse(allowed);
    }

    void mayRefuse(Errno... allowed) {
        Collections.addAll(errors, allowed);
    }

    /** The operation is outside what the target declared. */
    void exceed(Rule limit, Errno... allowed) {
        covered = false;
        refuse(limit, allowed);
    }

    /** The operation is never tried, not even on a target that refuses what it does not declare. */
    void neverAsk() {
        askable = false;
        exceed(Rule.LIMIT_1, Errno.ENOTSUP);
    }

    /** The operation is outside the features, unless the target has this one. */
    void need(Feature feature, Errno... besidesNotSupported) {
        if (!before.has(feature)) {
            exceed(Rule.LIMIT_1, Errno.ENOTSUP);
            mayRefuse(besidesNotSupported);
        }
    }

    /** Whether it is still worth working out the state after success. */
    boolean possible() {
        return !refused && unknown == null && !refusalsOnly;
    }

    void succeed(Rule demand, Volume state) {
        succeed(demand, state, state);
    }

    void succeed(Rule demand, Volume changed, Volume flushed) {
        if (possible()) {
            rule = demand;
            midway = changed;
            after = flushed;
        }
    }

    /** Whether success changes an object, and does not only flush, open or look at it. */
    boolean changes() {
        return midway.inodes() != before.inodes();
    }

    /** SPACE-1 and SPACE-2. */
    boolean mayLackSpace() {
        boolean overfull = before.freeUnits() < 0 && !CrashContract.guardsItsSpace(before.caps());
        return possible() && ((grows && (midway.freeUnits() < 0 || before.damaged())) || (rewrites && overfull));
    }
}
