package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The limits of a tree, the same in both directions so that whatever goes into an image comes out again. */
final class Limits {
    static final int NAMES = 1_000_000;
    static final int PATH_BYTES = 4096;

    /** The sizes of all files together. Holes count, because they too must be read. */
    static final long TREE_BYTES = 64L << 30;

    static final String TREE_TOO_LARGE =
            "with their holes, the files pass the limit of " + (TREE_BYTES >> 30) + " GiB for one tree";

    /** What a gzipped image may unpack to: a chip of 2 GiB with the largest spare. */
    static final long UNPACKED_BYTES = 2560L << 20;

    private Limits() {}

    static int bytes(String text) {
        return text.getBytes(UTF_8).length;
    }
}
