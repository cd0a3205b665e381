package org.flashoracle.impl.logfs;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All objects by id, and the rules for which of their chunks are live.
 *
 * <p>A tombstone or a shrink header must outlive every chunk that it cancels, so it stays live while its object has
 * any dead chunk on flash. Such records cannot pile up beyond reach: behind each there is a dead chunk, and collecting
 * dead chunks ends them. That is why they take nothing from the capacity.
 */
final class ObjectTable {
    static final int ROOT_ID = 1;
    static final int WEAR_TABLE_ID = 2;
    static final int FIRST_ID = 3;

    final FsObject root;
    final FsObject wearTable;
    /** Objects whose modification time is ahead of their header. */
    final Set<FsObject> touched = new LinkedHashSet<>();

    /** See {@link Superblock}. */
    long epoch;

    int nextId = FIRST_ID;
    /** The chunks that count against the capacity: a header for each object but the root, and file data. */
    int used;

    private final Map<Integer, FsObject> byId = new HashMap<>();
    private final BlockTable blocks;
    private final int tnodeWidth;
    private final int idMask;
    /** The object that was asked for last. The chunks of one tend to lie together. */
    private FsObject recent;

    ObjectTable(Layout layout, BlockTable blocks) {
        this.blocks = blocks;
        this.tnodeWidth = layout.tnodeWidth();
        this.root = new FsObject(ROOT_ID, tnodeWidth);
        this.wearTable = new FsObject(WEAR_TABLE_ID, tnodeWidth);
        this.idMask = layout.format.idMask();
        this.recent = root;
        root.exists = true;
        root.names = 1;
        wearTable.exists = true;
        byId.put(ROOT_ID, root);
        byId.put(WEAR_TABLE_ID, wearTable);
    }

    Collection<FsObject> all() {
        return byId.values();
    }

    @Nullable
    FsObject get(int id) {
        FsObject object = recent.id == id ? recent : byId.get(id);
        if (object != null) {
            recent = object;
        }
        return object;
    }

    FsObject getOrAdd(int id) {
        FsObject object = get(id);
        if (object == null) {
            object = new FsObject(id, tnodeWidth);
            byId.put(id, object);
        }
        return object;
    }

    /** An object with an id that no chunk on flash carries, so that it inherits none. Ids may wrap. */
    FsObject add() {
        while (nextId == Header.NO_OBJECT || byId.containsKey(nextId)) {
            nextId = (nextId + 1) & idMask;
        }
        return getOrAdd(nextId);
    }

    /** Whether a chunk belongs to an object of this volume. The wear table outlives a format. */
    boolean isOwned(Tags tags) {
        return tags.objectId() != Header.NO_OBJECT && (tags.serial() >= epoch || tags.objectId() == WEAR_TABLE_ID);
    }

    @Nullable
    FsObject ownerOf(Tags tags) {
        return isOwned(tags) ? get(tags.objectId()) : null;
    }

    /** Makes {@code chunk} the object's data at {@code index}. */
    void setData(FsObject object, int index, int chunk) {
        blocks.markLive(chunk);
        int replaced = object.data.put(index, chunk);
        if (replaced != FsObject.NO_CHUNK) {
            blocks.markDead(replaced);
        } else if (object != wearTable) {
            used++;
        }
    }

    /** Makes {@code chunk} the object's header. */
    void setHeader(FsObject object, Header header, int chunk) {
        if (object.headerChunk != FsObject.NO_CHUNK && !object.headerShrinks()) {
            blocks.markDead(object.headerChunk);
        }
        blocks.markLive(chunk);
        object.headerChunk = chunk;
        object.adopt(header);
        touched.remove(object);
    }

    /** Carries out the object's newest header, which keeps only this many data chunks. */
    void shrink(FsObject object, int keep) {
        dropShrinks(object, keep);
        object.shrinks.add(new FsObject.Shrink(object.headerChunk, keep));
        dropData(object, keep);
    }

    /** Sets the modification time in memory. It reaches flash with the next header. */
    void touch(FsObject object, long now) {
        if (object.mtime != now) {
            object.mtime = now;
            touched.add(object);
        }
    }

    void bringIntoBeing(FsObject object) {
        object.exists = true;
        used++;
    }

    /** Frees an object that has no name and no handle left. Its header stays, as its tombstone. */
    void delete(FsObject object) {
        object.exists = false;
        used--;
        touched.remove(object);
        dropShrinks(object, 0);
        dropData(object, 0);
        dropNeedlessRecords(object);
    }

    /** One of the object's chunks has left the flash. */
    void chunkErased(FsObject object) {
        object.chunksOnFlash--;
        dropNeedlessRecords(object);
        if (object.chunksOnFlash == 0 && !object.exists) {
            byId.remove(object.id);
            recent = root;
        }
    }

    /** Lets go of the shrink headers and the tombstone of an object, if nothing is left for them to cancel. */
    void dropNeedlessRecords(FsObject object) {
        if (object.chunksOnFlash > object.liveChunks()) {
            return;
        }
        dropShrinks(object, 0);
        if (!object.exists && object.header.isNameless() && object.headerChunk != FsObject.NO_CHUNK) {
            blocks.markDead(object.headerChunk);
            object.headerChunk = FsObject.NO_CHUNK;
        }
    }

    private void dropData(FsObject object, int keep) {
        used -= object.data.size();
        object.data.truncate(keep, blocks::markDead);
        used += object.data.size();
    }

    /** Drops the shrinks that keep at least this much. */
    private void dropShrinks(FsObject object, int keep) {
        for (int i = object.shrinks.size() - 1; i >= 0 && object.shrinks.get(i).keep() >= keep; i--) {
            int chunk = object.shrinks.remove(i).chunk();
            if (chunk != object.headerChunk) {
                blocks.markDead(chunk);
            }
        }
    }
}
