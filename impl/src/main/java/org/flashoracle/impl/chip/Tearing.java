package org.flashoracle.impl.chip;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Works out what some bytes hold when their change from one value to another is torn. */
final class Tearing {
    private Tearing() {}

    /**
     * A mix of {@code from} and {@code to}, which are whole pages laid end to end. Every bit has one of its two values.
     */
    static byte[] mix(byte[] from, byte[] to, int pageSize, int rawPageSize, Tear tear, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return switch (tear) {
            case BEFORE -> from;
            case AFTER, WEAK, UNSTABLE -> to;
            case PREFIX -> prefix(from, to, rawPageSize - pageSize, random);
            case BITS -> someBits(from, to, random);
            case ONE_BIT -> fewBits(from, to, 1, random);
            case ALMOST -> fewBits(to, from, 1 + random.nextInt(4), random);
            case DATA_ONLY -> columns(from, to, 0, pageSize, rawPageSize);
            case SPARE_ONLY -> columns(from, to, pageSize, rawPageSize, rawPageSize);
            case PAGES -> somePages(from, to, rawPageSize, random);
        };
    }

    private static byte[] prefix(byte[] from, byte[] to, int spareSize, SplittableRandom random) {
        int first = Arrays.mismatch(from, to);
        if (first < 0) {
            return from;
        }
        int last = to.length - 1;
        while (from[last] == to[last]) {
            last--;
        }
        // A uniform choice would seldom stop among the last bytes, where the tags and checksums are.
        int earliest = random.nextInt(3) == 0 ? Math.max(first, last - Math.max(spareSize, 8)) : first;
        byte[] mixed = from.clone();
        System.arraycopy(to, 0, mixed, 0, random.nextInt(earliest, last + 1));
        return mixed;
    }

    private static byte[] someBits(byte[] from, byte[] to, SplittableRandom random) {
        // From a few bits in a thousand to all but a few: the extremes leave some checksums whole and break others.
        int halvings = 1 + random.nextInt(9);
        boolean mostChange = random.nextBoolean();
        ByteBuffer mixed = ByteBuffer.wrap(Arrays.copyOf(from, from.length + Long.BYTES));
        ByteBuffer target = ByteBuffer.wrap(Arrays.copyOf(to, to.length + Long.BYTES));
        for (int i = 0; i < from.length; i += Long.BYTES) {
            long differing = mixed.getLong(i) ^ target.getLong(i);
            long few = differing;
            for (int h = 0; h < halvings && few != 0; h++) {
                few &= random.nextLong();
            }
            mixed.putLong(i, mixed.getLong(i) ^ (mostChange ? differing ^ few : few));
        }
        return Arrays.copyOf(mixed.array(), from.length);
    }

    /** {@code base}, but for up to {@code count} bits that take their value from {@code other}. */
    private static byte[] fewBits(byte[] base, byte[] other, int count, SplittableRandom random) {
        byte[] mixed = base.clone();
        int at = random.nextInt(mixed.length);
        for (int n = 0; n < count; n++) {
            at = nextDifference(mixed, other, at);
            if (at < 0) {
                break;
            }
            int differing = (mixed[at] ^ other[at]) & 0xFF;
            for (int skip = random.nextInt(Integer.bitCount(differing)); skip > 0; skip--) {
                differing &= differing - 1;
            }
            mixed[at] ^= (byte) Integer.lowestOneBit(differing);
            // Stay close, so that the bits often share an ECC word: three of them there are miscorrected.
            at = (at + random.nextInt(32)) % mixed.length;
        }
        return mixed;
    }

    private static int nextDifference(byte[] a, byte[] b, int start) {
        int ahead = Arrays.mismatch(a, start, a.length, b, start, b.length);
        return ahead >= 0 ? start + ahead : Arrays.mismatch(a, b);
    }

    private static byte[] columns(byte[] from, byte[] to, int start, int end, int rawPageSize) {
        byte[] mixed = from.clone();
        for (int page = 0; page < mixed.length; page += rawPageSize) {
            System.arraycopy(to, page + start, mixed, page + start, end - start);
        }
        return mixed;
    }

    private static byte[] somePages(byte[] from, byte[] to, int rawPageSize, SplittableRandom random) {
        byte[] mixed = from.clone();
        for (int page = 0; page < mixed.length; page += rawPageSize) {
            if (random.nextBoolean()) {
                System.arraycopy(to, page, mixed, page, rawPageSize);
            }
        }
        return mixed;
    }
}
