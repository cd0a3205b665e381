package org.flashoracle.impl.ecc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A Hamming code of 3 bytes over up to 256, which corrects one flipped bit and detects two. Three may be
 * miscorrected, so it cannot tell a torn page: that takes a checksum.
 *
 * <p>A bit's address is 8 × byte + bit, in 11 bits. Bits 0–10 of the code are the XOR of the addresses of all set
 * bits, and bits 11–21 the XOR of their complements. It is stored inverted, low byte first, so that 256 erased bytes
 * have an erased code.
 */
public final class Hamming {
    /** The most bytes that one code covers. */
    public static final int UNIT = 256;

    /** The size of a code. */
    public static final int CODE_BYTES = 3;

    /** What {@link #correct} found. */
    public enum Outcome {
        CLEAN,
        CORRECTED,
        UNCORRECTABLE
    }

    private static final int ADDRESS_BITS = 11;
    private static final int ADDRESS_MASK = (1 << ADDRESS_BITS) - 1;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Entry k selects the bits of a word whose position has bit k set. */
    private static final long[] POSITIONS = {
        0xAAAAAAAAAAAAAAAAL, 0xCCCCCCCCCCCCCCCCL, 0xF0F0F0F0F0F0F0F0L,
        0xFF00FF00FF00FF00L, 0xFFFF0000FFFF0000L, 0xFFFFFFFF00000000L
    };

    private Hamming() {}

    /** Writes the code of {@code length} bytes of data to {@code code} at {@code codeAt}. */
    public static void encode(byte[] data, int at, int length, byte[] code, int codeAt) {
        int stored = ~parities(data, at, length);
        code[codeAt] = (byte) stored;
        code[codeAt + 1] = (byte) (stored >> 8);
        code[codeAt + 2] = (byte) (stored >> 16);
    }

    /** Mends a single flipped bit of the data in place. One in the code itself counts as corrected too. */
    public static Outcome correct(byte[] data, int at, int length, byte[] code, int codeAt) {
        int stored = (code[codeAt] & 0xFF) | (code[codeAt + 1] & 0xFF) << 8 | (code[codeAt + 2] & 0xFF) << 16;
        int syndrome = (~stored ^ parities(data, at, length)) & 0xFFFFFF;
        if (syndrome == 0) {
            return Outcome.CLEAN;
        }
        if (Integer.bitCount(syndrome) == 1) {
            return Outcome.CORRECTED;
        }
        int address = syndrome & ADDRESS_MASK;
        if (syndrome >>> ADDRESS_BITS != (address ^ ADDRESS_MASK) || address >= 8 * length) {
            return Outcome.UNCORRECTABLE;
        }
        data[at + address / 8] ^= (byte) (1 << (address % 8));
        return Outcome.CORRECTED;
    }

    /** Works 64 bits at a time: a word's parity gives the high 5 bits of an address, the XOR of all words the low 6. */
    private static int parities(byte[] data, int at, int length) {
        int words = length / Long.BYTES;
        long all = 0;
        int oddWords = 0;
        long atOdd = 0;
        long atUpperPair = 0;
        int i = 0;
        // Four words at a time differ only in the two low bits of their number, whose parities can wait to the end.
        for (; i + 4 <= words; i += 4) {
            long second = word(data, at, i + 1);
            long fourth = word(data, at, i + 3);
            long upperPair = word(data, at, i + 2) ^ fourth;
            long four = word(data, at, i) ^ second ^ upperPair;
            atOdd ^= second ^ fourth;
            atUpperPair ^= upperPair;
            all ^= four;
            oddWords ^= i & -parity(four);
        }
        oddWords ^= parity(atOdd) | parity(atUpperPair) << 1;
        for (; i < words; i++) {
            all ^= word(data, at, i);
            oddWords ^= i & -parity(word(data, at, i));
        }
        long tail = 0;
        for (int last = length - 1; last >= words * Long.BYTES; last--) {
            tail = tail << 8 | (data[at + last] & 0xFF);
        }
        all ^= tail;
        oddWords ^= words & -parity(tail);

        int addresses = oddWords << POSITIONS.length;
        for (int k = 0; k < POSITIONS.length; k++) {
            addresses |= parity(all & POSITIONS[k]) << k;
        }
        int complements = addresses ^ (ADDRESS_MASK & -parity(all));
        return addresses | complements << ADDRESS_BITS;
    }

    private static long word(byte[] data, int at, int number) {
        return (long) WORDS.get(data, at + number * Long.BYTES);
    }

    private static int parity(long word) {
        return Long.bitCount(word) & 1;
    }
}
