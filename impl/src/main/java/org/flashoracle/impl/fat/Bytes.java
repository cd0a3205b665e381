package org.flashoracle.impl.fat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Every number on flash is little-endian. A {@code char} stands for an unsigned 16-bit one. */
final class Bytes {
    private Bytes() {}

    static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
