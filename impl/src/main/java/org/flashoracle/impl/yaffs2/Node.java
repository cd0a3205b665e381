package org.flashoracle.impl.yaffs2;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;
import org.jspecify.annotations.Nullable;

/** One object, as {@link Scan} and then {@link Names} come to know it. */
final class Node {
    static final int ROOT = 1;
    static final int LOST_AND_FOUND = 2;
    static final int UNLINKED = 3;
    static final int DELETED = 4;
    static final String LOST_AND_FOUND_NAME = "lost+found";

    /** The most ids in one image, and the most bytes in all of its paths. They bound the memory that it can claim. */
    static final int MOST_IDS = 1 << 18;

    static final int MOST_PATH_BYTES = 64 << 20;

    final int id;
    final Chunks chunks = new Chunks();
    final Map<String, Node> children = new HashMap<>();

    /** The newest. */
    @Nullable
    Header header;

    /** Whether that header is still the one of a built image. */
    boolean built;

    /** Whether a rename has taken its name. */
    boolean shadowed;

    long size;

    /** Chunks that the scan has yet to meet are void if they start here or beyond. */
    long cutOff = Long.MAX_VALUE;

    String linkTarget = "";
    int links;

    Node(int id) {
        this.id = id;
    }

    /** Null for a hard link, and for a special file of no known kind. */
    @Nullable
    FileType type() {
        if (isFixed()) {
            return FileType.DIRECTORY;
        }
        if (header == null) {
            return chunks.count() > 0 ? FileType.FILE : FileType.DIRECTORY;
        }
        return header.fileType();
    }

    /** Whether it is a directory that every volume has, whatever the headers say. */
    boolean isFixed() {
        return id == ROOT || id == LOST_AND_FOUND;
    }

    /** Whether it has lost its own name. Hard links may still lead to it. */
    boolean isGone() {
        return !isFixed() && (shadowed || (header != null && header.isRemoved()));
    }

    Stat stat() {
        FileType type = Objects.requireNonNull(type());
        long length = type == FileType.SYMLINK ? Text.bytes(linkTarget).length() : size;
        if (header == null) {
            return new Stat(type, id, length, links, type == FileType.FILE ? 0644 : 0755, 0, 0, 0, 0);
        }
        boolean device = type == FileType.CHAR_DEVICE || type == FileType.BLOCK_DEVICE;
        return new Stat(
                type,
                id,
                length,
                links,
                header.mode() & 07777,
                header.uid(),
                header.gid(),
                Integer.toUnsignedLong(header.mtime()),
                device ? header.device() : 0);
    }

    @Override
    public String toString() {
        return "object " + id + (header == null ? "" : " ('" + Text.readable(header.name()) + "')");
    }
}
