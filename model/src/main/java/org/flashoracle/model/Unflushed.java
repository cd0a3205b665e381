package org.flashoracle.model;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.flashoracle.spec.Fill;
import org.jspecify.annotations.Nullable;

/**
 * All that a file has been since it was last flushed, and so all that a cut may leave of it (SYNCED-4).
 *
 * @param rule the rule that allows a mix: SYNCED-4, or STRICT-3 for a torn write that a fault hid
 * @param flushed what it held then
 * @param footprint the space that every version has, and that any may have
 * @param unjudged the positions under writes too old to keep
 * @param grew whether a change may have taken further space
 * @param inDoubt whether even the running volume may show any mix (SYNCED-5)
 */
record Unflushed(
        Rule rule,
        Content flushed,
        Footprint footprint,
        int minSize,
        int maxSize,
        @Nullable Write newest,
        Ranges unjudged,
        boolean grew,
        boolean inDoubt) {
    private static final int MAX_WRITES = 4096;

    /** A list of writes, newest first. It keeps fills and not bytes, so it stays small. */
    record Write(
            int offset, int length, Fill fill, @Nullable Write older, int count) {}

    static Unflushed since(Rule rule, Content content, Footprint footprint) {
        return new Unflushed(rule, content, footprint, content.size(), content.size(), null, Ranges.NONE, false, false);
    }

    /** After a change that left the file with this size and footprint. */
    Unflushed changed(int size, Footprint now, boolean grows) {
        Footprint bounds =
                new Footprint(footprint.bytes().below(size), now.units().with(footprint.units()));
        return new Unflushed(
                rule,
                flushed,
                bounds,
                Math.min(minSize, size),
                Math.max(maxSize, size),
                newest,
                unjudged,
                grew || grows,
                inDoubt);
    }

    Unflushed written(int offset, int length, Fill fill) {
        Write kept = newest;
        Ranges lost = unjudged;
        if (kept != null && kept.count == 2 * MAX_WRITES) {
            Deque<Write> recent = new ArrayDeque<>();
            for (Write write = kept; write != null; write = write.older) {
                if (recent.size() < MAX_WRITES) {
                    recent.push(write);
                } else {
                    lost = lost.with(write.offset, write.offset + write.length - 1L);
                }
            }
            kept = null;
            for (Write write : recent) {
                kept = after(kept, write.offset, write.length, write.fill);
            }
        }
        return new Unflushed(
                rule, flushed, footprint, minSize, maxSize, after(kept, offset, length, fill), lost, grew, inDoubt);
    }

    private static Write after(@Nullable Write older, int offset, int length, Fill fill) {
        return new Write(offset, length, fill, older, older == null ? 1 : older.count + 1);
    }

    Unflushed doubted() {
        return new Unflushed(rule, flushed, footprint, minSize, maxSize, newest, unjudged, grew, true);
    }

    /** The index of the first of these bytes, read at {@code origin}, that the file never held there, or -1. */
    int foreign(int origin, byte[] bytes) {
        BitSet unexplained = new BitSet();
        int common = Math.max(0, Math.min(bytes.length, flushed.size() - origin));
        int first = flushed.mismatch(origin, bytes, 0, common);
        for (int i = first < 0 ? common : first; i < bytes.length; i++) {
            int at = origin + i;
            if (bytes[i] != flushed.at(at) && !(bytes[i] == 0 && at >= minSize) && !unjudged.contains(at)) {
                unexplained.set(i);
            }
        }
        for (Write write = newest; write != null && !unexplained.isEmpty(); write = write.older) {
            int start = write.offset - origin;
            int end = Math.min(bytes.length, start + write.length);
            int i = unexplained.nextSetBit(Math.max(0, start));
            if (i >= 0 && i < end) {
                byte[] written = write.fill.bytes(end - start);
                for (; i >= 0 && i < end; i = unexplained.nextSetBit(i + 1)) {
                    unexplained.set(i, bytes[i] != written[i - start]);
                }
            }
        }
        return unexplained.nextSetBit(0);
    }
}
