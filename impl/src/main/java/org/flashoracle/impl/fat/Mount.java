package org.flashoracle.impl.fat;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;

/** Finds the newest tables. It writes nothing. */
final class Mount {
    private Mount() {}

    static TableStore load(Flash flash, Host host, Settings settings) throws FsException {
        Layout layout = new Layout(flash.geometry());
        Pages pages = new Pages(flash);
        SystemArea area = new SystemArea(pages, layout);
        area.refuseIfForeign();
        List<TableCopy> copies =
                area.home().map(home -> at(home, pages, layout)).orElseGet(() -> TableCopy.search(pages, layout));
        if (copies.isEmpty() && !area.isFormatted()) {
            throw new FsException(Errno.EINVAL, "the chip holds no fat volume");
        }
        // An older copy is never a substitute: its chains lead to blocks that other files have taken since.
        TableCopy newest =
                copies.stream().max(TableCopy.BY_AGE).orElseThrow(() -> damaged("its tables are unreadable"));
        Snapshot state = newest.state();
        if (state == null) {
            throw damaged("a page of the tables or the log in block " + newest.block() + " is unreadable");
        }
        if (state.generation() < area.generation()) {
            throw damaged("its tables are unreadable, and those in block " + newest.block() + " are out of date");
        }
        List<String> problems = Fsck.structure(state, layout);
        if (!problems.isEmpty()) {
            throw damaged(problems.get(0));
        }
        return new TableStore(pages, layout, host, settings, area, newest);
    }

    private static List<TableCopy> at(Home home, Pages pages, Layout layout) {
        List<TableCopy> copies = new ArrayList<>();
        for (int block : List.of(home.table(), home.transfer())) {
            TableCopy copy = TableCopy.read(pages, layout, block);
            // Until its first use, the transfer block may hold what an unfinished move to some other home left.
            if (copy != null && (copy.state() == null || copy.state().home().equals(home))) {
                copies.add(copy);
            }
        }
        return copies;
    }

    private static FsException damaged(String how) {
        return new FsException(Errno.EIO, "the volume is damaged: " + how);
    }
}
