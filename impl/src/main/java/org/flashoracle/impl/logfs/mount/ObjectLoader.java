package org.flashoracle.impl.logfs.mount;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.ObjectType;
import org.flashoracle.impl.logfs.format.Superblock;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.FsObject;
import org.flashoracle.impl.logfs.index.Index;
import org.flashoracle.impl.logfs.index.ObjectTable;
import org.jspecify.annotations.Nullable;

/** Builds the volume as it stood after some record. For each header and each data chunk, the highest serial wins. */
final class ObjectLoader {
    /** An object, and those records of its history that are of this volume. */
    private record Found(
            FsObject object, History history, @Nullable Tags header) {}

    private final Scan scan;
    private final Layout layout;
    private final long lastSerial;
    private final Index index;
    private final ObjectTable objects;
    private final byte[] buffer;
    private final boolean badBlockHoldsRecords;

    private ObjectLoader(Scan scan, long lastSerial) {
        this.scan = scan;
        this.layout = scan.layout;
        this.lastSerial = lastSerial;
        this.index = Index.empty(layout);
        this.objects = index.objects();
        this.buffer = scan.device.scratch;
        BlockLoader.loadWearTable(scan, lastSerial, index);
        this.badBlockHoldsRecords = scan.hasRecordsIn(block -> !index.blocks().isGood(block));
    }

    /** @param read the headers that have been read so far, by chunk, so that none is read twice */
    static Index load(Scan scan, @Nullable Tags newest, Map<Integer, Header> read) {
        ObjectLoader loader = new ObjectLoader(scan, newest == null ? 0 : newest.serial());

        if (loader.loadSuperblock()) {
            loader.loadObjects(read);
        }
        return loader.index;
    }

    private void loadObjects(Map<Integer, Header> read) {
        List<Found> found = new ArrayList<>();
        Map<Integer, Tags> headers = new HashMap<>();
        for (History whole : scan.histories.values()) {
            History history = ofThisVolume(whole);
            if (history.size() > 0) {
                FsObject object = objects.getOrAdd(history.id);
                Tags header = object == objects.wearTable ? null : firstThatCounts(history.headers);
                object.recordsOnFlash = history.size();
                if (header != null) {
                    headers.put(object.id, header);
                    object.headerChunk = header.address();
                }
                found.add(new Found(object, history, header));
            }
        }
        new NameLoader(scan.device, index, headers, read).load();
        found.forEach(this::finish);
    }

    /** Leaves out what a format has voided, and what lies in bad blocks. */
    private History ofThisVolume(History history) {
        return !badBlockHoldsRecords && history.beginsWith(objects::isOwned)
                ? history
                : history.only(record -> objects.isOwned(record) && isOnGoodBlock(record));
    }

    private boolean isOnGoodBlock(Tags record) {
        return index.blocks().isGood(layout.blockOf(record.address()));
    }

    private boolean counts(Tags record) {
        return record.serial() <= lastSerial && !scan.ignored.get(record.address());
    }

    private @Nullable Tags firstThatCounts(List<Tags> records) {
        for (Tags record : records) {
            if (counts(record)) {
                return record;
            }
        }
        return null;
    }

    private boolean loadSuperblock() {
        Tags root = firstThatCounts(ofThisVolume(scan.historyOf(ObjectTable.ROOT_ID)).headers);
        if (root == null) {
            return false;
        }
        Superblock superblock =
                scan.device.read(root.address(), buffer, 0) == null ? null : Superblock.decode(buffer, 0);
        if (superblock == null || superblock.epoch() > root.serial()) {
            index.damage().add("the header of the root cannot be read");
            return false;
        } else if (!superblock.geometry().equals(layout.geometry.plain())) {
            index.damage().add("the volume was made for " + superblock.geometry());
            return false;
        }
        objects.epoch = superblock.epoch();
        objects.nextId = superblock.nextObjectId() & layout.format.idMask;
        return true;
    }

    private void finish(Found found) {
        FsObject object = found.object;
        History history = found.history;
        Tags header = found.header;
        if (header != null && object.exists) {
            findData(object, history, header.serial());
        } else if (header == null && object != objects.wearTable && firstThatCounts(history.data) != null) {
            index.damage().add("object " + Integer.toUnsignedString(object.id) + " has lost its header");
        }
        if (object.hasPlainHeader()) {
            index.blocks().markLive(object.headerChunk);
        }
        objects.dropNeedlessHeaders(object);
    }

    /** Takes the data newest first. A shrink is live only if it cancels something. */
    private void findData(FsObject file, History history, long headerSerial) {
        List<FsObject.Shrink> staircase = staircase(history.headers);
        BitSet needed = new BitSet();
        for (Tags record : history.data) {
            if (!counts(record)) {
                continue;
            }
            int position = record.chunkId() - 1;
            long end = (long) position * layout.chunkSize + record.validBytes();
            int canceller = cancellerOf(record, staircase);
            if (canceller >= 0) {
                needed.set(canceller);
            } else if (file.type() != ObjectType.FILE
                    || position < 0
                    || end > layout.format.maxFileSize
                    || record.validBytes() > layout.chunkSize) {
                index.damage()
                        .add("chunk " + record.address() + " cannot be data of object "
                                + Integer.toUnsignedString(file.id));
            } else if (file.data.get(position) == FsObject.NO_CHUNK) {
                objects.setData(file, position, record.address());
                // Data is written before any header that covers it, so the size follows from the data alone.
                file.size = record.serial() > headerSerial ? Math.max(file.size, end) : file.size;
            }
        }
        for (int step = needed.length() - 1; step >= 0; step = needed.previousSetBit(step - 1)) {
            file.shrinks.add(staircase.get(step));
            index.blocks().markLive(staircase.get(step).chunk());
        }
    }

    /** The shrinks that no later one makes needless, newest first. Each keeps less than the one before. */
    private List<FsObject.Shrink> staircase(List<Tags> records) {
        List<FsObject.Shrink> shrinks = new ArrayList<>();
        for (Tags record : records) {
            if (!record.has(Tags.SHRINKS) || !counts(record)) {
                continue;
            }
            if (!record.has(Tags.MOVED)) {
                shrinks.add(new FsObject.Shrink(record.address(), record.chunkId(), record.serial()));
            } else if (scan.device.read(record.address(), buffer, 0) != null) {
                shrinks.add(new FsObject.Shrink(record.address(), record.chunkId(), Header.shrunkAt(buffer)));
            }
        }
        shrinks.sort((one, other) -> Long.compare(other.serial(), one.serial()));
        List<FsObject.Shrink> steps = new ArrayList<>();
        for (FsObject.Shrink shrink : shrinks) {
            if (steps.isEmpty() || shrink.keep() < steps.get(steps.size() - 1).keep()) {
                steps.add(shrink);
            }
        }
        return steps;
    }

    /** The first step that cancels a data chunk, or -1. */
    private static int cancellerOf(Tags data, List<FsObject.Shrink> staircase) {
        for (int step = 0; step < staircase.size(); step++) {
            if (staircase.get(step).cancels(data)) {
                return step;
            }
        }
        return -1;
    }
}
