package org.flashoracle.impl.logfs;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Geometry;

/** Finds the geometry of a raw dump, by searching it for a header of the root. */
final class Recognizer {
    private static final int WINDOW = 1 << 20;
    /** More than the pages of a chunk can span. */
    private static final int OVERLAP = 1 << 18;

    private Recognizer() {}

    static Optional<Geometry> search(InputStream image, TagFormat format) throws IOException {
        byte[] window = new byte[WINDOW + OVERLAP];
        int filled = 0;
        for (long start = 0; ; start += WINDOW) {
            filled += image.readNBytes(window, filled, window.length - filled);
            boolean last = filled < window.length;
            Arrays.fill(window, filled, window.length, Bytes.ERASED);
            for (int at = 0; at < Math.min(filled, last ? window.length - Superblock.END : WINDOW); at++) {
                Superblock superblock = Superblock.decode(window, at);
                if (superblock != null
                        && (start + at) % superblock.geometry().rawPageSize() == 0
                        && hasRootTags(
                                new Excerpt(superblock.geometry(), window, at), superblock.formatByte(), format)) {
                    return Optional.of(superblock.geometry());
                }
            }
            if (last) {
                return Optional.empty();
            }
            System.arraycopy(window, WINDOW, window, 0, OVERLAP);
            filled = OVERLAP;
        }
    }

    /** A stored file may itself be an image. Its root header then lies in a chunk whose tags name that file. */
    private static boolean hasRootTags(Flash excerpt, int formatByte, TagFormat format) {
        if (Layout.versionOf(formatByte) > Layout.VERSION) {
            return true; // The mount says which version it is.
        }
        try {
            Layout layout =
                    Layout.fromFormatByte(excerpt.geometry(), formatByte).checked();
            Tags tags = new ChunkDevice(excerpt, layout).readTags(0);
            return layout.format == format && tags != null && tags.objectId() == ObjectTable.ROOT_ID;
        } catch (BadInputException notOurs) {
            return false;
        }
    }

    /** Part of a dump, as if it began a chip. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Excerpt(Geometry geometry, byte[] bytes, int start) implements Flash {
        @Override
        public void read(int page, int column, byte[] into, int offset, int length) {
            int from = start + page * geometry.rawPageSize() + column;
            if (from + length <= bytes.length) {
                System.arraycopy(bytes, from, into, offset, length);
            }
        }

        @Override
        public boolean program(int page, int column, byte[] from, int offset, int length) {
            return false;
        }

        @Override
        public boolean erase(int block) {
            return false;
        }
    }
}
