package org.flashoracle.impl.yaffs2;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;

/**
 * Writes an image in the manner of {@code mkyaffs2image}: one sequence number, plain tags, each header before its data,
 * and no holes. Every method throws {@link BadInputException} for what the format or the chip cannot hold.
 */
public final class Yaffs2Writer {
    private static final int FIRST_ID = 257;
    private static final long LATEST_TIME = 0xFFFF_FFFFL;
    private static final String LOST_AND_FOUND = "/" + Node.LOST_AND_FOUND_NAME;

    private final Layout layout;
    private final OutputStream out;
    private final byte[] page;
    private final Map<String, Integer> ids = new HashMap<>(Map.of("", Node.ROOT));
    private int pagesLeft;
    private int nextId = FIRST_ID;
    private long pathBytes;

    Yaffs2Writer(Layout layout, int pages, OutputStream out) {
        this.layout = layout;
        this.out = out;
        page = new byte[layout.rawPageSize()];
        pagesLeft = pages;
    }

    /**
     * Adds an object below the root, or below a directory that was added before.
     *
     * @param linkTarget what a symbolic link holds, otherwise empty
     * @param data exactly the bytes of a file, otherwise empty
     */
    public void add(String path, Stat stat, String linkTarget, InputStream data) throws IOException {
        int type = switch (stat.type()) {
            case FILE -> Header.FILE;
            case SYMLINK -> Header.SYMLINK;
            case DIRECTORY -> Header.DIRECTORY;
            default -> Header.SPECIAL;
        };
        int id = writeHeader(path, type, stat, 0, linkTarget);
        long size = type == Header.FILE ? stat.size() : 0;
        for (long done = 0; done < size; done += layout.chunkSize()) {
            int count = (int) Math.min(layout.chunkSize(), size - done);
            require(
                    data.readNBytes(erasedPage().array(), 0, count) == count,
                    "its size changed while it was being read");
            write(new Tags(Tags.BUILT, id, (int) (done / layout.chunkSize()) + 1, count));
        }
        require(data.read() < 0, "its size changed while it was being read");
    }

    /** Adds a further name for an object. */
    public void link(String existing, String path, Stat stat) throws IOException {
        writeHeader(path, Header.HARD_LINK, stat, idOf(existing), "");
    }

    /** Ends the image, and fills the rest of the chip with erased pages. */
    public void finish(Stat root) throws IOException {
        // The root needs no header. With one it keeps its mode, and an empty tree differs from an erased chip.
        header(Header.DIRECTORY, 0, "", root, 0, "").encode(erasedPage());
        write(Tags.ofBuiltHeader(Node.ROOT));
        byte[] erased = erasedPage().array();
        for (; pagesLeft > 0; pagesLeft--) {
            out.write(erased);
        }
    }

    private int writeHeader(String path, int type, Stat stat, int linkedId, String linkTarget) throws IOException {
        boolean lostAndFound = path.equals(LOST_AND_FOUND);
        require(!lostAndFound || stat.type() == FileType.DIRECTORY, "YAFFS2 keeps this name for a directory");
        // A mount makes up a lost+found, which would stand beside one that had another id.
        int id = lostAndFound ? Node.LOST_AND_FOUND : nextId++;
        require(id < Node.MOST_IDS, "the tree has more names than the limit of " + (Node.MOST_IDS - FIRST_ID));
        pathBytes += Text.bytes(path).length();
        require(
                pathBytes <= Node.MOST_PATH_BYTES,
                "the paths together pass the limit of " + (Node.MOST_PATH_BYTES >> 20) + " MiB");
        int slash = path.lastIndexOf('/');
        header(type, idOf(path.substring(0, slash)), path.substring(slash + 1), stat, linkedId, linkTarget)
                .encode(erasedPage());
        write(Tags.ofBuiltHeader(id));
        ids.put(path, id);
        return id;
    }

    private static Header header(int type, int parent, String name, Stat stat, int linkedId, String linkTarget) {
        require(stat.mtime() >= 0 && stat.mtime() <= LATEST_TIME, "YAFFS2 holds only times from 1970 to 2106");
        return new Header(
                type,
                parent,
                bytes("name", name, Header.NAME_BYTES),
                Header.typeBits(stat.type()) | stat.mode(),
                stat.uid(),
                stat.gid(),
                (int) stat.mtime(),
                stat.size(),
                linkedId,
                bytes("target", linkTarget, Header.LINK_TARGET_BYTES),
                stat.device(),
                0,
                false);
    }

    private static String bytes(String what, String text, int limit) {
        String bytes = Text.bytes(text);
        require(
                bytes.length() <= limit,
                "its " + what + " has " + bytes.length() + " bytes, and the limit is " + limit);
        return bytes;
    }

    private int idOf(String path) {
        Integer id = ids.get(path);
        if (id == null) {
            throw new BadInputException(path + " must be added first");
        }
        return id;
    }

    private ByteBuffer erasedPage() {
        Arrays.fill(page, (byte) 0xFF);
        return ByteBuffer.wrap(page).order(layout.headerOrder());
    }

    private void write(Tags tags) throws IOException {
        require(pagesLeft > 0, "the chip is full");
        int at = layout.pageSize() + layout.tagOffset();
        ByteBuffer stored = ByteBuffer.wrap(page, at, page.length - at).slice().order(layout.tagOrder());
        tags.encode(stored);
        if (layout.tagEcc()) {
            TagEcc.seal(stored);
        }
        out.write(page);
        pagesLeft--;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }
}
