package org.flashoracle.impl.yaffs2;

import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Set;
import java.util.TreeSet;

/** The headers that a search has met, kept to tell the user about a dump that cannot be read. */
final class Sightings {
    private static final int MOST = 10_000;

    private final Set<String> orders = new TreeSet<>();
    private int count;
    private long first;
    private BigInteger spacing = BigInteger.ZERO;

    void add(Landmark header) {
        if (count++ == 0) {
            first = header.at();
        }
        spacing = spacing.gcd(BigInteger.valueOf(header.at() - first));
        orders.add(header.order().equals(ByteOrder.BIG_ENDIAN) ? "big-endian" : "little-endian");
    }

    boolean areEnough() {
        return count >= MOST;
    }

    int count() {
        return count;
    }

    /** Such as "3 big-endian YAFFS headers, from byte 0 on, at multiples of 2112 bytes from each other". */
    String describe() {
        String kind = String.join(" and ", orders) + " YAFFS header";
        if (count == 1) {
            return "one " + kind + ", at byte " + first;
        }
        String seen = (areEnough() ? "at least " : "") + count + " " + kind + "s, from byte " + first + " on";
        long step = spacing.longValue();
        if (step < Header.BYTES) {
            return seen + ", at uneven distances";
        }
        return seen + ", at multiples of " + step + " bytes from each other"
                + (Long.bitCount(step) == 1 ? ", which leaves no spare bytes (nanddump --oob dumps those too)" : "");
    }
}
