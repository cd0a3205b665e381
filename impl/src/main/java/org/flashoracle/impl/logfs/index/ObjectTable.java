package org.flashoracle.impl.logfs.index;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Superblock;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.log.BlockTable;
import org.flashoracle.impl.logfs.log.Census;
import org.jspecify.annotations.Nullable;

/**
 * All objects by id, and the rules for which of their records are live.
 *
 * <p>A tombstone or a shrink must outlive every record that it cancels, so it stays live while its object has any dead
 * record on flash. Such headers cannot pile up beyond reach: behind each there is a dead record, and erasing that ends it.
 * Where one dead record keeps many shrinks, the collector finds out which of them cancel anything. That is why they take
 * nothing from the capacity.
 */
public final class ObjectTable implements Census {
    public static final int ROOT_ID = 1;
    public static final int WEAR_TABLE_ID = 2;
    public static final int FIRST_ID = 3;

    public final FsObject root;
    public final FsObject wearTable;

    /** Objects whose modification time is ahead of their header. */
    public final Set<FsObject> touched = new LinkedHashSet<>();

    /** Objects that lost their name to a rename, and whose own header does not say so yet. */
    public final List<FsObject> displaced = new ArrayList<>();

    /** See {@link Superblock}. */
    public long epoch;

    public int nextId = FIRST_ID;

    /** The chunks that count against the capacity: a header for each object but the root, and file data. */
    public int used;

    /** That of the newest record. */
    public int digest;

    private final Map<Integer, FsObject> byId = new HashMap<>();
    private final BlockTable blocks;
    private final int tnodeWidth;
    private final int idMask;

    public ObjectTable(Layout layout, BlockTable blocks) {
        this.blocks = blocks;
        this.tnodeWidth = layout.tnodeWidth();
        this.idMask = layout.format.idMask;
        this.root = new FsObject(ROOT_ID, tnodeWidth);
        this.wearTable = new FsObject(WEAR_TABLE_ID, tnodeWidth);
        for (FsObject object : List.of(root, wearTable)) {
            object.exists = true;
            object.names = 1;
            byId.put(object.id, object);
        }
    }

    public Collection<FsObject> all() {
        return byId.values();
    }

    public @Nullable FsObject get(int id) {
        return byId.get(id);
    }

    public FsObject getOrAdd(int id) {
        FsObject object = byId.get(id);
        if (object == null) {
            object = new FsObject(id, tnodeWidth);
            byId.put(id, object);
        }
        return object;
    }

    /** An object with an id that no record on flash carries, so that it inherits none. Ids may wrap. */
    public FsObject add() {
        while (nextId == Header.NO_OBJECT || byId.containsKey(nextId)) {
            nextId = (nextId + 1) & idMask;
        }
        return getOrAdd(nextId);
    }

    /** Whether a record belongs to an object of this volume. The wear table outlives a format. */
    public boolean isOwned(Tags record) {
        return record.objectId() != Header.NO_OBJECT
                && (record.serial() >= epoch || record.objectId() == WEAR_TABLE_ID);
    }

    /** The digest of what is in memory, worked out from the start. */
    public int countDigest() {
        int sum = 0;
        for (FsObject object : all()) {
            sum += object.names > 0 ? object.share(0) : 0;
        }
        return sum;
    }

    @Override
    public void strayed(Tags record) {
        FsObject owner = ownerOf(record);
        if (owner != null) {
            owner.recordsOnFlash++;
        }
    }

    @Override
    public void vanished(Tags record) {
        FsObject owner = ownerOf(record);
        if (owner != null) {
            owner.recordsOnFlash--;
            dropNeedlessHeaders(owner);
            if (owner.recordsOnFlash == 0 && !owner.exists) {
                byId.remove(owner.id);
            }
        }
    }

    /** Makes {@code chunk} the object's data at {@code index}. */
    public void setData(FsObject object, int index, int chunk) {
        blocks.markLive(chunk);
        int replaced = object.data.put(index, chunk);
        if (replaced != FsObject.NO_CHUNK) {
            blocks.markDead(replaced);
        } else if (object != wearTable) {
            used++;
        }
    }

    /** Sets the modification time in memory. It reaches flash with the next header. */
    public void touch(FsObject object, long now) {
        if (object.mtime != now) {
            object.mtime = now;
            touched.add(object);
        }
    }

    public void bringIntoBeing(FsObject object) {
        object.exists = true;
        used++;
    }

    /** A newer header has taken the object's name. Its own stays live until it is written again, without the name. */
    public void displace(FsObject object) {
        object.header = object.header.nameless();
        displaced.add(object);
    }

    /** Frees an object that has no name and no handle left. Its header stays, as its tombstone. */
    public void delete(FsObject object) {
        object.exists = false;
        used--;
        touched.remove(object);
        dropShrinks(object, 0);
        dropData(object, 0);
        dropNeedlessHeaders(object);
    }

    /** Lets go of the shrinks and the tombstone of an object, if nothing is left for them to cancel. */
    public void dropNeedlessHeaders(FsObject object) {
        if (object.recordsOnFlash > object.liveChunks()) {
            return;
        }
        dropShrinks(object, 0);
        if (!object.exists && object.header.isNameless() && object.hasPlainHeader() && !displaced.contains(object)) {
            blocks.markDead(object.headerChunk);
            object.headerChunk = FsObject.NO_CHUNK;
        }
    }

    boolean hasShrinks() {
        return all().stream().anyMatch(object -> !object.shrinks.isEmpty());
    }

    /** Lets go of the shrinks that cancel none of these records, among which must be all dead ones. */
    void keepShrinksOf(List<Tags> records) {
        Set<FsObject.Shrink> needed = new HashSet<>();
        for (Tags record : records) {
            FsObject owner = ownerOf(record);
            if (owner != null && record.is(Tags.DATA)) {
                owner.shrinks.stream().filter(shrink -> shrink.cancels(record)).forEach(needed::add);
            }
        }
        all().forEach(object -> dropShrinks(object, shrink -> !needed.contains(shrink)));
    }

    /** Lets go of everything but the wear table, for a format. */
    public void forgetVolume() {
        for (FsObject object : all()) {
            if (object != wearTable) {
                dropShrinks(object, 0);
                dropData(object, 0);
                if (object.headerChunk != FsObject.NO_CHUNK) {
                    blocks.markDead(object.headerChunk);
                    object.headerChunk = FsObject.NO_CHUNK;
                }
            }
        }
        byId.values().removeIf(object -> object != root && object != wearTable);
        displaced.clear();
        used = 0;
        digest = wearTable.share(0);
    }

    @Nullable
    FsObject ownerOf(Tags record) {
        return isOwned(record) ? get(record.objectId()) : null;
    }

    /** Makes {@code chunk} the object's header. */
    void setHeader(FsObject object, Header header, int chunk) {
        blocks.markLive(chunk);
        if (object.hasPlainHeader()) {
            blocks.markDead(object.headerChunk);
        }
        object.headerChunk = chunk;
        object.adopt(header);
        // A draft may never come to count, so a sync must still write the time.
        if (!blocks.areDraftsWaiting()) {
            touched.remove(object);
        }
        displaced.remove(object);
    }

    /** Carries out the object's newest header, which has this serial and keeps only so many data chunks. */
    void shrink(FsObject object, int keep, long serial) {
        dropShrinks(object, keep);
        object.shrinks.add(new FsObject.Shrink(object.headerChunk, keep, serial));
        dropData(object, keep);
    }

    /** The object's newest header takes over from one of its shrinks. */
    void followShrink(FsObject object, FsObject.Shrink moved) {
        object.shrinks.set(
                object.shrinks.indexOf(moved), new FsObject.Shrink(object.headerChunk, moved.keep(), moved.serial()));
        blocks.markDead(moved.chunk());
    }

    private void dropData(FsObject object, int keep) {
        used -= object.data.size();
        object.data.truncate(keep, blocks::markDead);
        used += object.data.size();
    }

    /** Drops the shrinks that keep at least this much. */
    private void dropShrinks(FsObject object, int keep) {
        dropShrinks(object, shrink -> shrink.keep() >= keep);
    }

    private void dropShrinks(FsObject object, Predicate<FsObject.Shrink> needless) {
        for (int i = object.shrinks.size() - 1; i >= 0; i--) {
            if (needless.test(object.shrinks.get(i))) {
                int chunk = object.shrinks.remove(i).chunk();
                if (chunk != object.headerChunk) {
                    blocks.markDead(chunk);
                }
            }
        }
    }
}
