package org.flashoracle.impl.logfs.mount;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.flashoracle.impl.logfs.format.BlockContents;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.v1.OldTags;
import org.flashoracle.spec.Flash;
import org.jspecify.annotations.Nullable;

/** What the blocks of a chip hold, and which record is the newest that counts. */
final class Scan {
    final ChunkDevice device;
    final Layout layout;
    final BlockContents[] blocks;

    /** By the id of the object. */
    final Map<Integer, History> histories = new HashMap<>();

    /** The records that do not count, whatever their serial. */
    final BitSet ignored = new BitSet();

    /** Those of them that end their block and are not whole. Only there can a cut have fallen. */
    final List<Tags> torn = new ArrayList<>();

    boolean hasOldRecords;

    /** The blocks that hold records, by their highest serial. */
    private final List<BlockContents> newestFirst = new ArrayList<>();

    Scan(Flash flash, Layout layout, boolean useSummaries) {
        this.device = new ChunkDevice(flash, layout, OldTags::decode);
        this.layout = layout;
        this.blocks = new BlockContents[layout.blocks()];
        for (int block = 0; block < blocks.length; block++) {
            blocks[block] = useSummaries ? BlockContents.of(device, block) : BlockContents.fromTags(device, block);
            if (!blocks[block].records().isEmpty()) {
                add(blocks[block]);
            }
        }
        newestFirst.sort((one, other) -> Long.compare(other.lastSerial(), one.lastSerial()));
        sortByObject();
    }

    long lastSerial() {
        return newestFirst.isEmpty() ? 0 : newestFirst.get(0).lastSerial();
    }

    History historyOf(int id) {
        History history = histories.get(id);
        if (history == null) {
            history = new History(id);
            histories.put(id, history);
        }
        return history;
    }

    /** All records, in the order of the chip. */
    List<Tags> records() {
        return Stream.of(blocks).flatMap(block -> block.records().stream()).toList();
    }

    boolean hasRecordsIn(IntPredicate qualifies) {
        for (int block = 0; block < blocks.length; block++) {
            if (qualifies.test(block) && !blocks[block].records().isEmpty()) {
                return true;
            }
        }
        return false;
    }

    boolean isFollowed(Tags record) {
        return blocks[layout.blockOf(record.address())].isFollowed(record);
    }

    /** The final record with the highest serial below a limit. All that counts is no newer than it. */
    @Nullable
    Tags newestBefore(long limit) {
        Tags newest = null;
        for (BlockContents block : newestFirst) {
            if (newest != null && block.lastSerial() < newest.serial()) {
                break;
            }
            for (Tags record : block.records()) {
                if (record.serial() < limit
                        && (newest == null || record.serial() > newest.serial())
                        && isFinal(record)) {
                    newest = record;
                }
            }
        }
        return newest;
    }

    /** The blocks that hold drafts which are newer than a record. */
    BitSet draftsAfter(Tags end) {
        BitSet found = new BitSet();
        for (BlockContents block : newestFirst) {
            if (block.lastSerial() <= end.serial()) {
                break;
            }
            for (Tags record : block.records()) {
                if (record.has(Tags.DRAFT) && record.serial() > end.serial()) {
                    found.set(layout.blockOf(record.address()));
                }
            }
        }
        return found;
    }

    private boolean isFinal(Tags record) {
        return !ignored.get(record.address())
                && (!record.has(Tags.DRAFT) || (record.has(Tags.LAST_DRAFT) && isFollowed(record)));
    }

    private void add(BlockContents block) {
        newestFirst.add(block);
        Tags last = block.records().get(block.records().size() - 1);
        if (last.has(Tags.VERSION_1)) {
            hasOldRecords = true;
        } else if (!block.isFollowed(last) && !device.isWhole(last)) {
            ignored.set(last.address());
            torn.add(last);
        }
    }

    /** Going backwards leaves the sort little to do, and neighbours mostly belong to one object. */
    private void sortByObject() {
        History history = historyOf(Header.NO_OBJECT);
        for (BlockContents block : newestFirst) {
            for (int i = block.records().size() - 1; i >= 0; i--) {
                Tags record = block.records().get(i);
                history = record.objectId() == history.id ? history : historyOf(record.objectId());
                history.add(record);
            }
        }
        histories.values().forEach(History::sort);
    }
}
