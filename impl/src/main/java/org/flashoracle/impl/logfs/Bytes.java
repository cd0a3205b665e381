package org.flashoracle.impl.logfs;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Little-endian fields in a byte array. */
final class Bytes {
    static final byte ERASED = (byte) 0xFF;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    /** Up to here a plain loop beats the library's comparison. */
    private static final int SHORT_RUN = 64;

    private static final byte[] ALL_ERASED = new byte[Layout.MAX_CHUNK_SIZE];

    static {
        Arrays.fill(ALL_ERASED, ERASED);
    }

    private Bytes() {}

    static int u8(byte[] bytes, int at) {
        return bytes[at] & 0xFF;
    }

    static int u16(byte[] bytes, int at) {
        return u8(bytes, at) | u8(bytes, at + 1) << 8;
    }

    static int i32(byte[] bytes, int at) {
        return (int) INT.get(bytes, at);
    }

    static long u48(byte[] bytes, int at) {
        return Integer.toUnsignedLong(i32(bytes, at)) | (long) u16(bytes, at + 4) << 32;
    }

    static long i64(byte[] bytes, int at) {
        return (long) LONG.get(bytes, at);
    }

    static void put16(byte[] bytes, int at, int value) {
        bytes[at] = (byte) value;
        bytes[at + 1] = (byte) (value >> 8);
    }

    static void put32(byte[] bytes, int at, int value) {
        INT.set(bytes, at, value);
    }

    static void put48(byte[] bytes, int at, long value) {
        put32(bytes, at, (int) value);
        put16(bytes, at + 4, (int) (value >> 32));
    }

    static void put64(byte[] bytes, int at, long value) {
        LONG.set(bytes, at, value);
    }

    static int crc(byte[] bytes, int at, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, at, length);
        return (int) crc.getValue();
    }

    static boolean isErased(byte[] bytes, int from, int to) {
        if (to - from > SHORT_RUN) {
            return Arrays.equals(bytes, from, to, ALL_ERASED, 0, to - from);
        }
        int at = from;
        while (at + Long.BYTES <= to && i64(bytes, at) == -1) {
            at += Long.BYTES;
        }
        while (at < to && bytes[at] == ERASED) {
            at++;
        }
        return at == to;
    }
}
