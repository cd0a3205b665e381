package org.flashoracle.model;

import java.util.List;
import java.util.TreeSet;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Tree;
import org.jspecify.annotations.Nullable;

/**
 * A cut under the strict or the synced contract: the tree is the one before the interrupted operation or the one after
 * it. The two differ in the files, which carry their unflushed versions only under synced.
 */
final class AtomicCrash implements Crash {
    private final boolean strict;
    private final Volume before;

    /** Null if one state stands for every outcome. */
    private final @Nullable Volume after;

    private final Comparison.Cut cut;
    private final String when;

    /** With a null {@code op}, nothing was interrupted and the outcome is that of doing nothing. */
    AtomicCrash(@Nullable Op op, Outcome outcome) {
        strict = outcome.before.caps().contract() == Contract.STRICT;
        when = op == null ? "after a cut between operations, " : "after a cut in " + Words.verb(op) + ", ";
        Inode file = outcome.subject;
        boolean changes = outcome.changes();
        TornWrite torn = null;
        if (strict
                && changes
                && file != null
                && file.file().doubt() == null
                && op instanceof Op.Write write
                && write.length() > 0) {
            torn = new TornWrite(
                    file.id(), file.file(), outcome.midway.inode(file.id()).file(), write, outcome.before.caps());
        }
        // The state after a write, or after a buffered truncate, remembers the file as it was before.
        boolean single =
                !changes || outcome.unknown != null || op instanceof Op.Write || (!strict && op instanceof Op.Truncate);
        before =
                new Draft(single ? outcome.midway : outcome.before).releaseAll().done();
        after = single ? null : new Draft(outcome.midway).releaseAll().done();
        cut = new Comparison.Cut(torn, strict && changes ? null : outcome.after);
    }

    @Override
    public Verdict recovered(Tree tree) {
        Comparison absent = new Comparison(before, cut);
        Difference fromBefore = absent.difference(tree);
        if (after == null) {
            return fromBefore == null ? Oracle.accept(absent.narrowed()) : reject(fromBefore);
        }
        if (fromBefore == null && absent.unreadable().isEmpty()) {
            return Oracle.accept(absent.narrowed());
        }
        Comparison present = new Comparison(after, cut);
        Difference fromAfter = present.difference(tree);
        if (fromBefore == null) {
            return Oracle.accept(fromAfter == null ? undecided(absent) : absent.narrowed());
        }
        return fromAfter == null ? Oracle.accept(present.narrowed()) : reject(fromBefore, fromAfter, after);
    }

    List<StateView> views(@Nullable Tree tree) {
        return after == null
                ? List.of(new StateView("after the cut", before, cut, tree))
                : List.of(
                        new StateView("before the operation", before, cut, tree),
                        new StateView("after the operation", after, cut, tree));
    }

    /** Both states fit, as a fault hides where they differ. To pick one would risk a false alarm later. */
    private static Volume undecided(Comparison comparison) {
        Volume volume = comparison.narrowed();
        Draft draft = new Draft(volume);
        comparison.unreadable().forEach(inode -> Unknowns.forget(draft, volume, inode));
        return draft.done();
    }

    private Verdict reject(Difference fromBefore, Difference fromAfter, Volume later) {
        // The state that the tree is nearer to shows the real fault, where the other only shows the operation.
        if (concernsOperation(fromAfter, later) != concernsOperation(fromBefore, later)) {
            return reject(concernsOperation(fromAfter, later) ? fromBefore : fromAfter);
        }
        if (!concernsOperation(fromBefore, later) || fromBefore.allowed().equals(fromAfter.allowed())) {
            return reject(fromBefore);
        }
        String found = fromBefore.subject().equals(fromAfter.subject()) && fromBefore.rule() != Rule.TREE_1
                ? fromBefore.found()
                : String.join(", and ", new TreeSet<>(List.of(fromBefore.found(), fromAfter.found())));
        return (strict ? Rule.STRICT_2 : Rule.SYNCED_2)
                .broken(
                        when + "the operation is neither wholly there nor wholly absent",
                        List.of("before the operation: " + fromBefore.allowed(), "after it: " + fromAfter.allowed()),
                        found);
    }

    /** Whether a difference lies in something that the interrupted operation changes. */
    private boolean concernsOperation(Difference difference, Volume later) {
        if (difference.rule() == Rule.SPACE_3 || difference.rule() == Rule.TIME_3) {
            return false;
        }
        Inode old = named(before, difference.subject());
        Inode changed = named(later, difference.subject());
        if (old == null || changed == null || old.id() != changed.id()) {
            return old != null || changed != null;
        }
        return switch (difference.rule()) {
            case TREE_3 -> old.size() != changed.size();
            case TREE_4 -> old.links() != changed.links();
            case TREE_5 ->
                old.meta().mode() != changed.meta().mode()
                        || old.meta().uid() != changed.meta().uid()
                        || old.meta().gid() != changed.meta().gid();
            default -> false;
        };
    }

    private static @Nullable Inode named(Volume volume, String path) {
        Listing listing = volume.listing();
        for (int i = 0; i < listing.size(); i++) {
            if (listing.get(i).path().equals(path)) {
                return volume.inode(listing.get(i).id());
            }
        }
        return null;
    }

    private Verdict reject(Difference difference) {
        Rule rule = difference.rule();
        return switch (rule) {
            case SPACE_3 -> difference.breaks(Rule.SPACE_4, when + "space has leaked");
            case TIME_3 ->
                difference.breaks(rule, when + "an mtime is none that the object has had since it was durable");
            case STRICT_3 -> difference.breaks(rule, when + "the file is not as any prefix of the write leaves it");
            case SYNCED_4 -> difference.breaks(rule, when + "a file is no mix of its flushed state and later changes");
            default ->
                difference.breaks(
                        strict ? Rule.STRICT_1 : rule == Rule.TREE_3 ? Rule.SYNCED_3 : Rule.SYNCED_1,
                        when + "the volume is not as the operations that returned had left it");
        };
    }
}
