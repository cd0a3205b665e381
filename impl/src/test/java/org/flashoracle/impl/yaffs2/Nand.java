package org.flashoracle.impl.yaffs2;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Stat;

/** A chip that a test writes page by page, as a running YAFFS2 would. It has the offsets of the format by itself. */
final class Nand {
    static final int FILE = 1;
    static final int SYMLINK = 2;
    static final int DIRECTORY = 3;
    static final int HARD_LINK = 4;
    static final int SPECIAL = 5;
    static final int PAGE = 512;
    static final Layout SMALL = layout(PAGE, 32, 0, ByteOrder.LITTLE_ENDIAN, true);

    final Layout layout;
    final byte[] bytes;
    private final int pagesPerBlock;
    private int next;
    private int sequence = 0x1001;
    private int last;

    Nand() {
        this(SMALL, 8, 8);
    }

    Nand(Layout layout, int pagesPerBlock, int blocks) {
        this.layout = layout;
        this.pagesPerBlock = pagesPerBlock;
        bytes = new byte[pagesPerBlock * blocks * layout.rawPageSize()];
        Arrays.fill(bytes, (byte) 0xFF);
    }

    static Layout layout(int pageSize, int spareSize, int tagOffset, ByteOrder order, boolean tagEcc) {
        return new Layout(pageSize, spareSize, tagOffset, order, order, tagEcc);
    }

    /** Goes on in this block. The sequence 0x1000 makes what follows a built image. */
    Nand block(int block, int newSequence) {
        next = block * pagesPerBlock;
        sequence = newSequence;
        return this;
    }

    Nand skip() {
        next++;
        return this;
    }

    Nand file(int id, int parent, String name, long size) {
        header(id, FILE, parent, name, (int) size).set(292, (int) size);
        return layout.chunkSize() > 496 ? set(496, (int) (size >> 32)) : this;
    }

    Nand directory(int id, int parent, String name) {
        return header(id, DIRECTORY, parent, name, 0);
    }

    Nand hardLink(int id, int parent, String name, int target) {
        return header(id, HARD_LINK, parent, name, target).set(296, target);
    }

    Nand symlink(int id, int parent, String name, String target) {
        header(id, SYMLINK, parent, name, 0);
        page(last).put(300, (target + "\0").getBytes(ISO_8859_1));
        return this;
    }

    Nand header(int id, int type, int parent, String name, int count) {
        page(next).put(10, (name + "\0").getBytes(ISO_8859_1));
        if (sequence == 0x1000) {
            program(id, 0, 0xFFFF);
        } else {
            program((type << 28) | id, 0x80000000 | parent, count);
        }
        return set(0, type).set(4, parent).set(268, 0640);
    }

    Nand data(int id, int chunk, String text) {
        page(next).put(0, text.getBytes(ISO_8859_1));
        return program(id, chunk, text.length());
    }

    /** A whole page of one letter. */
    Nand data(int id, int chunk, char letter) {
        return data(id, chunk, String.valueOf(letter).repeat(layout.chunkSize()));
    }

    Nand fill(int id, int chunks) {
        for (int chunk = 1; chunk <= chunks; chunk++) {
            data(id, chunk, 'x');
        }
        return this;
    }

    Nand program(int objectWord, int chunk, int count) {
        last = next++;
        tag(0, sequence).tag(1, objectWord).tag(2, chunk).tag(3, count);
        if (next % pagesPerBlock == 0 && sequence > 0x1000) {
            sequence++;
        }
        return this;
    }

    /** Changes a word of the last page's data. */
    Nand set(int offset, int value) {
        page(last).putInt(offset, value);
        return this;
    }

    /** Changes a word of the last page's tags, with their ECC. */
    Nand tag(int word, int value) {
        int at = layout.pageSize() + layout.tagOffset();
        ByteBuffer tags = page(last).slice(at, layout.rawPageSize() - at).order(layout.tagOrder());
        tags.putInt(4 * word, value);
        if (layout.tagEcc()) {
            TagEcc.seal(tags);
        }
        return this;
    }

    /** Flips bits in one byte of a page's spare. */
    Nand flip(int page, int column, int bits) {
        bytes[page * layout.rawPageSize() + layout.pageSize() + column] ^= (byte) bits;
        return this;
    }

    /** Spoils the last page's tags beyond repair. */
    Nand tear() {
        return flip(last, 9, 0x03);
    }

    ByteBuffer page(int page) {
        return ByteBuffer.wrap(bytes)
                .slice(page * layout.rawPageSize(), layout.rawPageSize())
                .order(layout.headerOrder());
    }

    static Dump dump(byte[] bytes) {
        return new Dump(bytes.length, ByteBuffer.wrap(bytes));
    }

    Volume mount() {
        return mount(bytes.length);
    }

    Volume mount(int length) {
        return new Volume(new Pages(dump(Arrays.copyOf(bytes, length)), layout));
    }

    /** Every path, sorted: "/directory/", "/link->target", or "/file=" and its {@link #runs}. */
    static List<String> tree(Volume volume) throws FsException {
        List<String> lines = new ArrayList<>();
        walk(volume, "", lines);
        return lines;
    }

    private static void walk(Volume volume, String directory, List<String> lines) throws FsException {
        for (String name : volume.list(directory + "/").stream().sorted().toList()) {
            String path = directory + "/" + name;
            Stat stat = volume.stat(path);
            switch (stat.type()) {
                case DIRECTORY -> {
                    lines.add(path + "/");
                    walk(volume, path, lines);
                }
                case SYMLINK -> lines.add(path + "->" + volume.readlink(path));
                case FILE -> lines.add(path + "=" + runs(read(volume, path, 0, (int) stat.size() + 1)));
                default -> lines.add(path + ":" + stat.type());
            }
        }
    }

    static String read(Volume volume, String path, long position, int length) throws FsException {
        byte[] buffer = "?".repeat(length + 3).getBytes(ISO_8859_1);
        int count = volume.read(volume.open(path), position, buffer, 3, length);
        String text = new String(buffer, ISO_8859_1);
        if (!(text.substring(0, 3) + text.substring(3 + count)).matches("\\?*")) {
            throw new AssertionError("the read went outside its range");
        }
        return text.substring(3, 3 + count);
    }

    /** "a512 _3 b" for 512 times a, three zeros and one b. */
    static String runs(String text) {
        List<String> runs = new ArrayList<>();
        for (int start = 0, end = 0; start < text.length(); start = end) {
            while (end < text.length() && text.charAt(end) == text.charAt(start)) {
                end++;
            }
            runs.add(text.charAt(start) + (end - start > 1 ? String.valueOf(end - start) : ""));
        }
        return String.join(" ", runs).replace('\0', '_');
    }
}
