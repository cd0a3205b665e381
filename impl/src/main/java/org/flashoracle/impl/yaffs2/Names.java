package org.flashoracle.impl.yaffs2;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileType;
import org.jspecify.annotations.Nullable;

/**
 * Joins the objects into a tree of plain, unique names, whatever their headers claim. An object that has no place there
 * goes into {@code lost+found}, named by its id.
 */
final class Names {
    private static final Set<String> IMPOSSIBLE = Set.of("", ".", "..");

    private record Place(Node directory, String name) {}

    /** @param id that of the hard link, if it is one that has lost its place */
    private record Orphan(int id, Node node) {}

    private record Visit(Node directory, long pathBytes) {}

    private final Map<Integer, Node> nodes;
    private final Report report;
    private final Node root;
    private final Node lostAndFound;
    private final Map<Node, Place> directories = new LinkedHashMap<>();
    private final List<Orphan> orphans = new ArrayList<>();

    private Names(Map<Integer, Node> nodes, Report report) {
        this.nodes = nodes;
        this.report = report;
        root = nodes.computeIfAbsent(Node.ROOT, Node::new);
        lostAndFound = nodes.computeIfAbsent(Node.LOST_AND_FOUND, Node::new);
    }

    /** Returns the root, and adds to {@code nodes} the directories that it has to make up. */
    static Node join(Map<Integer, Node> nodes, Report report) {
        Names names = new Names(nodes, report);
        for (Node node : List.copyOf(nodes.values())) {
            if (!node.isFixed() && !node.isGone()) {
                names.place(node);
            }
        }
        names.breakLoops();
        names.fillLostAndFound();
        names.countLinks();
        return names.root;
    }

    private void place(Node node) {
        Header header = node.header;
        if (header == null) {
            orphan(node, node, "has data but no header");
            return;
        }
        Node object = header.type() == Header.HARD_LINK ? nodes.get(header.linkedId()) : node;
        String flaw = flaw(node, object);
        if (object == null || flaw != null) {
            report.problems().add(node + " " + flaw + ", and is left out");
            return;
        }
        if (object.header != null) {
            object.linkTarget = text(node, "target", object.header.linkTarget());
        }
        Node parent = parent(header.parent());
        String name = text(node, "name", header.name());
        if (parent.isGone()) {
            report.notices().add(node + " is left out, since its directory was deleted");
        } else if (parent.type() != FileType.DIRECTORY) {
            orphan(node, object, "lies in " + parent + ", which is no directory");
        } else if (IMPOSSIBLE.contains(name) || name.contains("/")) {
            orphan(node, object, "has an impossible name");
        } else {
            enter(node, object, new Place(parent, name));
        }
    }

    /** Why the object that a header stands for cannot be in a tree, if so. */
    private static @Nullable String flaw(Node named, @Nullable Node object) {
        if (object == null || (object.header != null && object.header.parent() == Node.DELETED)) {
            return "is a hard link to an object that does not exist";
        }
        FileType type = object.type();
        if (type == null) {
            return "is of no known type";
        }
        if (type == FileType.DIRECTORY && object.id != named.id) {
            return "is a hard link to a directory";
        }
        boolean empty = object.header != null && object.header.linkTarget().isEmpty();
        return type == FileType.SYMLINK && empty ? "is a symbolic link without a target" : null;
    }

    private Node parent(int id) {
        Node parent = nodes.get(id);
        if (parent == null) {
            parent = new Node(id);
            nodes.put(id, parent);
            orphan(parent, parent, "is a directory without a header");
        }
        return parent;
    }

    private void enter(Node named, Node object, Place place) {
        Node holder = place.directory().children.putIfAbsent(place.name(), object);
        if (holder == null) {
            if (object.type() == FileType.DIRECTORY) {
                directories.put(object, place);
            }
        } else if (holder.id != object.id) {
            // One object may well stand twice: when its first name goes, it takes that of a link, which goes next.
            orphan(named, object, "has the same name as the newer " + holder);
        }
    }

    private void breakLoops() {
        Map<Node, Node> reachedFrom = new HashMap<>();
        for (Node start : directories.keySet()) {
            Node node = start;
            Place place = directories.get(node);
            while (place != null && reachedFrom.putIfAbsent(node, start) == null) {
                node = place.directory();
                place = directories.get(node);
            }
            // Only a directory that this very climb has passed closes a loop.
            if (place != null && start.equals(reachedFrom.get(node))) {
                place.directory().children.remove(place.name());
                orphan(node, node, "lies in a loop of directories");
            }
        }
    }

    private void fillLostAndFound() {
        orphans.forEach(orphan -> adopt(lostAndFound, "obj" + orphan.id(), orphan.node()));
        // Every mount makes one up. It is worth showing only with something in it, or if the built tree had it.
        if (lostAndFound.built || !lostAndFound.children.isEmpty()) {
            adopt(root, Node.LOST_AND_FOUND_NAME, lostAndFound);
        }
    }

    private static void adopt(Node directory, String name, Node node) {
        String free = name;
        for (int n = 2; directory.children.putIfAbsent(free, node) != null; n++) {
            free = name + "." + n;
        }
    }

    private void countLinks() {
        long allPathBytes = 0;
        Deque<Visit> waiting = new ArrayDeque<>(List.of(new Visit(root, 0)));
        while (!waiting.isEmpty()) {
            Visit visit = waiting.pop();
            for (Map.Entry<String, Node> child : visit.directory().children.entrySet()) {
                long pathBytes =
                        visit.pathBytes() + 1 + Text.bytes(child.getKey()).length();
                allPathBytes += pathBytes;
                child.getValue().links++;
                waiting.push(new Visit(child.getValue(), pathBytes));
            }
        }
        if (allPathBytes > Node.MOST_PATH_BYTES) {
            throw new BadInputException(
                    "its paths together pass the limit of " + (Node.MOST_PATH_BYTES >> 20) + " MiB");
        }
    }

    private String text(Node node, String what, String bytes) {
        if (!Text.isUtf8(bytes)) {
            report.notices().add("the " + what + " of " + node + " is not UTF-8, so its bytes are written as %XX");
        }
        return Text.readable(bytes);
    }

    private void orphan(Node named, Node object, String why) {
        report.problems().add(named + " " + why + ", and is shown in " + Node.LOST_AND_FOUND_NAME);
        orphans.add(new Orphan(named.id, object));
    }
}
