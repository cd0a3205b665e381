package org.flashoracle.adapter;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.HexFormat;

/** Reads frames from a stream, through a buffer of its own. */
final class FrameReader {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAX_NUMBERS = 16;
    private static final int MAX_DATA_BYTES = 128 << 20;
    private static final long[] NO_NUMBERS = {};

    private final InputStream in;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private int next;
    private int end;

    FrameReader(InputStream in) {
        this.in = in;
    }

    /** Whether some bytes can be read without waiting. */
    boolean isReady() throws IOException {
        return next < end || in.available() > 0;
    }

    Frame read() throws IOException {
        require(Frame.HEAD_BYTES);
        Kind kind = Kind.of(buffer[next]);
        int count = buffer[next + 1] & 0xFF;
        int length = intAt(next + 2);
        if (kind == null || count < kind.numbers || count > MAX_NUMBERS || length < 0 || length > MAX_DATA_BYTES) {
            throw new ProtocolException("no frame starts with the bytes "
                    + HexFormat.ofDelimiter(" ").formatHex(buffer, next, next + Frame.HEAD_BYTES));
        }
        next += Frame.HEAD_BYTES;
        return new Frame(kind, count == 0 ? NO_NUMBERS : numbers(count), length == 0 ? Frame.NOTHING : bytes(length));
    }

    private long[] numbers(int count) throws IOException {
        require(Long.BYTES * count);
        long[] numbers = new long[count];
        for (int i = 0; i < count; i++, next += Long.BYTES) {
            numbers[i] = (long) intAt(next + Integer.BYTES) << Integer.SIZE | Integer.toUnsignedLong(intAt(next));
        }
        return numbers;
    }

    private byte[] bytes(int length) throws IOException {
        if (length <= BUFFER_BYTES) {
            require(length);
            next += length;
            return Arrays.copyOfRange(buffer, next - length, next);
        }
        byte[] bytes = new byte[length];
        int buffered = end - next;
        System.arraycopy(buffer, next, bytes, 0, buffered);
        next = end;
        if (in.readNBytes(bytes, buffered, length - buffered) < length - buffered) {
            throw new EOFException();
        }
        return bytes;
    }

    private int intAt(int at) {
        return (buffer[at] & 0xFF)
                | (buffer[at + 1] & 0xFF) << 8
                | (buffer[at + 2] & 0xFF) << 16
                | buffer[at + 3] << 24;
    }

    private void require(int bytes) throws IOException {
        if (end - next < bytes) {
            fill(bytes);
        }
    }

    private void fill(int bytes) throws IOException {
        System.arraycopy(buffer, next, buffer, 0, end - next);
        end -= next;
        next = 0;
        while (end < bytes) {
            int count = in.read(buffer, end, BUFFER_BYTES - end);
            if (count < 0) {
                throw new EOFException();
            }
            end += count;
        }
    }
}
