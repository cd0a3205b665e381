package org.flashoracle.model;

import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;

/**
 * The space that a file's data takes. A cut can hide whether a write of zeros reached a hole, so there are two bounds,
 * and each is used in the target's favour.
 *
 * @param bytes the positions that surely have space; writing in their units is an overwrite
 * @param units the units that may have space; they count as used
 */
record Footprint(Ranges bytes, Ranges units) {
    static final Footprint NONE = new Footprint(Ranges.NONE, Ranges.NONE);

    /** After a write of at least one byte that left the file with {@code size} bytes. */
    Footprint written(long offset, int length, long size, Capabilities caps) {
        if (!caps.has(Feature.SPARSE)) {
            return resized(size, caps);
        }
        int unit = caps.capacity().unitBytes();
        long last = offset + length - 1;
        return new Footprint(bytes.with(offset, last), units.with(offset / unit, last / unit));
    }

    Footprint resized(long size, Capabilities caps) {
        int unit = caps.capacity().unitBytes();
        long count = (size + unit - 1) / unit;
        return caps.has(Feature.SPARSE)
                ? new Footprint(bytes.below(size), units.below(count))
                : new Footprint(Ranges.of(0, size - 1), Ranges.of(0, count - 1));
    }

    /** Whether storing the positions from {@code start} up to {@code end} may take a further unit. */
    boolean lacks(long start, long end, Capabilities caps) {
        int unit = caps.capacity().unitBytes();
        for (long at = start - start % unit; at < end && start < end; at += unit) {
            if (!bytes.meets(at, at + unit - 1)) {
                return true;
            }
        }
        return false;
    }
}
