package org.flashoracle.impl.fat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tables on flash: the log, consolidation and relocation. At every moment some block holds the newest tables
 * whole, where the next mount will look, and that block is not being erased.
 */
final class TableStore {
    final Pages pages;
    final Layout layout;
    final Host host;
    final SystemArea area;

    private final Settings settings;

    /** Blocks that hold data for the change being prepared. The FAT still shows them as free. */
    private final BitSet taken = new BitSet();

    private Snapshot state;
    private int logStart;
    private int logEnd;

    /** Whether a consolidation is half done, so that only the transfer block holds the tables. */
    private boolean inTransfer;

    /** An erase that was cut can read as blank and not hold data, so only one that this mount saw finish counts. */
    private boolean transferErased;

    private @Nullable String readOnlyBecause;

    TableStore(Pages pages, Layout layout, Host host, Settings settings, SystemArea area, TableCopy newest) {
        this.pages = pages;
        this.layout = layout;
        this.host = host;
        this.settings = settings;
        this.area = area;
        this.state = Objects.requireNonNull(newest.state());
        this.logStart = newest.logStart();
        this.logEnd = newest.logEnd();
        this.inTransfer = newest.isInTransfer();
    }

    Snapshot state() {
        return state;
    }

    Tables tables() {
        return state.tables();
    }

    int movesLeft() {
        return Math.max(0, settings.moves() - state.moves());
    }

    /** Makes a change durable and then visible, or throws and changes nothing. */
    void commit(List<Edit> edits) throws FsException {
        requireWritable();
        List<Edit> all = withBadBlocks(edits);
        Snapshot next = state.changed(tables().with(all));
        byte[] record = new LogRecord(next.change(), all).encode();
        // Each lap that fails has used up a block, and the next begins by moving away from it.
        do {
            settle();
            requireWritable();
            next = state.changed(next.tables());
        } while (!(logHasRoomFor(record) ? append(record, next) : transfer(next)));
        taken.clear();
        tidy();
    }

    /** Commits edits that only free space. A read-only volume applies them in memory, which it will never store. */
    void commitOrPretend(List<Edit> edits) {
        try {
            commit(edits);
        } catch (FsException readOnly) {
            state = state.holding(tables().with(edits));
        }
    }

    /** Consolidates. Every change is durable already, so there is nothing to report if that fails. */
    void sync() {
        List<Edit> marks = withBadBlocks(List.of());
        if (readOnlyBecause == null && (logEnd > logStart || !marks.isEmpty())) {
            transfer(marks.isEmpty() ? state : state.changed(tables().with(marks)));
            tidy();
        }
    }

    /** Finishes a consolidation, and moves away from a block that failed. If it cannot, the volume turns read-only. */
    void settle() {
        if (inTransfer) {
            copyBack();
        }
        Home home = state.home();
        if ((pages.hasFailed(home.table()) || pages.hasFailed(home.transfer())) && !relocate(false)) {
            turnReadOnly("no good block is left for the tables");
        }
    }

    /** Erases a free block for file data. It is kept from other uses until the next commit or {@link #abandon}. */
    int takeBlock() throws FsException {
        for (int block = nextFree(tables().cursor()); block > 0; block = nextFree(block)) {
            if (pages.erase(block)) {
                taken.set(block);
                return block;
            }
        }
        // More blocks are bad than is allowed for. The log still works, so deleting a file makes room.
        throw new FsException(Errno.ENOSPC, "no good block is left for data");
    }

    void abandon() {
        taken.clear();
    }

    void turnReadOnly(String reason) {
        readOnlyBecause = reason;
    }

    void requireWritable() throws FsException {
        if (readOnlyBecause != null) {
            throw new FsException(Errno.EROFS, "the volume is read-only: " + readOnlyBecause);
        }
    }

    private boolean logHasRoomFor(byte[] record) {
        return record.length <= layout.pageSize()
                && logEnd < Math.min(layout.pagesPerBlock(), logStart + settings.logPages());
    }

    private boolean append(byte[] record, Snapshot next) {
        boolean landed = pages.write(state.home().table(), logEnd++, Pages.Kind.LOG, record, 0);
        state = landed ? next : state;
        return landed;
    }

    /**
     * The first step of a consolidation. Once its last page is whole the transfer block outranks the table block, so it
     * also commits a change that the log has no room for.
     */
    private boolean transfer(Snapshot tables) {
        host.activity(Host.Activity.COLLECTION);
        Snapshot next = tables.consolidated();
        int block = next.home().transfer();
        inTransfer = (transferErased || pages.erase(block)) && next.write(pages, layout, block);
        transferErased = false;
        state = inTransfer ? next : state;
        host.activity(Host.Activity.FOREGROUND);
        return inTransfer;
    }

    /** The other three steps. Nothing is logged until the copy is whole, so a cut only means doing them again. */
    private void copyBack() {
        host.activity(Host.Activity.COLLECTION);
        Home home = state.home();
        if (rewrite(home.table(), state)) {
            openLog();
            transferErased = pages.erase(home.transfer());
        }
        host.activity(Host.Activity.FOREGROUND);
    }

    private void tidy() {
        boolean consolidating = inTransfer;
        settle();
        // A move that finds no block is tried again after the next consolidation.
        if (consolidating && readOnlyBecause == null && state.erases() >= settings.relocateAfter() && movesLeft() > 0) {
            relocate(true);
        }
    }

    /**
     * Writes the tables to a fresh block, records its address, and reclaims the old ones. A move never carries a change,
     * so it does not matter which copy a mount finds after a cut, or whether it searches.
     */
    private boolean relocate(boolean forWear) {
        host.activity(Host.Activity.LEVELLING);
        Home old = state.home();
        Snapshot moved = writeElsewhere(forWear);
        boolean done = moved != null && area.record(Address.of(moved));
        if (moved != null && done) {
            state = moved;
            openLog();
            transferErased = false;
            // Not for their next user, who erases anyway: no stale tables should lie about for a search to find.
            for (int block : List.of(old.table(), old.transfer())) {
                if (!pages.hasFailed(block) && pages.beginsWith(block, Pages.Kind.TABLES)) {
                    pages.erase(block);
                }
            }
        }
        host.activity(Host.Activity.FOREGROUND);
        return done;
    }

    /** The tables walk up the chip, so they come back to a block only after trying all the free ones. */
    private @Nullable Snapshot writeElsewhere(boolean forWear) {
        Home old = state.home();
        for (int table = nextFree(old.transfer()); table > 0; table = nextFree(table)) {
            int transfer = nextFree(table);
            if (transfer == table) {
                transfer = pages.hasFailed(old.transfer()) ? old.table() : old.transfer();
            }
            if (pages.hasFailed(transfer)) {
                return null;
            }
            Snapshot moved = state.movedTo(new Home(table, transfer), forWear);
            if (rewrite(table, moved)) {
                return moved;
            }
        }
        return null;
    }

    /**
     * Fills a table block. The witness after the snapshot repeats the number of its last change. Without it a snapshot
     * that rots would look like one that was torn, and a search could settle for stale tables in a failed block.
     */
    private boolean rewrite(int block, Snapshot snapshot) {
        byte[] witness = new LogRecord(snapshot.change(), List.of()).encode();
        return pages.erase(block)
                && snapshot.write(pages, layout, block)
                && pages.write(block, snapshot.pages(layout), Pages.Kind.LOG, witness, 0)
                && !pages.hasFailed(block);
    }

    private void openLog() {
        inTransfer = false;
        logStart = state.pages(layout) + 1;
        logEnd = logStart;
    }

    /** The first free block after this one, in rotation and itself last, or 0 if there is none. */
    private int nextFree(int after) {
        for (int step = 1; step <= layout.blocks(); step++) {
            int block = (after + step) % layout.blocks();
            if (tables().link(block) == Tables.FREE
                    && !state.home().includes(block)
                    && !taken.get(block)
                    && !pages.hasFailed(block)) {
                return block;
            }
        }
        return 0;
    }

    /** Adds a mark for each block that has failed and is out of use. A mark lost to a cut is earned again. */
    private List<Edit> withBadBlocks(List<Edit> edits) {
        List<Edit> all = new ArrayList<>(edits);
        pages.failedBlocks()
                .filter(block -> tables().link(block) == Tables.FREE || (block == 0 && tables().link(0) != Tables.BAD))
                .filter(block -> !state.home().includes(block))
                .forEach(block -> all.add(new Edit.Link(block, Tables.BAD)));
        return all;
    }
}
