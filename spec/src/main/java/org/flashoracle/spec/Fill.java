package org.flashoracle.spec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The bytes of a write, in a form short enough for a trace. */
public sealed interface Fill {
    /** The first {@code length} bytes. A shorter length gives a prefix of a longer one. */
    byte[] bytes(int length);

    /** One byte, 0 to 255, over and over. */
    record Constant(int value) implements Fill {
        @Override
        public byte[] bytes(int length) {
            byte[] bytes = new byte[length];
            // Doubling is quick without the optimizing compiler too.
            Arrays.fill(bytes, 0, Math.min(length, 16), (byte) value);
            for (long done = 16; done < length; done *= 2) {
                System.arraycopy(bytes, 0, bytes, (int) done, (int) Math.min(done, length - done));
            }
            return bytes;
        }
    }

    /** The output of SplitMix64 from this seed, low byte first. Saved traces depend on it, so it never changes. */
    record Random(long seed) implements Fill {
        private static final VarHandle WORDS =
                MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

        @Override
        public byte[] bytes(int length) {
            byte[] bytes = new byte[length];
            long state = seed;
            for (int at = 0; at < length; at += Long.BYTES) {
                state += 0x9E3779B97F4A7C15L;
                long word = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
                word = (word ^ (word >>> 27)) * 0x94D049BB133111EBL;
                word ^= word >>> 31;
                if (length - at >= Long.BYTES) {
                    WORDS.set(bytes, at, word);
                } else {
                    for (int i = at; i < length; i++, word >>>= 8) {
                        bytes[i] = (byte) word;
                    }
                }
            }
            return bytes;
        }
    }
}
