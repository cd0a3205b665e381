package org.flashoracle.impl.fat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The consistency check. It repairs nothing, because no cut leaves anything to repair. */
final class Fsck {
    private final Snapshot state;
    private final Tables tables;
    private final Layout layout;
    private final List<String> problems = new ArrayList<>();
    private final BitSet inFiles = new BitSet();

    private Fsck(Snapshot state, Layout layout) {
        this.state = state;
        this.tables = state.tables();
        this.layout = layout;
    }

    /** Checks the tables against each other. Every mount does, so no other code has to doubt them. */
    static List<String> structure(Snapshot state, Layout layout) {
        Fsck fsck = new Fsck(state, layout);
        fsck.checkTree();
        fsck.tables.entries().forEach(fsck::checkChain);
        fsck.checkOtherBlocks();
        return fsck.problems;
    }

    /** Also reads the system record, the tables and every page of every file from the flash. */
    static List<String> everything(TableStore store) {
        Fsck fsck = new Fsck(store.state(), store.layout);
        fsck.problems.addAll(structure(store.state(), store.layout));
        if (fsck.problems.isEmpty()) {
            fsck.checkMetadata(store.pages);
            fsck.tables.entries().forEach(entry -> fsck.checkData(entry, store.pages));
        }
        return fsck.problems;
    }

    private void checkTree() {
        Entry root = tables.find(Entry.ROOT);
        if (root == null || !root.isDirectory() || root.parent() != Entry.NO_PARENT) {
            problems.add("there is no root directory");
            return;
        }
        if (tables.entries().size() > layout.maxEntries() || tables.find(Entry.NO_PARENT) != null) {
            problems.add("the file register table has more entries than it can hold");
            return;
        }
        Set<String> names = new HashSet<>();
        for (Entry entry : tables.entries()) {
            if (entry.size() < 0 || entry.mode() > Entry.MODE_BITS || (entry.isDirectory() && entry.size() > 0)) {
                report(entry, "has an impossible size or mode");
            }
            if (entry.number() == Entry.ROOT || (entry.isOrphan() && !entry.isDirectory())) {
                continue;
            }
            if (!Entry.isLegalName(entry.name()) || !names.add(entry.parent() + "/" + entry.name())) {
                report(entry, "has an illegal name, or that of another entry");
            }
            if (!reachesRoot(entry)) {
                report(entry, "is in no directory that the root leads to");
            }
        }
    }

    private boolean reachesRoot(Entry entry) {
        Entry above = tables.find(entry.parent());
        for (int steps = tables.entries().size(); steps > 0 && above != null && above.isDirectory(); steps--) {
            if (above.number() == Entry.ROOT) {
                return true;
            }
            above = tables.find(above.parent());
        }
        return false;
    }

    private void checkChain(Entry entry) {
        int length = 0;
        for (int block = entry.first(); block != Tables.END; block = tables.link(block), length++) {
            if (block == 0 || block >= layout.blocks() || state.home().includes(block) || inFiles.get(block)) {
                report(entry, "has a chain that is broken, loops or crosses another after " + length + " blocks");
                return;
            }
            inFiles.set(block);
        }
        if (length != layout.blocksFor(entry.size())) {
            report(entry, "has " + length + " blocks for " + entry.size() + " bytes");
        }
    }

    private void checkOtherBlocks() {
        for (int block = 0; block < layout.blocks(); block++) {
            int link = tables.link(block);
            boolean unused = block == 0 ? link == Tables.SYSTEM || link == Tables.END : link == Tables.FREE;
            if (!unused
                    && !inFiles.get(block)
                    && (link != Tables.BAD || state.home().includes(block))) {
                problems.add("block " + block + " is in no file, but the FAT has " + link + " for it");
            }
        }
    }

    private void checkMetadata(Pages pages) {
        if (tables.link(0) == Tables.SYSTEM && !new SystemArea(pages, layout).isFormatted()) {
            problems.add("the system record is unreadable");
        }
        boolean stored = IntStream.of(state.home().table(), state.home().transfer())
                .mapToObj(block -> TableCopy.read(pages, layout, block))
                .anyMatch(copy -> copy != null && copy.state() != null && copy.change() == state.change());
        if (!stored) {
            problems.add("the tables in block " + state.home().table() + " are no longer readable");
        }
    }

    private void checkData(Entry entry, Pages pages) {
        List<Integer> chain = tables.chain(entry);
        for (int n = 0; (long) n * layout.pageSize() < entry.size(); n++) {
            int block = chain.get(n / layout.pagesPerBlock());
            int page = n % layout.pagesPerBlock();
            if (pages.read(block, page, Pages.Kind.DATA) == null) {
                report(
                        entry,
                        "is unreadable at byte " + n * layout.pageSize() + ": page " + page + " of block " + block);
            }
        }
    }

    private void report(Entry entry, String problem) {
        problems.add("entry " + entry.number() + " ('" + entry.name() + "') " + problem);
    }
}
