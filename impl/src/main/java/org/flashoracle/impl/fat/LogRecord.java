package org.flashoracle.impl.fat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One page of the log: one change.
 *
 * @param change its number. Changes are numbered without gaps, so a record that rots is missed by the next.
 */
record LogRecord(long change, List<Edit> edits) {
    private static final int HEADER_BYTES = Long.BYTES;
    private static final byte END = 0;
    private static final byte PUT = 1;
    private static final byte REMOVE = 2;
    private static final byte LINK = 3;
    private static final byte RELEASE = 4;

    /** The bytes, which may be more than a page holds. */
    byte[] encode() {
        byte[] bytes = new byte[HEADER_BYTES + edits.size() * (1 + Entry.MAX_BYTES) + 1];
        ByteBuffer out = Bytes.wrap(bytes).putLong(change);
        for (Edit edit : edits) {
            if (edit instanceof Edit.Put put) {
                put.entry().put(out.put(PUT));
            } else if (edit instanceof Edit.Remove remove) {
                out.put(REMOVE).putChar((char) remove.number());
            } else if (edit instanceof Edit.Link link) {
                out.put(LINK).putChar((char) link.block()).putChar((char) link.value());
            } else if (edit instanceof Edit.Release release) {
                out.put(RELEASE).putChar((char) release.block());
            }
        }
        return Arrays.copyOf(bytes, out.put(END).position());
    }

    static long changeOf(byte[] page) {
        return Bytes.wrap(page).getLong();
    }

    static LogRecord decode(byte[] page) {
        ByteBuffer in = Bytes.wrap(page);
        long change = in.getLong();
        List<Edit> edits = new ArrayList<>();
        for (byte code = in.get(); code != END; code = in.get()) {
            edits.add(
                    switch (code) {
                        case PUT -> new Edit.Put(Entry.get(in));
                        case REMOVE -> new Edit.Remove(in.getChar());
                        case LINK -> new Edit.Link(in.getChar(), in.getChar());
                        case RELEASE -> new Edit.Release(in.getChar());
                        default -> throw new IllegalArgumentException("change " + change + " has an unknown edit");
                    });
        }
        return new LogRecord(change, edits);
    }
}
