package org.flashoracle.impl.yaffs2;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The bytes of an image, mapped so that they take no heap. */
final class Dump {
    /** One mapping holds less than 2 GiB. */
    private static final int SEGMENT_BYTES = 1 << 30;

    private final ByteBuffer[] segments;
    private final long length;

    Dump(long length, ByteBuffer... segments) {
        this.length = length;
        this.segments = segments;
    }

    static Dump map(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long length = channel.size();
            List<ByteBuffer> segments = new ArrayList<>();
            for (long start = 0; start < length; start += SEGMENT_BYTES) {
                // The segments overlap by a page, so no view has to span two.
                long size = Math.min(SEGMENT_BYTES + Layout.LARGEST_PAGE, length - start);
                segments.add(channel.map(MapMode.READ_ONLY, start, size));
            }
            return new Dump(length, segments.toArray(ByteBuffer[]::new));
        }
    }

    long length() {
        return length;
    }

    byte get(long at) {
        return segments[(int) (at / SEGMENT_BYTES)].get((int) (at % SEGMENT_BYTES));
    }

    /** At most the data of one page. */
    ByteBuffer view(long at, int count, ByteOrder order) {
        return segments[(int) (at / SEGMENT_BYTES)]
                .slice((int) (at % SEGMENT_BYTES), count)
                .order(order);
    }
}
