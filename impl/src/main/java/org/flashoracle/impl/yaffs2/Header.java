package org.flashoracle.impl.yaffs2;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.spec.FileType;
import org.jspecify.annotations.Nullable;

/**
 * Chunk 0 of an object.
 *
 * @param name one char for each byte, since YAFFS2 knows no encoding; likewise {@code linkTarget}
 * @param mode with the type bits, which tell one special file from another
 * @param linkedId the object that a hard link names
 * @param shadows the object that a rename has replaced by this one, if positive
 * @param shrinks whether older data beyond the size is void, even once this header is superseded
 */
record Header(
        int type,
        int parent,
        String name,
        int mode,
        int uid,
        int gid,
        int mtime,
        long size,
        int linkedId,
        String linkTarget,
        int device,
        int shadows,
        boolean shrinks) {
    static final int BYTES = 512;
    static final int NAME_BYTES = 255;
    static final int LINK_TARGET_BYTES = 159;

    static final int FILE = 1;
    static final int SYMLINK = 2;
    static final int DIRECTORY = 3;
    static final int HARD_LINK = 4;
    static final int SPECIAL = 5;

    /** Two bytes that no field uses, so they stay erased. */
    static final int AT_UNUSED = 8;

    private static final int AT_PARENT = 4;
    private static final int AT_NAME = 10;
    private static final int AT_MODE = 268;
    private static final int AT_UID = 272;
    private static final int AT_GID = 276;
    private static final int AT_ATIME = 280;
    private static final int AT_MTIME = 284;
    private static final int AT_CTIME = 288;
    private static final int AT_SIZE = 292;
    private static final int AT_LINKED_ID = 296;
    private static final int AT_LINK_TARGET = 300;
    private static final int AT_DEVICE = 460;
    private static final int AT_INBAND_SHADOWS = 488;
    private static final int AT_SIZE_HIGH = 496;
    private static final int AT_SHADOWS = 504;
    private static final int AT_SHRINKS = 508;

    private static final int MOST_FLIPS = 4;
    private static final int TYPE_MASK = 0170000;
    private static final Map<FileType, Integer> TYPE_BITS = Map.of(
            FileType.FILE, 0100000,
            FileType.DIRECTORY, 0040000,
            FileType.SYMLINK, 0120000,
            FileType.FIFO, 0010000,
            FileType.SOCKET, 0140000,
            FileType.CHAR_DEVICE, 0020000,
            FileType.BLOCK_DEVICE, 0060000);

    static boolean isType(int word) {
        return word >= FILE && word <= SPECIAL;
    }

    /** Whether these bytes, which may be any, have the look of a header. */
    static boolean startsAt(ByteBuffer bytes) {
        return isType(bytes.getInt(0))
                && Tags.isUsualId(bytes.getInt(AT_PARENT))
                && bytes.getShort(AT_UNUSED) == -1
                && bytes.get(AT_NAME) != -1
                && bytes.getShort(AT_MODE - 2) == -1
                && IntStream.rangeClosed(AT_NAME, AT_NAME + NAME_BYTES).anyMatch(at -> bytes.get(at) == 0);
    }

    /**
     * Whether a header's page is padded with erased bytes, but not throughout. That is how it looks if the page is really
     * several, or if a controller keeps its ECC between the sectors, and so in the midst of every file's data too.
     */
    static boolean hasBrokenPadding(ByteBuffer page) {
        if (page.limit() <= BYTES || page.getLong(BYTES + BYTES / 2) != -1 || hasExtendedAttributes(page)) {
            return false;
        }
        // The removal of an extended attribute leaves zeros at the end.
        int end = page.limit();
        while (page.get(end - 1) == 0) {
            end--;
        }
        for (int at = BYTES; at + 2 * Long.BYTES <= end; at += 2 * Long.BYTES) {
            if (Long.bitCount(~page.getLong(at)) + Long.bitCount(~page.getLong(at + Long.BYTES)) > MOST_FLIPS) {
                return true;
            }
        }
        return false;
    }

    /** They follow the header, and start with a length. */
    private static boolean hasExtendedAttributes(ByteBuffer page) {
        int length = page.getInt(BYTES);
        return IntStream.of(length, Integer.reverseBytes(length)).anyMatch(word -> word >= 0 && word <= page.limit());
    }

    static int typeBits(FileType type) {
        return TYPE_BITS.getOrDefault(type, 0);
    }

    static Header decode(ByteBuffer page) {
        // In a page of 512 bytes, inband tags take the place of the last fields.
        boolean whole = page.limit() >= BYTES;
        int high = whole ? page.getInt(AT_SIZE_HIGH) : -1;
        return new Header(
                page.getInt(0),
                page.getInt(AT_PARENT),
                text(page, AT_NAME, NAME_BYTES),
                page.getInt(AT_MODE),
                page.getInt(AT_UID),
                page.getInt(AT_GID),
                page.getInt(AT_MTIME),
                (high == -1 ? 0 : (long) high << Integer.SIZE) | Integer.toUnsignedLong(page.getInt(AT_SIZE)),
                page.getInt(AT_LINKED_ID),
                page.getInt(0) == SYMLINK ? text(page, AT_LINK_TARGET, LINK_TARGET_BYTES) : "",
                page.getInt(AT_DEVICE),
                page.getInt(whole ? AT_SHADOWS : AT_INBAND_SHADOWS),
                whole && page.getInt(AT_SHRINKS) > 0);
    }

    /** Fills in an erased page as a built image has it, where nothing shadows or shrinks. */
    void encode(ByteBuffer page) {
        page.putInt(0, type).putInt(AT_PARENT, parent);
        putText(page, AT_NAME, NAME_BYTES, name);
        page.putInt(AT_MODE, mode).putInt(AT_UID, uid).putInt(AT_GID, gid).putInt(AT_DEVICE, device);
        page.putInt(AT_ATIME, mtime).putInt(AT_MTIME, mtime).putInt(AT_CTIME, mtime);
        switch (type) {
            case FILE -> page.putInt(AT_SIZE, (int) size).putInt(AT_SIZE_HIGH, (int) (size >> Integer.SIZE));
            case SYMLINK -> putText(page, AT_LINK_TARGET, LINK_TARGET_BYTES, linkTarget);
            case HARD_LINK -> page.putInt(AT_LINKED_ID, linkedId);
            default -> {}
        }
    }

    /** Null for a hard link, and for a special file of no known kind. */
    @Nullable
    FileType fileType() {
        return switch (type) {
            case FILE -> FileType.FILE;
            case SYMLINK -> FileType.SYMLINK;
            case DIRECTORY -> FileType.DIRECTORY;
            case SPECIAL ->
                TYPE_BITS.keySet().stream()
                        .filter(kind -> kind.isSpecial() && typeBits(kind) == (mode & TYPE_MASK))
                        .findAny()
                        .orElse(null);
            default -> null;
        };
    }

    boolean isRemoved() {
        return parent == Node.UNLINKED || parent == Node.DELETED;
    }

    private static String text(ByteBuffer page, int at, int longest) {
        byte[] bytes = new byte[longest];
        page.get(at, bytes);
        int length = 0;
        while (length < longest && bytes[length] != 0) {
            length++;
        }
        return new String(bytes, 0, length, ISO_8859_1);
    }

    private static void putText(ByteBuffer page, int at, int longest, String text) {
        page.put(at, new byte[longest + 1]).put(at, text.getBytes(ISO_8859_1));
    }
}
