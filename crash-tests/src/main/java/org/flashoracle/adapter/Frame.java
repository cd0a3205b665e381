package org.flashoracle.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.BadInputException;

/** One message, in either direction: a kind, some numbers and some bytes. */
@SuppressWarnings("ArrayRecordComponent")
record Frame(Kind kind, long[] numbers, byte[] data) {
    /** The first line that an adapter writes, but for the version and the newline. */
    static final String GREETING = "flashoracle-adapter ";

    static final int VERSION = 1;

    static final int HEAD_BYTES = 6;

    static final byte[] NOTHING = {};

    static Frame of(Kind kind, long... numbers) {
        return new Frame(kind, numbers, NOTHING);
    }

    Frame with(byte[] bytes) {
        return new Frame(kind, numbers, bytes);
    }

    Frame with(byte[] bytes, int offset, int length) {
        return with(Arrays.copyOfRange(bytes, offset, offset + length));
    }

    Frame with(String string) {
        byte[] text = requireNoZero(string).getBytes(UTF_8);
        return with(Arrays.copyOf(text, text.length + 1));
    }

    Frame with(String... strings) {
        return with(Arrays.asList(strings));
    }

    Frame with(List<String> strings) {
        StringBuilder text = new StringBuilder();
        for (String string : strings) {
            text.append(requireNoZero(string)).append('\0');
        }
        return with(text.toString().getBytes(UTF_8));
    }

    Frame with(String string, byte[] bytes) {
        byte[] head = with(string).data;
        return with(ByteBuffer.allocate(head.length + bytes.length)
                .put(head)
                .put(bytes)
                .array());
    }

    /** The data as strings that each end in a zero byte. The last may lack it. */
    List<String> strings() {
        List<String> strings = new ArrayList<>();
        for (int start = 0, end; start < data.length; start = end + 1) {
            end = endOfString(start);
            strings.add(new String(data, start, end - start, UTF_8));
        }
        return strings;
    }

    String string(int index) {
        List<String> strings = strings();
        return index < strings.size() ? strings.get(index) : "";
    }

    String firstString() {
        return new String(data, 0, endOfString(0), UTF_8);
    }

    byte[] bytesAfterFirstString() {
        return Arrays.copyOfRange(data, Math.min(data.length, endOfString(0) + 1), data.length);
    }

    /** A number as an int. One that does not fit becomes the nearest that does, and so stays out of range. */
    int integer(int index) {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, numbers[index]));
    }

    int size() {
        return HEAD_BYTES + Long.BYTES * numbers.length + data.length;
    }

    void writeTo(OutputStream out) throws IOException {
        byte[] head = new byte[size() - data.length];
        putHead(head, 0);
        out.write(head);
        out.write(data);
    }

    boolean isSameAs(Frame other) {
        return kind == other.kind && Arrays.equals(numbers, other.numbers) && Arrays.equals(data, other.data);
    }

    /** One frame that holds these. */
    static Frame batch(List<Frame> frames) {
        int size = 0;
        for (Frame frame : frames) {
            size += frame.size();
        }
        byte[] bytes = new byte[size];
        int at = 0;
        for (Frame frame : frames) {
            System.arraycopy(frame.data, 0, bytes, frame.putHead(bytes, at), frame.data.length);
            at += frame.size();
        }
        return of(Kind.BATCH).with(bytes);
    }

    /** Returns where the data goes. */
    private int putHead(byte[] into, int at) {
        into[at] = (byte) kind.code;
        into[at + 1] = (byte) numbers.length;
        int next = putLittleEndian(into, at + 2, data.length, Integer.BYTES);
        for (long number : numbers) {
            next = putLittleEndian(into, next, number, Long.BYTES);
        }
        return next;
    }

    private static int putLittleEndian(byte[] into, int at, long value, int bytes) {
        for (int i = 0; i < bytes; i++) {
            into[at + i] = (byte) (value >> (Byte.SIZE * i));
        }
        return at + bytes;
    }

    private static String requireNoZero(String string) {
        if (string.indexOf('\0') >= 0) {
            throw new BadInputException("an adapter cannot be given a name or setting with a zero byte in it");
        }
        return string;
    }

    private int endOfString(int start) {
        int end = start;
        while (end < data.length && data[end] != 0) {
            end++;
        }
        return end;
    }
}
