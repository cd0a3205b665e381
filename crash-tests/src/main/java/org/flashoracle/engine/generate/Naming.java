package org.flashoracle.engine.generate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Feature;

/** The names that one generator draws from, and how far it lets a tree grow. */
final class Naming {
    /** A few short names collide often, many fill a directory, and a few directories in each other make a deep tree. */
    enum Tree {
        SMALL,
        WIDE,
        DEEP
    }

    /** Targets declare no limit for a whole path, and many keep one in a buffer of 256 bytes. */
    private static final int LONGEST_PATH = 240;

    private static final int FEW_NAMES = 6;
    private static final int MANY_NAMES = 64;
    private static final int LETTERS = 26;

    final Tree tree;
    private final TraceBuilder builder;
    private final SplittableRandom random;
    private final int[] lengths;
    private final int mostObjects;

    Naming(TraceBuilder builder, Tree tree, SplittableRandom random) {
        this.builder = builder;
        this.random = random;
        this.tree = tree == Tree.DEEP && !builder.capabilities.offers(Call.MKDIR) ? Tree.WIDE : tree;
        this.lengths = new int[this.tree == Tree.WIDE ? MANY_NAMES : FEW_NAMES];
        this.mostObjects = this.tree == Tree.WIDE ? 100 : List.of(8, 14, 14, 40).get(random.nextInt(4));
        switch (random.nextInt(tree == Tree.SMALL ? 8 : 3)) {
            case 0 -> Arrays.fill(lengths, anyLength());
            case 1 -> Arrays.setAll(lengths, name -> anyLength());
            default -> {}
        }
    }

    static Tree anyTree(SplittableRandom random) {
        return List.of(Tree.SMALL, Tree.SMALL, Tree.SMALL, Tree.SMALL, Tree.WIDE, Tree.DEEP)
                .get(random.nextInt(6));
    }

    /** Beyond this many objects, what would make another removes one instead, so that long traces stay quick. */
    int mostObjects() {
        return mostObjects;
    }

    int mostDepth() {
        return tree == Tree.DEEP ? 9 : 4;
    }

    String any() {
        long keys = builder.capabilities.numberedKeys();
        if (keys > 0) {
            // The first few, the last, and now and then any.
            return builder.room.name(
                    "", random.nextInt(8) == 0 ? random.nextLong(keys) : random.nextInt(-1, lengths.length - 1));
        }
        int luck = random.nextInt(60);
        if (luck == 0) {
            return "n".repeat(nearLimit(Math.min(1000, builder.capabilities.maxNameBytes())));
        }
        // Any POSIX file system takes any bytes, and keeps case apart. Others need not.
        if (luck == 1 && builder.capabilities.has(Feature.POSIX_ERRORS) && builder.capabilities.maxNameBytes() >= 12) {
            return random.nextBoolean() ? "A" : "é 名#😀";
        }
        return numbered(random.nextInt(lengths.length));
    }

    String numbered(int number) {
        String stem = (char) ('a' + number % LETTERS) + (number < LETTERS ? "" : String.valueOf(number / LETTERS));
        return builder.room.name(
                stem + "x".repeat(Math.max(0, lengths[number % lengths.length] - stem.length())), number);
    }

    /** Whether a directory is shallow enough, and its path short enough, to take further names. */
    boolean hasRoomIn(String directory) {
        return depth(directory) < mostDepth()
                && directory.length() + Arrays.stream(lengths).max().orElse(0) < LONGEST_PATH;
    }

    int nearLimit(int limit) {
        return Math.max(1, Math.min(4096, limit + (random.nextInt(3) == 0 ? 1 : 0)));
    }

    static long depth(String path) {
        return path.chars().filter(c -> c == '/').count();
    }

    /** Each order of magnitude is as likely as any other. */
    private int anyLength() {
        int longest =
                Math.min(builder.capabilities.maxNameBytes(), tree == Tree.DEEP ? LONGEST_PATH / 8 : LONGEST_PATH - 2);
        return (int) Math.pow(longest + 1, random.nextDouble());
    }
}
