package org.flashoracle.impl.yaffs2;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.flashoracle.spec.FsException;

/** A sound dump of a few files, built or used, in a random layout and with a driver's bytes around the tags. */
final class RandomDump {
    private static final int[][] CHIPS = {
        {512, 16}, {512, 32}, {1024, 32}, {2048, 64}, {2048, 64}, {2048, 128}, {4096, 128}, {4096, 218}, {8192, 448}
    };
    private static final int PAGES_PER_BLOCK = 16;
    private static final int BLOCKS = 4;

    private enum Filler {
        ERASED,
        ZEROS,
        CODE
    }

    final Layout layout;
    final byte[] bytes;
    final Map<String, String> files = new TreeMap<>();
    private final SplittableRandom random;
    private final boolean built;
    private final Filler filler;

    RandomDump(SplittableRandom random) {
        this(random, layout(random));
    }

    RandomDump(SplittableRandom random, Layout layout) {
        this.random = random;
        this.layout = layout;
        built = random.nextBoolean();
        filler = Filler.values()[random.nextInt(Filler.values().length)];
        Nand nand = new Nand(layout, PAGES_PER_BLOCK, BLOCKS);
        if (built) {
            nand.block(0, 0x1000);
        } else {
            nand.block(random.nextInt(2), 0x1001 + random.nextInt(1 << random.nextInt(20)));
        }
        int firstId = 257 + random.nextInt(built ? 1 : 1 << random.nextInt(18));
        for (int file = random.nextInt(1 + random.nextInt(8)); file >= 0; file--) {
            addFile(nand, firstId++, "f" + random.nextInt(1 << 30));
        }
        for (int page = 0; page < PAGES_PER_BLOCK * BLOCKS; page++) {
            fillSpare(nand.page(page));
        }
        bytes = nand.bytes;
    }

    static Layout layout(SplittableRandom random) {
        int[] chip = CHIPS[random.nextInt(CHIPS.length)];
        ByteOrder headers = Landmark.ORDERS.get(random.nextInt(2));
        ByteOrder tags = Landmark.ORDERS.get(random.nextInt(2));
        if (random.nextInt(4) == 0) {
            return new Layout(chip[0], random.nextInt(2) * chip[1], Layout.INBAND, headers, tags, false);
        }
        boolean ecc = chip[1] >= 28 && random.nextBoolean();
        return new Layout(chip[0], chip[1], random.nextInt(chip[1] - (ecc ? 28 : 16) + 1), headers, tags, ecc);
    }

    static Map<String, String> files(Volume volume) throws FsException {
        Map<String, String> found = new TreeMap<>();
        for (String name : volume.list("/")) {
            found.put(name, Nand.read(volume, "/" + name, 0, (int)
                    volume.stat("/" + name).size()));
        }
        return found;
    }

    /** Each page with its spare, as a copy. */
    List<byte[]> pages() {
        List<byte[]> pages = new ArrayList<>();
        for (int at = 0; at < bytes.length; at += layout.rawPageSize()) {
            pages.add(Arrays.copyOfRange(bytes, at, at + layout.rawPageSize()));
        }
        return pages;
    }

    @Override
    public String toString() {
        return (built ? "built, " : "used, ") + files.size() + " files, " + layout + ", " + filler;
    }

    private void addFile(Nand nand, int id, String name) {
        int chunkSize = layout.chunkSize();
        String text = contents(random.nextInt(4) * chunkSize + random.nextInt(2) * random.nextInt(chunkSize));
        files.put(name, text);
        nand.file(id, 1, name, built ? text.length() : 0);
        for (int at = 0; at < text.length(); at += chunkSize) {
            nand.data(id, at / chunkSize + 1, text.substring(at, Math.min(text.length(), at + chunkSize)));
        }
        if (!built) {
            nand.file(id, 1, name, text.length());
        }
    }

    private String contents(int size) {
        byte[] contents = new byte[size];
        switch (random.nextInt(4)) {
            case 0 -> Arrays.fill(contents, (byte) 0);
            case 1 -> Arrays.fill(contents, (byte) 0xFF);
            case 2 -> {
                // Small words, as in a program, are what looks most like tags.
                for (int at = 0; at < size; at++) {
                    contents[at] = (byte) (random.nextInt(3) == 0 ? random.nextInt(40) : 0);
                }
            }
            default -> random.nextBytes(contents);
        }
        return new String(contents, ISO_8859_1);
    }

    private void fillSpare(ByteBuffer page) {
        if (filler == Filler.ERASED || page.getInt(layout.pageSize() + layout.tagOffset()) == -1) {
            return;
        }
        int mark = layout.isInband() && layout.spareSize() == 16 ? 5 : 0;
        for (int column = 0; column < layout.spareSize(); column++) {
            if (column != mark && (column < layout.tagOffset() || column >= layout.spareNeeded())) {
                page.put(layout.pageSize() + column, (byte) (filler == Filler.ZEROS ? 0 : random.nextInt()));
            }
        }
    }
}
