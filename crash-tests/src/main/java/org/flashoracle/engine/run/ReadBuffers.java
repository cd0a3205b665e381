package org.flashoracle.engine.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.flashoracle.spec.Fill;

/**
 * Spares the {@link TreeReader} a new array for each file of each crash state, which would push the chip out of the processor's
 * cache. Every byte is still read: into one scratch array, and a copy is made only if they differ from the last time.
 */
final class ReadBuffers {
    private static final int LARGEST = 1 << 18;
    private static final int MOST_FILES = 64;
    /** Not zero, so that a read that leaves a hole unfilled shows. Copying it is quicker than a loop that fills. */
    private static final byte[] UNREAD = new Fill.Constant(0xA5).bytes(1 << 12);

    private static final ThreadLocal<ReadBuffers> OF_THREAD = ThreadLocal.withInitial(ReadBuffers::new);

    private final byte[] scratch = new byte[LARGEST];
    private final Map<String, byte[]> lastSeen = new HashMap<>();

    static ReadBuffers ofThisThread() {
        return OF_THREAD.get();
    }

    /** An array of at least this size to read into, holding nothing of an earlier read. */
    byte[] take(int size) {
        byte[] buffer = size <= LARGEST ? scratch : new byte[size];
        for (int at = 0; at < size; at += UNREAD.length) {
            System.arraycopy(UNREAD, 0, buffer, at, Math.min(UNREAD.length, size - at));
        }
        return buffer;
    }

    /** The first {@code length} bytes of that array, in one that nobody will change. */
    byte[] keep(String path, byte[] buffer, int length) {
        if (buffer != scratch || length > LARGEST) {
            return buffer.length == length ? buffer : Arrays.copyOf(buffer, length);
        }
        byte[] bytes = lastSeen.get(path);
        if (bytes == null || !Arrays.equals(bytes, 0, bytes.length, scratch, 0, length)) {
            if (lastSeen.size() == MOST_FILES) {
                lastSeen.clear();
            }
            bytes = Arrays.copyOf(scratch, length);
            lastSeen.put(path, bytes);
        }
        return bytes;
    }
}
