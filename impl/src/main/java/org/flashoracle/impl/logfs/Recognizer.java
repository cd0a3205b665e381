package org.flashoracle.impl.logfs;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.flashoracle.spec.Geometry;

/** Finds the geometry of a raw dump, by searching it for a header of the root. */
final class Recognizer {
    private static final int WINDOW = 1 << 20;
    /** More than the pages that hold a chunk's tags can span. */
    private static final int OVERLAP = 1 << 18;

    private Recognizer() {}

    static Optional<Geometry> search(InputStream image) throws IOException {
        byte[] window = new byte[WINDOW + OVERLAP];
        int filled = 0;
        for (long start = 0; ; start += WINDOW) {
            filled += image.readNBytes(window, filled, window.length - filled);
            boolean last = filled < window.length;
            for (int at = 0; at < (last ? filled - Superblock.END : WINDOW); at++) {
                Superblock superblock = Superblock.decode(window, at);
                if (superblock != null
                        && (start + at) % superblock.geometry().rawPageSize() == 0
                        && hasRootTags(window, at, filled, superblock)) {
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
    private static boolean hasRootTags(byte[] window, int at, int filled, Superblock superblock) {
        Geometry geometry = superblock.geometry();
        if (geometry.spareSize() < Stamp.SIZE) {
            return false;
        }
        if (Layout.versionOf(superblock.formatByte()) > Layout.VERSION) {
            return true; // The mount says which version it is.
        }
        Layout layout = Layout.fromFormatByte(geometry, superblock.formatByte());
        byte[] spare = new byte[TagCodec.SIZE];
        for (int i = 0; i < spare.length; i++) {
            int page = layout.page(0, i / geometry.spareSize());
            int source = at + page * geometry.rawPageSize() + geometry.pageSize() + i % geometry.spareSize();
            if (source >= filled) {
                return false;
            }
            spare[i] = window[source];
        }
        TagCodec.correct(spare);
        Tags tags = TagCodec.decode(spare, superblock.formatByte());
        return tags != null && tags.objectId() == ObjectTable.ROOT_ID;
    }
}
