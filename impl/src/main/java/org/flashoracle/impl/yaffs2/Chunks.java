package org.flashoracle.impl.yaffs2;

import java.util.Arrays;

/** Which page holds which chunk of a file. It takes memory for the pages that exist, and none for holes. */
final class Chunks {
    /** A chunk's number, above its index in {@link #pages}. So of two copies, the one added first sorts first. */
    private long[] keys = {};

    private int[] pages = {};
    private int count;

    void add(int chunk, int page) {
        if (count == keys.length) {
            keys = Arrays.copyOf(keys, 2 * count + 1);
            pages = Arrays.copyOf(pages, keys.length);
        }
        keys[count] = ((long) chunk << Integer.SIZE) | count;
        pages[count++] = page;
    }

    /** Ends the adding: sorts the chunks, and keeps the first copy of each. */
    void settle() {
        Arrays.sort(keys, 0, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (kept == 0 || chunk(i) != chunk(kept - 1)) {
                keys[kept++] = keys[i];
            }
        }
        count = kept;
    }

    int count() {
        return count;
    }

    /** How many of the file's first {@code number} chunks exist, which is the index of the next one that does. */
    int countUpTo(long number) {
        long lastKey = (Math.min(number, Integer.MAX_VALUE) << Integer.SIZE) | Integer.MAX_VALUE;
        return -Arrays.binarySearch(keys, 0, count, lastKey) - 1;
    }

    int chunk(int index) {
        return (int) (keys[index] >> Integer.SIZE);
    }

    int page(int index) {
        return pages[(int) keys[index]];
    }
}
