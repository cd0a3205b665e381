package org.flashoracle.check;

import java.io.Serializable;
import org.flashoracle.spec.BadInputException;

/** One of {@code count} parts of a search, from 1. It takes every {@code count}th trial. */
record Shard(int index, int count) implements Serializable {
    static final Shard WHOLE = new Shard(1, 1);

    Shard {
        if (index < 1 || index > count) {
            throw new BadInputException("there is no shard " + index + " of " + count + ": they count from 1");
        }
    }

    /** How many of {@code total} trials are this shard's. */
    long share(long total) {
        return (total + count - index) / count;
    }

    /** The place in the whole search of this shard's {@code n}th trial. */
    long trial(long n) {
        return n * count + index - 1;
    }

    /** Whether the trial at this place in the whole search is this shard's. */
    boolean takes(long trial) {
        return trial % count == index - 1;
    }
}
