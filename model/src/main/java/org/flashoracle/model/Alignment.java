package org.flashoracle.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Tree;
import org.jspecify.annotations.Nullable;

/** Pairs each name of a state with its entry in a tree. */
final class Alignment {
    final Listing listing;
    final Inode[] inodes;

    /** Null where the object is unknown, or a fault hides it. */
    final Tree.@Nullable Node[] nodes;

    /** The unreadable names, behind which a fault hides objects. */
    final List<Inode> unreadable = new ArrayList<>(0);

    private final Volume volume;

    Alignment(Volume volume) {
        this.volume = volume;
        listing = volume.listing();
        inodes = new Inode[listing.size()];
        nodes = new Tree.Node[listing.size()];
    }

    /** Fills in the pairs, and returns the first difference in names, or null. */
    @Nullable
    Difference align(Tree tree) {
        List<Tree.Entry> entries = volume.damaged() ? Unknowns.judged(volume, tree.entries()) : tree.entries();
        int next = 0;
        String hidden = null;
        for (int i = 0; i < listing.size(); i++) {
            String path = listing.get(i).path();
            Inode inode = volume.inode(listing.get(i).id());
            inodes[i] = inode;
            Tree.Entry entry = next < entries.size() ? entries.get(next) : null;
            if (entry == null || !entry.path().equals(path)) {
                if (inode.isUnknown() || (hidden != null && path.startsWith(hidden))) {
                    continue;
                }
                return entry != null
                                && entries.subList(next, entries.size()).stream()
                                        .anyMatch(e -> e.path().equals(path))
                        ? surplus(entries, next)
                        : new Difference(Rule.TREE_1, path, () -> "is " + Words.object(inode), () -> "is absent");
            }
            next++;
            if (entry instanceof Tree.Node node) {
                nodes[i] = node;
            } else if (isHiddenByFault(volume, entry)) {
                unreadable.add(inode);
                hidden = Listing.prefix(path);
            } else {
                return new Difference(
                        Rule.TREE_2, path, () -> "is " + Words.object(inode), () -> "is " + Words.object(entry));
            }
        }
        return next < entries.size() ? surplus(entries, next) : null;
    }

    static boolean isHiddenByFault(Volume volume, Tree.Entry entry) {
        return volume.faulty() && entry instanceof Tree.Unreadable lost && lost.errno() == Errno.EIO;
    }

    private Difference surplus(List<Tree.Entry> entries, int index) {
        Tree.Entry entry = entries.get(index);
        for (int i = 0; i < listing.size(); i++) {
            if (listing.get(i).path().equals(entry.path())) {
                return new Difference(
                        Rule.TREE_1,
                        entry.path(),
                        () -> "is listed once, in order",
                        () -> "is listed twice, or out of order");
            }
        }
        return new Difference(Rule.TREE_1, entry.path(), () -> "is absent", () -> "is " + Words.object(entry));
    }

    /** Whether the ids say which names are of one object (TREE-4). */
    @Nullable
    Difference identities() {
        long[] ids = new long[nodes.length];
        int count = 0;
        for (int i = 0; i < nodes.length; i++) {
            Tree.Node node = nodes[i];
            int first = listing.get(i).first();
            Tree.Node original = nodes[first];
            if (node != null && first == i) {
                ids[count++] = node.stat().id();
            } else if (node != null
                    && original != null
                    && original.stat().id() != node.stat().id()) {
                return new Difference(
                        Rule.TREE_4, node.path(), () -> "has the id of " + original.path(), () -> "has another id");
            }
        }
        Arrays.sort(ids, 0, count);
        for (int i = 1; i < count; i++) {
            if (ids[i] == ids[i - 1]) {
                return sharedId(ids[i]);
            }
        }
        return null;
    }

    private Difference sharedId(long id) {
        List<String> paths = new ArrayList<>();
        for (int i = 0; i < nodes.length; i++) {
            Tree.Node node = nodes[i];
            if (node != null && node.stat().id() == id && listing.get(i).first() == i) {
                paths.add(node.path());
            }
        }
        return new Difference(
                Rule.TREE_4, paths.get(1), () -> "has an id of its own", () -> "has the id of " + paths.get(0));
    }
}
