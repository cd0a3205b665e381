package org.flashoracle.impl.fat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/**
 * Makes an empty volume. Empty tables that outrank every copy on the chip replace an old volume in one step, and only
 * then is anything of it erased. Data blocks are left as they are: each is erased when it is taken.
 */
final class Formatter {
    private final Pages pages;
    private final Layout layout;
    private final List<TableCopy> copies;
    private final @Nullable TableCopy newest;

    /** The old volume, if its tables are sound. */
    private final @Nullable Snapshot old;

    private Formatter(Flash flash) {
        this.layout = new Layout(flash.geometry());
        this.pages = new Pages(flash);
        this.copies = TableCopy.search(pages, layout);
        this.newest = copies.stream().max(TableCopy.BY_AGE).orElse(null);
        Snapshot state = newest == null ? null : newest.state();
        this.old = state != null && Fsck.structure(state, layout).isEmpty() ? state : null;
    }

    static void format(Flash flash, Host host, Settings settings) throws FsException {
        new Formatter(flash).run(host, settings);
    }

    private void run(Host host, Settings settings) throws FsException {
        SystemArea area = new SystemArea(pages, layout);
        // From here on a mount searches. Otherwise a cut could leave the old volume in use, and the empty tables lying
        // in wait for the next search.
        if (area.home().isPresent() && !area.record(Address.UNKNOWN)) {
            throw systemBlockFailed();
        }
        Snapshot empty = writeEmptyTables(host.now(), area.generation());
        // A torn erase of block 0 can bring back an early address. That is harmless only if no stale tables are left
        // for it to lead to, so if a failed block keeps some, block 0 keeps its pages.
        if (eraseOldTables(empty) || !area.isFormatted()) {
            if (pages.erase(0)) {
                pages.write(0, 0, Pages.Kind.SYSTEM, SystemRecord.encode(layout, Address.of(empty)), 0);
            }
            area = new SystemArea(pages, layout);
        }
        if (!area.home().equals(Optional.of(empty.home())) && !area.record(Address.of(empty))) {
            throw systemBlockFailed();
        }
        int end = empty.pages(layout);
        TableCopy copy = new TableCopy(empty.home().table(), empty.change(), empty.generation(), empty, end, end);
        // Only now may fsck expect a system record. This change also marks the blocks that failed on the way.
        new TableStore(pages, layout, host, settings, area, copy)
                .commit(area.isFormatted() ? List.of(new Edit.Link(0, Tables.SYSTEM)) : List.of());
    }

    private Snapshot writeEmptyTables(long now, long recordedGeneration) throws FsException {
        Tables tables = Tables.empty(layout.blocks(), now)
                .with(IntStream.range(1, layout.blocks())
                        .filter(this::isBad)
                        .<Edit>mapToObj(block -> new Edit.Link(block, Tables.BAD))
                        .toList());
        long change = newest == null ? 1 : newest.change() + 1;
        long generation = 1 + copies.stream().mapToLong(TableCopy::generation).reduce(recordedGeneration, Math::max);
        // Starting after the old home keeps repeated formats from wearing one block.
        int start = newest == null ? 0 : newest.block();
        List<Integer> good = IntStream.rangeClosed(1, layout.blocks())
                .map(step -> (start + step) % layout.blocks())
                .filter(block -> tables.link(block) == Tables.FREE)
                .boxed()
                .toList();
        for (int i = 0; i < good.size(); i++) {
            Home home = new Home(good.get(i), good.get((i + 1) % good.size()));
            Snapshot empty = new Snapshot(change, generation, home, 1, 0, tables);
            if (home.fits(layout)
                    && !holdsOldVolume(home.table())
                    && pages.erase(home.table())
                    && empty.write(pages, layout, home.table())) {
                return empty;
            }
        }
        throw new FsException(Errno.EIO, "no good block is left for the tables");
    }

    /** The old FAT knows the blocks that failed in use, and is not misled by a flipped bit in a mark. */
    private boolean isBad(int block) {
        return old != null ? old.tables().link(block) == Tables.BAD : pages.isMarkedBad(block);
    }

    private boolean holdsOldVolume(int block) {
        return (newest != null && block == newest.block())
                || (old != null && old.tables().link(block) != Tables.FREE);
    }

    /** Says whether they are all gone. */
    private boolean eraseOldTables(Snapshot empty) {
        boolean gone = true;
        for (TableCopy copy : copies) {
            if (copy.block() != empty.home().table()) {
                if (empty.tables().link(copy.block()) != Tables.BAD) {
                    pages.erase(copy.block());
                }
                gone &= TableCopy.read(pages, layout, copy.block()) == null;
            }
        }
        return gone;
    }

    private static FsException systemBlockFailed() {
        return new FsException(Errno.EIO, "block 0 has failed, and still leads to the old tables");
    }
}
