package org.flashoracle.impl.yaffs2;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileType;

/** Reads the log from its newest page to its oldest, so the first copy of anything is the one that counts. */
final class Scan {
    private static final int SUMMARY = 0x10;
    private static final int CHECKPOINT = 0x20;
    private static final Set<Integer> BOOKKEEPING = Set.of(Node.UNLINKED, Node.DELETED, SUMMARY, CHECKPOINT);

    private final Pages pages;
    private final Blocks blocks;
    private final Report report;
    private final int chunkSize;
    private final Map<Integer, Node> nodes = new LinkedHashMap<>();

    private Scan(Pages pages, Blocks blocks, Report report) {
        this.pages = pages;
        this.blocks = blocks;
        this.report = report;
        chunkSize = pages.layout().chunkSize();
    }

    /** Every object by its id. Those that have a header come in its order, newest first. */
    static Map<Integer, Node> of(Pages pages, Blocks blocks, Report report) {
        Scan scan = new Scan(pages, blocks, report);
        for (int page : blocks.newestFirst()) {
            Tags tags = pages.tags(page);
            if (BOOKKEEPING.contains(tags.id())) {
                continue;
            }
            if (tags.isHeader()) {
                scan.header(page, tags);
            } else {
                scan.data(page, tags);
            }
        }
        scan.nodes.values().forEach(scan::finish);
        return scan.nodes;
    }

    private void data(int page, Tags tags) {
        Node node = node(tags.id());
        long start = (tags.chunk() - 1L) * chunkSize;
        if (start < node.cutOff) {
            node.chunks.add(tags.chunk(), page);
            // A file that was still open has grown since its last header.
            if (node.header == null) {
                node.size = Math.max(node.size, start + tags.byteCount());
            }
        }
    }

    private void header(int page, Tags tags) {
        Header header = Header.decode(pages.data(page));
        boolean typeFits = tags.id() == Node.ROOT ? header.type() == Header.DIRECTORY : Header.isType(header.type());
        if (!typeFits || (!header.isRemoved() && !tags.agreeWith(header))) {
            blocks.skip(page, "has a damaged header of object " + tags.id());
            return;
        }
        if (Header.hasBrokenPadding(pages.data(page))) {
            report.problems().add("page " + page + " has foreign bytes in the padding behind its header");
        }
        Node node = node(tags.id());
        long size = header.type() == Header.FILE ? header.size() : 0;
        if (node.header == null) {
            node.header = header;
            node.built = tags.isBuiltHeader();
            // An impossible size, which reads as negative, stays for the check of sizes to find.
            node.size = Long.compareUnsigned(size, node.size) > 0 ? size : node.size;
            node.cutOff = size;
            nodes.remove(node.id);
            nodes.put(node.id, node);
        } else if (node.built && tags.isBuiltHeader() && node.id != Node.ROOT) {
            report.problems().add(node + " has a second header in page " + page + ", which one built image never has");
        } else if (header.isRemoved()) {
            node.cutOff = 0; // The id was used again, and all that is older belonged to another object.
        } else if (header.shrinks() || tags.shrinks()) {
            node.cutOff = Math.min(node.cutOff, size);
        }
        // A rename writes this header first, and only then deletes what it replaces.
        if (header.shadows() > 0 && !nodes.containsKey(header.shadows())) {
            node(header.shadows()).shadowed = true;
        }
    }

    private void finish(Node node) {
        node.chunks.settle();
        // A built image has every chunk of a file. Anywhere else, a missing one is a hole.
        if (node.built && node.header != null && node.type() == FileType.FILE && !node.isGone()) {
            long size = node.header.size();
            long expected = -Math.floorDiv(-size, chunkSize);
            int found = node.chunks.countUpTo(expected);
            if (found < expected) {
                report.problems().add(node + " has only " + found + " of its " + expected + " pages of data");
            } else if (IntStream.range(0, found)
                    .anyMatch(index -> isShort(node.chunks.page(index), size - (long) index * chunkSize))) {
                report.problems().add(node + " has a page with fewer bytes than its size calls for");
            }
        }
    }

    private boolean isShort(int page, long bytesLeft) {
        return pages.tags(page).byteCount() < Math.min(chunkSize, bytesLeft);
    }

    private Node node(int id) {
        Node node = nodes.computeIfAbsent(id, Node::new);
        if (nodes.size() > Node.MOST_IDS) {
            throw new BadInputException("it has more objects than the limit of " + Node.MOST_IDS);
        }
        return node;
    }
}
