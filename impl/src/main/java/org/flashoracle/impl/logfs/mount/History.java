package org.flashoracle.impl.logfs.mount;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flashoracle.impl.logfs.format.Tags;

/** The records on flash that carry one object's id, live or dead. Once a {@link Scan} is done, each list is newest first. */
final class History {
    final int id;
    final List<Tags> headers = new ArrayList<>();
    final List<Tags> data = new ArrayList<>();

    History(int id) {
        this.id = id;
    }

    void add(Tags record) {
        if (record.is(Tags.HEADER)) {
            headers.add(record);
        } else if (record.is(Tags.DATA)) {
            data.add(record);
        }
    }

    void sort() {
        headers.sort(Tags.NEWEST_FIRST);
        data.sort(Tags.NEWEST_FIRST);
    }

    int size() {
        return headers.size() + data.size();
    }

    /** Whether the oldest record of each list qualifies. */
    boolean beginsWith(Predicate<Tags> qualifies) {
        return (headers.isEmpty() || qualifies.test(headers.get(headers.size() - 1)))
                && (data.isEmpty() || qualifies.test(data.get(data.size() - 1)));
    }

    History only(Predicate<Tags> wanted) {
        History part = new History(id);
        Stream.concat(headers.stream(), data.stream()).filter(wanted).forEach(part::add);
        return part;
    }
}
