package org.flashoracle.impl.logfs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object in memory. It stays there, even when deleted, for as long as any chunk with its id is on flash. */
final class FsObject {
    static final int NO_CHUNK = TnodeTree.ABSENT;

    /** A header that cancels the older data chunks beyond {@code keep}. It is live until they are all erased. */
    record Shrink(int chunk, int keep) {}

    final int id;
    final TnodeTree data;
    /** Oldest first. Each keeps more than the one before, which it would otherwise make needless. */
    final List<Shrink> shrinks = new ArrayList<>();
    /** A directory's entries. */
    final Map<String, FsObject> children = new HashMap<>();

    /** The newest header on flash. */
    Header header = Header.NONE;

    int headerChunk = NO_CHUNK;
    /** The size now. Data chunks that are newer than the header extend the size in it. */
    long size;
    /** The modification time now, which the header may lag behind. */
    long mtime;
    /** What a hard link names. */
    @Nullable
    FsObject linked;

    /** Its own name and the hard links to it. */
    int names;

    int handles;
    /** Whether it holds space. When it does not, at most its header is live, as a tombstone. */
    boolean exists;
    /** Chunks on flash that carry its id, live or dead. */
    int chunksOnFlash;
    /** During a mount, the head of the chain of its data chunks. */
    int lastDataScanned = NO_CHUNK;

    FsObject(int id, int tnodeWidth) {
        this.id = id;
        this.data = new TnodeTree(tnodeWidth);
    }

    ObjectType type() {
        return header.type();
    }

    boolean isDirectory() {
        return type() == ObjectType.DIRECTORY;
    }

    /** The object that users see under this one's name. */
    FsObject seen() {
        return linked == null ? this : linked;
    }

    /** The header that describes it now. */
    Header currentHeader() {
        return header.updated(size, mtime);
    }

    void adopt(Header newHeader) {
        header = newHeader;
        size = newHeader.size();
        mtime = newHeader.mtime();
    }

    /** Whether the newest header is also the newest shrink. */
    boolean headerShrinks() {
        return !shrinks.isEmpty() && shrinks.get(shrinks.size() - 1).chunk() == headerChunk;
    }

    int liveChunks() {
        return data.size() + shrinks.size() + (headerChunk == NO_CHUNK || headerShrinks() ? 0 : 1);
    }

    /** Follows one of its live chunks to its copy. */
    void moved(Tags tags, int from, int to) {
        if (tags.isData()) {
            data.put(tags.chunkId() - 1, to);
            return;
        }
        if (headerChunk == from) {
            headerChunk = to;
        }
        shrinks.replaceAll(shrink -> shrink.chunk() == from ? new Shrink(to, shrink.keep()) : shrink);
    }
}
