package org.flashoracle.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every name of a volume in the order of a {@link Tree}, the root first. */
final class Listing {
    /** @param first the index of the first name of the same object */
    record Name(String path, int id, int first) {}

    /** Makes the listing when it is first wanted. Threads that race make equal ones. */
    static final class Cache {
        private volatile @Nullable Listing listing;

        Listing of(Volume volume) {
            Listing made = listing;
            if (made == null) {
                made = new Listing(volume);
                listing = made;
            }
            return made;
        }
    }

    private final List<Name> names = new ArrayList<>(32);

    private Listing(Volume volume) {
        Map<Integer, Integer> firstNames = new HashMap<>();
        // A stack of our own, because renames can nest directories deeper than the call stack goes.
        List<Name> pending = new ArrayList<>(32);
        pending.add(new Name("/", Inode.ROOT, 0));
        while (!pending.isEmpty()) {
            Name next = pending.remove(pending.size() - 1);
            Inode inode = volume.inode(next.id);
            int first = inode.links() > 1 ? firstNames.computeIfAbsent(next.id, id -> names.size()) : names.size();
            names.add(new Name(next.path, next.id, first));
            if (inode.body() instanceof Body.Directory directory) {
                int start = pending.size();
                String prefix = prefix(next.path);
                directory.names().forEach((name, id) -> pending.add(new Name(prefix.concat(name), id, 0)));
                Collections.reverse(pending.subList(start, pending.size()));
            }
        }
    }

    /** What the paths below a directory begin with. */
    static String prefix(String directory) {
        return directory.length() == 1 ? directory : directory + "/";
    }

    int size() {
        return names.size();
    }

    Name get(int index) {
        return names.get(index);
    }
}
