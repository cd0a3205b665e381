package org.flashoracle.impl.logfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;
import org.flashoracle.spec.Attributes;
import org.jspecify.annotations.Nullable;

/**
 * Chunk 0 of an object. Writing a new one is the single step by which an object is made, moved, truncated or deleted.
 *
 * @param parent the directory that holds its name, or {@link #NO_OBJECT}. The root is its own parent.
 * @param number a device's number, or the id of the object that a hard link names
 * @param shadows the object whose name this one took by a rename, or {@link #NO_OBJECT}
 * @param target that of a symbolic link
 */
record Header(
        ObjectType type,
        int parent,
        String name,
        int mode,
        int uid,
        int gid,
        long mtime,
        long size,
        int number,
        int shadows,
        String target) {
    static final int NO_OBJECT = 0;
    static final int MAX_NAME_BYTES = 255;
    static final int MODE_BITS = 07777;
    /** Where the name begins, and the target after it; in the root's header, the {@link Superblock}. */
    static final int TEXT = 48;

    /** Stands for the header of an object of which nothing but its absence matters. */
    static final Header NONE = new Header(ObjectType.FILE, NO_OBJECT, "", 0, 0, 0, 0, 0, 0, NO_OBJECT, "");

    private static final int TYPE = 0;
    private static final int NAME_LENGTH = 1;
    private static final int MODE = 2;
    private static final int PARENT = 4;
    private static final int UID = 8;
    private static final int GID = 12;
    private static final int MTIME = 16;
    private static final int SIZE = 24;
    private static final int NUMBER = 32;
    private static final int SHADOWS = 36;
    private static final int TARGET_LENGTH = 40;

    /** The header of a new object, before it has a name. */
    static Header fresh(ObjectType type, long now, int number, String target) {
        int mode = switch (type) {
            case DIRECTORY -> 0755;
            case SYMLINK -> 0777;
            default -> 0644;
        };
        return new Header(
                type, NO_OBJECT, "", mode, 0, 0, now, target.getBytes(UTF_8).length, number, NO_OBJECT, target);
    }

    /** What fits beside the longest name, so that a rename never finds a header full. */
    static int maxTargetBytes(int chunkSize) {
        return Math.min(4095, chunkSize - TEXT - MAX_NAME_BYTES);
    }

    boolean isNameless() {
        return parent == NO_OBJECT;
    }

    Header named(int newParent, String newName, int shadowed) {
        return new Header(type, newParent, newName, mode, uid, gid, mtime, size, number, shadowed, target);
    }

    Header nameless() {
        return named(NO_OBJECT, "", NO_OBJECT);
    }

    /** The same header at a later time. What it shadowed has a header of its own by then. */
    Header updated(long newSize, long newMtime) {
        return new Header(type, parent, name, mode, uid, gid, newMtime, newSize, number, NO_OBJECT, target);
    }

    Header with(Attributes changes) {
        return new Header(
                type,
                parent,
                name,
                Objects.requireNonNullElse(changes.mode(), mode),
                Objects.requireNonNullElse(changes.uid(), uid),
                Objects.requireNonNullElse(changes.gid(), gid),
                Objects.requireNonNullElse(changes.mtime(), mtime),
                size,
                number,
                shadows,
                target);
    }

    void encode(byte[] chunk) {
        byte[] nameBytes = name.getBytes(UTF_8);
        byte[] targetBytes = target.getBytes(UTF_8);
        Arrays.fill(chunk, Bytes.ERASED);
        chunk[TYPE] = (byte) type.code;
        chunk[NAME_LENGTH] = (byte) nameBytes.length;
        Bytes.put16(chunk, MODE, mode);
        Bytes.put32(chunk, PARENT, parent);
        Bytes.put32(chunk, UID, uid);
        Bytes.put32(chunk, GID, gid);
        Bytes.put64(chunk, MTIME, mtime);
        Bytes.put64(chunk, SIZE, size);
        Bytes.put32(chunk, NUMBER, number);
        Bytes.put32(chunk, SHADOWS, shadows);
        Bytes.put16(chunk, TARGET_LENGTH, targetBytes.length);
        System.arraycopy(nameBytes, 0, chunk, TEXT, nameBytes.length);
        System.arraycopy(targetBytes, 0, chunk, TEXT + nameBytes.length, targetBytes.length);
    }

    /** The header in a chunk, or null if no volume of ours could hold it. */
    static @Nullable Header decode(byte[] chunk, long maxFileSize) {
        ObjectType type = ObjectType.fromCode(Bytes.u8(chunk, TYPE));
        int nameLength = Bytes.u8(chunk, NAME_LENGTH);
        int targetLength = Bytes.u16(chunk, TARGET_LENGTH);
        long size = Bytes.i64(chunk, SIZE);
        if (type == null
                || size < 0
                || size > maxFileSize
                || targetLength > maxTargetBytes(chunk.length)
                || (type == ObjectType.SYMLINK) != (targetLength > 0)) {
            return null;
        }
        Header header = new Header(
                type,
                Bytes.i32(chunk, PARENT),
                new String(chunk, TEXT, nameLength, UTF_8),
                Bytes.u16(chunk, MODE) & MODE_BITS,
                Bytes.i32(chunk, UID),
                Bytes.i32(chunk, GID),
                Bytes.i64(chunk, MTIME),
                size,
                Bytes.i32(chunk, NUMBER),
                Bytes.i32(chunk, SHADOWS),
                new String(chunk, TEXT + nameLength, targetLength, UTF_8));
        // Bytes that are not UTF-8 grow when decoded, and would not fit when the header is written again.
        boolean isText = header.name.getBytes(UTF_8).length == nameLength
                && header.target.getBytes(UTF_8).length == targetLength;
        return isText ? header : null;
    }
}
