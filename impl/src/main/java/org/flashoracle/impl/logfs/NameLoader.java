package org.flashoracle.impl.logfs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The part of a mount that reads headers and builds the directory tree. An object exists if a name leads to it. That
 * alone frees a file that was unlinked while open, so a cut leaks nothing.
 */
final class NameLoader {
    private final Volume volume;
    private final ObjectTable objects;
    private final Scan scan;
    private final byte[] buffer;

    NameLoader(Volume volume, Scan scan, byte[] buffer) {
        this.volume = volume;
        this.objects = volume.objects;
        this.scan = scan;
        this.buffer = buffer;
    }

    void load() {
        List<FsObject> named = new ArrayList<>();
        for (FsObject object : objects.all()) {
            if (object.headerChunk == FsObject.NO_CHUNK) {
                // One chunk without a header may be the torn header itself, in a block that recovery erases.
                if (object != objects.wearTable && !onlyInNewestBlocks(object)) {
                    report(object, "has lost its header");
                }
            } else if (!headerTags(object).isNameless() && readHeader(object) && object != objects.root) {
                named.add(object);
            }
        }
        if (!objects.root.isDirectory()) {
            report(objects.root, "is the root, and not a directory");
            objects.root.headerChunk = FsObject.NO_CHUNK;
            return;
        }
        named.forEach(this::finishRename);
        named.removeAll(volume.shadowed);
        growTree(named);
    }

    private boolean onlyInNewestBlocks(FsObject object) {
        Layout layout = volume.layout;
        int found = 0;
        for (int block : volume.blocks.newest.stream().toArray()) {
            for (int chunk = layout.firstChunk(block); chunk < layout.firstChunk(block + 1); chunk++) {
                Tags tags = scan.tags[chunk];
                found += tags != null && tags.isHeader() && tags.objectId() == object.id ? 1 : 0;
            }
        }
        return found >= object.chunksOnFlash;
    }

    /** A rename over an object is done once the new header is whole, even if the cut came before the loser's own. */
    private void finishRename(FsObject winner) {
        FsObject loser = objects.get(winner.header.shadows());
        if (loser != null
                && loser != objects.root
                && !loser.header.isNameless()
                && headerTags(loser).serial() < headerTags(winner).serial()
                && !volume.shadowed.contains(loser)) {
            volume.shadowed.add(loser);
        }
    }

    /** Works down from the root, so that a cycle or a missing parent leaves objects over and nothing worse. */
    private void growTree(List<FsObject> named) {
        Map<Integer, List<FsObject>> byParent = new HashMap<>();
        for (FsObject object : named) {
            byParent.computeIfAbsent(object.header.parent(), id -> new ArrayList<>())
                    .add(object);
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

    private boolean attach(FsObject directory, FsObject child) {
        String name = child.header.name();
        if (!PathWalker.isLegalName(name) || directory.children.containsKey(name)) {
            report(child, "has a name that is illegal or taken");
            return false;
        }
        if (child.type() == ObjectType.HARD_LINK) {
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
        if (object.header != Header.NONE || object.headerChunk == FsObject.NO_CHUNK) {
            return object.header != Header.NONE;
        }
        Header header = volume.device.read(object.headerChunk, buffer, 0) == null
                ? null
                : Header.decode(buffer, volume.layout.format.maxFileSize());
        if (header == null || header.isNameless() != headerTags(object).isNameless()) {
            report(object, "has a header that cannot be read");
            return false;
        }
        object.adopt(header);
        return true;
    }

    private Tags headerTags(FsObject object) {
        return Objects.requireNonNull(scan.tags[object.headerChunk]);
    }

    private void report(FsObject object, String problem) {
        volume.damage.add("object " + Integer.toUnsignedString(object.id) + " " + problem);
    }
}
