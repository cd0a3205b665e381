package org.flashoracle.impl.fat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;

/**
 * One row of the file register table (FRT): a file or a directory. A directory has no blocks; it is the set of entries
 * that name it as their parent.
 *
 * @param parent the number of its directory, or {@link #NO_PARENT}
 * @param first the first block of its chain, or {@link Tables#END}
 */
record Entry(
        int number,
        int parent,
        String name,
        boolean isDirectory,
        int mode,
        int uid,
        int gid,
        long created,
        long modified,
        int size,
        int first) {
    static final int ROOT = 0;

    /** The parent of the root, and of an orphan: a file that lost its name while it was open. */
    static final int NO_PARENT = 0xFFFF;

    static final int MAX_NAME_BYTES = 64;
    static final int MODE_BITS = 07777;
    private static final int FIXED_BYTES = 38;
    static final int MAX_BYTES = FIXED_BYTES + MAX_NAME_BYTES;

    static Entry fresh(int number, int parent, String name, boolean isDirectory, long now) {
        return new Entry(number, parent, name, isDirectory, isDirectory ? 0755 : 0644, 0, 0, now, now, 0, Tables.END);
    }

    static boolean isLegalName(String name) {
        return !name.isEmpty()
                && !name.equals(".")
                && !name.equals("..")
                && name.codePoints().noneMatch(c -> c == 0 || c == '/' || Character.getType(c) == Character.SURROGATE);
    }

    boolean isOrphan() {
        return parent == NO_PARENT && number != ROOT;
    }

    Entry named(int newParent, String newName) {
        return new Entry(number, newParent, newName, isDirectory, mode, uid, gid, created, modified, size, first);
    }

    Entry holding(int newSize, int newFirst, long now) {
        return new Entry(number, parent, name, isDirectory, mode, uid, gid, created, now, newSize, newFirst);
    }

    Entry touched(long now) {
        return holding(size, first, now);
    }

    Entry with(Attributes given) {
        return new Entry(
                number,
                parent,
                name,
                isDirectory,
                Objects.requireNonNullElse(given.mode(), mode) & MODE_BITS,
                Objects.requireNonNullElse(given.uid(), uid),
                Objects.requireNonNullElse(given.gid(), gid),
                created,
                Objects.requireNonNullElse(given.mtime(), modified),
                size,
                first);
    }

    Stat stat() {
        return new Stat(isDirectory ? FileType.DIRECTORY : FileType.FILE, number, size, 1, mode, uid, gid, modified, 0);
    }

    int bytes() {
        return FIXED_BYTES + name.getBytes(UTF_8).length;
    }

    void put(ByteBuffer out) {
        byte[] text = name.getBytes(UTF_8);
        out.putChar((char) number).putChar((char) parent).putChar((char) first).putChar((char) mode);
        out.putInt(size).putInt(uid).putInt(gid).putLong(created).putLong(modified);
        out.put((byte) (isDirectory ? 1 : 0)).put((byte) text.length).put(text);
    }

    static Entry get(ByteBuffer in) {
        int number = in.getChar();
        int parent = in.getChar();
        int first = in.getChar();
        int mode = in.getChar();
        int size = in.getInt();
        int uid = in.getInt();
        int gid = in.getInt();
        long created = in.getLong();
        long modified = in.getLong();
        int type = in.get();
        byte[] text = new byte[in.get() & 0xFF];
        in.get(text);
        String name = new String(text, UTF_8);
        if (type >>> 1 != 0 || text.length > MAX_NAME_BYTES || !Arrays.equals(name.getBytes(UTF_8), text)) {
            throw new IllegalArgumentException("entry " + number + " has an impossible type or name");
        }
        return new Entry(number, parent, name, type == 1, mode, uid, gid, created, modified, size, first);
    }
}
