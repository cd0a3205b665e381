package org.flashoracle.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** An immutable set of numbers, held as sorted runs that neither overlap nor touch. Bounds are inclusive. */
final class Ranges {
    static final Ranges NONE = new Ranges(new long[0]);
    static final Ranges ALL = of(Long.MIN_VALUE, Long.MAX_VALUE);

    /** First and last of each run. */
    private final long[] bounds;

    private Ranges(long[] bounds) {
        this.bounds = bounds;
    }

    static Ranges of(long value) {
        return of(value, value);
    }

    static Ranges of(long first, long last) {
        return first > last ? NONE : new Ranges(new long[] {first, last});
    }

    boolean is(long value) {
        return bounds.length == 2 && bounds[0] == value && bounds[1] == value;
    }

    boolean contains(long value) {
        return meets(value, value);
    }

    /** Whether any number from {@code first} to {@code last} is in the set. */
    boolean meets(long first, long last) {
        int run = runReaching(first);
        return run < bounds.length && bounds[run] <= last;
    }

    long count() {
        long count = 0;
        for (int run = 0; run < bounds.length; run += 2) {
            count += bounds[run + 1] - bounds[run] + 1;
        }
        return count;
    }

    /** The members of a small set. */
    long[] toArray() {
        long[] members = new long[Math.toIntExact(count())];
        int next = 0;
        for (int run = 0; run < bounds.length; run += 2) {
            for (long step = 0; step <= bounds[run + 1] - bounds[run]; step++) {
                members[next++] = bounds[run] + step;
            }
        }
        return members;
    }

    Ranges with(long first, long last) {
        if (first > last) {
            return this;
        }
        int from = runReaching(first == Long.MIN_VALUE ? first : first - 1);
        if (from < bounds.length && bounds[from] <= first && last <= bounds[from + 1]) {
            return this;
        }
        int to = from;
        while (to < bounds.length && (bounds[to] <= last || bounds[to] - 1 == last)) {
            to += 2;
        }
        long[] joined = new long[bounds.length - (to - from) + 2];
        System.arraycopy(bounds, 0, joined, 0, from);
        joined[from] = to > from ? Math.min(first, bounds[from]) : first;
        joined[from + 1] = to > from ? Math.max(last, bounds[to - 1]) : last;
        System.arraycopy(bounds, to, joined, from + 2, bounds.length - to);
        return new Ranges(joined);
    }

    Ranges with(Ranges other) {
        if (bounds.length == 0 || other == this) {
            return other;
        }
        Ranges union = this;
        for (int run = 0; run < other.bounds.length; run += 2) {
            union = union.with(other.bounds[run], other.bounds[run + 1]);
        }
        return union;
    }

    /** The numbers less than {@code limit}. */
    Ranges below(long limit) {
        int run = runReaching(limit);
        if (run == bounds.length) {
            return this;
        }
        if (bounds[run] >= limit) {
            return new Ranges(Arrays.copyOf(bounds, run));
        }
        long[] kept = Arrays.copyOf(bounds, run + 2);
        kept[run + 1] = limit - 1;
        return new Ranges(kept);
    }

    /** A superset of at most so many runs, made by closing the narrowest gaps. */
    Ranges coarsened(int runs) {
        Ranges set = this;
        while (set.bounds.length > 2 * runs) {
            long[] at = set.bounds;
            int narrowest = 1;
            for (int gap = 3; gap < at.length - 1; gap += 2) {
                if (Long.compareUnsigned(at[gap + 1] - at[gap], at[narrowest + 1] - at[narrowest]) < 0) {
                    narrowest = gap;
                }
            }
            set = set.with(at[narrowest], at[narrowest + 1]);
        }
        return set;
    }

    /** The index in {@link #bounds} of the first run that ends at or after {@code value}. */
    private int runReaching(long value) {
        int low = 0;
        int high = bounds.length / 2;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (bounds[2 * middle + 1] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return 2 * low;
    }

    /** The last few runs in words, each number in the given format. */
    String describe(String format) {
        List<String> runs = new ArrayList<>();
        int from = Math.max(0, bounds.length - 12);
        for (int run = from; run < bounds.length; run += 2) {
            String first = String.format(Locale.ROOT, format, bounds[run]);
            runs.add(
                    bounds[run] == bounds[run + 1]
                            ? first
                            : first + " to " + String.format(Locale.ROOT, format, bounds[run + 1]));
        }
        return (from > 0 ? "... or " : "") + String.join(" or ", runs);
    }
}
