package org.flashoracle.impl.logfs.mount;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.ObjectType;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.FsObject;
import org.flashoracle.impl.logfs.index.Index;
import org.flashoracle.impl.logfs.index.ObjectTable;

/**
 * The part of a mount that reads headers and builds the directory tree. An object exists if a name leads to it. That
 * alone frees a file that was unlinked while open, so a cut leaks nothing.
 */
final class NameLoader {
    private final ChunkDevice device;
    private final Index index;
    private final ObjectTable objects;
    private final Map<Integer, Tags> headers;
    private final Map<Integer, Header> read;

    NameLoader(ChunkDevice device, Index index, Map<Integer, Tags> headers, Map<Integer, Header> read) {
        this.device = device;
        this.index = index;
        this.objects = index.objects();
        this.headers = headers;
        this.read = read;
    }

    /** Works down from the root, so that a cycle or a missing parent leaves objects over and nothing worse. */
    void load() {
        if (!readHeader(objects.root) || !objects.root.isDirectory()) {
            report(objects.root, "is the root, and not a directory");
            objects.root.headerChunk = FsObject.NO_CHUNK;
            return;
        }
        List<Tags> newestFirst = new ArrayList<>(headers.values());
        newestFirst.sort(Tags.NEWEST_FIRST);
        Map<Integer, List<FsObject>> byParent = new HashMap<>();
        for (Tags header : newestFirst) {
            FsObject object = objects.getOrAdd(header.objectId());
            if (object != objects.root && !header.has(Tags.NAMELESS) && readHeader(object)) {
                byParent.computeIfAbsent(object.header.parent(), id -> new ArrayList<>())
                        .add(object);
            }
        }
        Deque<FsObject> directories = new ArrayDeque<>(List.of(objects.root));
        while (!directories.isEmpty()) {
            FsObject directory = directories.remove();
            for (FsObject child : Objects.requireNonNullElse(byParent.remove(directory.id), List.<FsObject>of())) {
                if (attach(directory, child) && child.isDirectory()) {
                    directories.add(child);
                }
            }
        }
        byParent.values().forEach(strays -> strays.forEach(stray -> report(stray, "is in no directory")));
    }

    /** Of two headers with one name the newer has it: a rename is done once that is whole. */
    private boolean attach(FsObject directory, FsObject child) {
        String name = child.header.name();
        if (!Header.isLegalName(name)) {
            report(child, "has an illegal name");
            return false;
        } else if (directory.children.containsKey(name)) {
            objects.displace(child);
            return false;
        } else if (child.type() == ObjectType.HARD_LINK) {
            FsObject linked = objects.get(child.header.number());
            if (linked == null
                    || !readHeader(linked)
                    || linked.isDirectory()
                    || linked.type() == ObjectType.HARD_LINK) {
                report(child, "is a hard link to nothing that it could name");
                return false;
            }
            child.linked = linked;
            addName(linked);
        }
        directory.children.put(name, child);
        addName(child);
        return true;
    }

    private void addName(FsObject object) {
        object.names++;
        if (!object.exists) {
            objects.bringIntoBeing(object);
        }
    }

    /** Reads an object's header, unless that was done. Returns false if it has none that can be read. */
    @SuppressWarnings("ReferenceEquality")
    private boolean readHeader(FsObject object) {
        Tags tags = headers.get(object.id);
        if (object.header != Header.NONE || tags == null) {
            return tags != null;
        }
        Header header = read.get(tags.address());
        if (header == null && device.read(tags.address(), device.scratch, 0) != null) {
            header = Header.decode(device.scratch, device.layout.format.maxFileSize);
        }
        if (header == null || header.isNameless() != tags.has(Tags.NAMELESS)) {
            report(object, "has a header that cannot be read");
            return false;
        }
        read.put(tags.address(), header);
        object.adopt(header);
        return true;
    }

    private void report(FsObject object, String problem) {
        index.damage().add("object " + Integer.toUnsignedString(object.id) + " " + problem);
    }
}
