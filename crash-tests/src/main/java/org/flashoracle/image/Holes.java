package org.flashoracle.image;

import java.util.Arrays;

/** Finds the parts of a buffer that are worth storing. */
final class Holes {
    /** The size of the buffers in which files are copied. */
    static final int BUFFER_BYTES = 1 << 20;

    private static final byte[] ZEROS = new byte[BUFFER_BYTES];

    interface Run<E extends Exception> {
        void accept(int offset, int length) throws E;
    }

    private Holes() {}

    /** Hands over each run of aligned units that are not all zeros. */
    static <E extends Exception> void forEachRun(byte[] buffer, int length, int unit, Run<E> run) throws E {
        int start = 0;
        for (int at = 0; at < length; at += unit) {
            int end = Math.min(length, at + unit);
            if (Arrays.equals(buffer, at, end, ZEROS, 0, end - at)) {
                if (start < at) {
                    run.accept(start, at - start);
                }
                start = end;
            }
        }
        if (start < length) {
            run.accept(start, length - start);
        }
    }
}
