package org.flashoracle.model;

import java.lang.ref.WeakReference;
import java.util.Arrays;

/** A file's bytes, immutable. They lie in pieces, so that versions share what a write left alone and holes are free. */
final class Content {
    private static final WeakReference<byte[]> NOTHING_KNOWN = new WeakReference<>(null);

    static final Content EMPTY = new Content(new byte[0][], 0);

    private static final int PIECE = 4096;
    private static final byte[] HOLE = new byte[0];
    private static final byte[] ZEROS = new byte[PIECE];

    /** A piece may be short; zeros follow it. None reaches beyond {@link #size}. */
    private final byte[][] pieces;

    private final int size;

    /** The array that was last found equal. Nobody may change an observed array, so it need not be compared again. */
    private volatile WeakReference<byte[]> knownEqual = NOTHING_KNOWN;

    private Content(byte[][] pieces, int size) {
        this.pieces = pieces;
        this.size = size;
    }

    static Content of(byte[] bytes) {
        return EMPTY.written(0, bytes, 0, bytes.length);
    }

    int size() {
        return size;
    }

    /** The byte at a position, or zero beyond the end. */
    byte at(int position) {
        byte[] piece = position < size ? pieces[position / PIECE] : HOLE;
        return position % PIECE < piece.length ? piece[position % PIECE] : 0;
    }

    Content written(int position, byte[] bytes, int offset, int length) {
        if (length == 0) {
            return this;
        }
        int newSize = Math.max(size, position + length);
        byte[][] changed = piecesFor(newSize);
        for (int done = 0; done < length; ) {
            int index = (position + done) / PIECE;
            int start = (position + done) % PIECE;
            int count = Math.min(length - done, PIECE - start);
            if (!holds(changed[index], start, bytes, offset + done, count)) {
                changed[index] = spliced(changed[index], start, bytes, offset + done, count);
            }
            done += count;
        }
        return new Content(changed, newSize);
    }

    Content resized(int newSize) {
        byte[][] changed = piecesFor(newSize);
        int tail = newSize % PIECE;
        if (tail > 0 && changed[changed.length - 1].length > tail) {
            changed[changed.length - 1] = Arrays.copyOf(changed[changed.length - 1], tail);
        }
        return new Content(changed, newSize);
    }

    byte[] toArray() {
        byte[] bytes = new byte[size];
        for (int i = 0; i < size; i++) {
            bytes[i] = at(i);
        }
        return bytes;
    }

    boolean is(byte[] bytes) {
        return bytes.length == size && mismatch(0, bytes, 0, size) < 0;
    }

    /**
     * Compares {@code bytes[from..to)} with the file, in which {@code bytes[0]} stands at {@code origin}. The range
     * must lie within the file.
     *
     * @return the index in {@code bytes} of the first difference, or -1
     */
    int mismatch(int origin, byte[] bytes, int from, int to) {
        boolean whole = origin == 0 && from == 0 && to == size && size > PIECE;
        if (whole && bytes == knownEqual.get()) {
            return -1;
        }
        for (int at = from; at < to; ) {
            byte[] piece = pieces[(origin + at) / PIECE];
            int start = (origin + at) % PIECE;
            byte[] expected = start < piece.length ? piece : ZEROS;
            int count = Math.min(to - at, expected.length - start);
            int differs = Arrays.mismatch(expected, start, start + count, bytes, at, at + count);
            if (differs >= 0) {
                return at + differs;
            }
            at += count;
        }
        if (whole) {
            knownEqual = new WeakReference<>(bytes);
        }
        return -1;
    }

    private byte[][] piecesFor(int newSize) {
        byte[][] copy = Arrays.copyOf(pieces, (int) ((newSize + (PIECE - 1L)) / PIECE));
        Arrays.fill(copy, Math.min(pieces.length, copy.length), copy.length, HOLE);
        return copy;
    }

    private static boolean holds(byte[] piece, int start, byte[] bytes, int from, int count) {
        return start + count <= piece.length && Arrays.equals(piece, start, start + count, bytes, from, from + count);
    }

    private static byte[] spliced(byte[] piece, int start, byte[] bytes, int from, int count) {
        byte[] copy = Arrays.copyOf(piece, Math.max(piece.length, start + count));
        System.arraycopy(bytes, from, copy, start, count);
        return copy;
    }
}
