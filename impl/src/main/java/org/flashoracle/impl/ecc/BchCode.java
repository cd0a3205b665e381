package org.flashoracle.impl.ecc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A BCH code of any strength, for messages of up to 1,024 bytes. It corrects so many flipped bits among a message and its
 * parity. More may be miscorrected, so what it protects needs a checksum too.
 *
 * <p>A message is a polynomial whose first bit, the high one of byte 0, has the highest degree. The field is GF(2¹⁴) with
 * x¹⁴ + x¹⁰ + x⁶ + x + 1, so each bit of strength takes 14 bits of parity.
 *
 * <p>It is internal: public only for the file systems, and free to change in any release.
 */
public final class BchCode {
    /** Beyond this the minimal polynomials no longer all have 14 terms of their own. */
    public static final int STRONGEST = 64;

    private static final int FIELD_BITS = 14;
    private static final int FIELD = 0x4443;
    private static final int ORDER = (1 << FIELD_BITS) - 1;
    private static final int[] POWER = new int[ORDER];
    private static final int[] LOG = new int[ORDER + 1];
    private static final AtomicReferenceArray<@Nullable BchCode> BY_STRENGTH =
            new AtomicReferenceArray<>(STRONGEST + 1);
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    static {
        for (int i = 0, value = 1; i < ORDER; i++) {
            POWER[i] = value;
            LOG[value] = i;
            value = value << 1 > ORDER ? (value << 1) ^ FIELD : value << 1;
        }
    }

    private final int strength;
    private final int parityBits;

    /** The remainder of each byte, with its highest term in the top bit of the first word. */
    private final long[][] remainders = new long[256][];

    /** If a remainder is one word: at 256 k + b, that of the byte b with k zero bytes after it. */
    private final long[] slices = new long[Long.BYTES * 256];

    BchCode(int strength) {
        this.strength = strength;
        this.parityBits = FIELD_BITS * strength;
        int[] generator = generator(strength);
        long[] divisor = new long[(parityBits + Long.SIZE - 1) / Long.SIZE];
        for (int bit = 0; bit < parityBits; bit++) {
            divisor[bit / Long.SIZE] |= (long) generator[parityBits - 1 - bit] << (Long.SIZE - 1 - bit % Long.SIZE);
        }
        long[] nothing = new long[divisor.length];
        for (int value = 0; value < remainders.length; value++) {
            long[] remainder = nothing.clone();
            remainder[0] = (long) value << (Long.SIZE - Byte.SIZE);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                shiftAndAdd(remainder, 1, remainder[0] < 0 ? divisor : nothing);
            }
            remainders[value] = remainder;
            slices[value] = remainder[0];
        }
        for (int i = 256; i < slices.length; i++) {
            slices[i] = (slices[i - 256] << Byte.SIZE) ^ slices[(int) (slices[i - 256] >>> (Long.SIZE - Byte.SIZE))];
        }
    }

    /** The code that corrects this many bits, from 1 to {@link #STRONGEST}. */
    public static BchCode ofStrength(int bits) {
        if (bits < 1 || bits > STRONGEST) {
            throw new IllegalArgumentException("no code here corrects " + bits + " bits");
        }
        BchCode code = BY_STRENGTH.get(bits);
        if (code == null) {
            code = new BchCode(bits);
            BY_STRENGTH.set(bits, code);
        }
        return code;
    }

    /** The size of the parity of a code that corrects this many bits. */
    public static int parityBytes(int strength) {
        return (FIELD_BITS * strength + Byte.SIZE - 1) / Byte.SIZE;
    }

    /** Writes the parity of {@code length} bytes to {@code parity} at {@code parityAt}, high byte first. */
    public void encode(byte[] message, int at, int length, byte[] parity, int parityAt) {
        long[] remainder = remainder(message, at, length);
        for (int i = 0; i < parityBytes(strength); i++) {
            parity[parityAt + i] = (byte) (remainder[i / Long.BYTES] >>> (Byte.SIZE * (7 - i % Long.BYTES)));
        }
    }

    /** Mends the message in place. Returns false, and changes nothing, if it finds more flips than it can correct. */
    public boolean correct(byte[] message, int at, int length, byte[] parity, int parityAt) {
        byte[] expected = new byte[parityBytes(strength)];
        encode(message, at, length, expected, 0);
        if (Arrays.equals(expected, 0, expected.length, parity, parityAt, parityAt + expected.length)) {
            return true;
        }
        int[] syndromes = new int[2 * strength];
        for (int bit = 0; bit < parityBits; bit++) {
            if (((expected[bit / 8] ^ parity[parityAt + bit / 8]) & (0x80 >> (bit % 8))) != 0) {
                for (int j = 0; j < syndromes.length; j++) {
                    syndromes[j] ^= POWER[(j + 1) * (parityBits - 1 - bit) % ORDER];
                }
            }
        }
        int[] locator = locator(syndromes);
        int flips = locator.length - 1;
        int[] degrees = flips > strength ? new int[0] : roots(locator, Byte.SIZE * length + parityBits);
        if (degrees.length != flips) {
            return false;
        }
        for (int degree : degrees) {
            if (degree >= parityBits) {
                message[at + length - 1 - (degree - parityBits) / 8] ^= (byte) (1 << ((degree - parityBits) % 8));
            }
        }
        return true;
    }

    private long[] remainder(byte[] message, int at, int length) {
        if (parityBits <= Long.SIZE) {
            return new long[] {shortRemainder(message, at, length)};
        }
        long[] remainder = new long[remainders[0].length];
        for (int done = 0; done < length; done++) {
            int top = (int) (remainder[0] >>> (Long.SIZE - Byte.SIZE)) ^ (message[at + done] & 0xFF);
            shiftAndAdd(remainder, Byte.SIZE, remainders[top]);
        }
        return remainder;
    }

    private long shortRemainder(byte[] message, int at, int length) {
        long remainder = 0;
        int done = 0;
        for (; done + Long.BYTES <= length; done += Long.BYTES) {
            long word = remainder ^ (long) WORDS.get(message, at + done);
            remainder = 0;
            for (int k = 0; k < Long.BYTES; k++) {
                remainder ^= slices[256 * k + ((int) (word >>> (Byte.SIZE * k)) & 0xFF)];
            }
        }
        for (; done < length; done++) {
            int top = (int) (remainder >>> (Long.SIZE - Byte.SIZE)) ^ (message[at + done] & 0xFF);
            remainder = (remainder << Byte.SIZE) ^ slices[top];
        }
        return remainder;
    }

    private static void shiftAndAdd(long[] words, int bits, long[] added) {
        for (int i = 0; i < words.length; i++) {
            long carried = i + 1 < words.length ? words[i + 1] >>> (Long.SIZE - bits) : 0;
            words[i] = ((words[i] << bits) | carried) ^ added[i];
        }
    }

    /** The product of x − r over α, α³, α⁵ and so on and all their conjugates, lowest term first. Each is 0 or 1. */
    private static int[] generator(int strength) {
        int[] product = new int[FIELD_BITS * strength + 1];
        product[0] = 1;
        for (int odd = 1; odd < 2 * strength; odd += 2) {
            for (int i = 0, exponent = odd; i < FIELD_BITS; i++, exponent = 2 * exponent % ORDER) {
                for (int term = product.length - 1; term >= 0; term--) {
                    product[term] = times(product[term], POWER[exponent]) ^ (term > 0 ? product[term - 1] : 0);
                }
            }
        }
        return product;
    }

    /** Berlekamp and Massey's search for the shortest polynomial that generates the syndromes, lowest term first. */
    private static int[] locator(int[] syndromes) {
        int[] current = new int[syndromes.length + 1];
        current[0] = 1;
        int[] earlier = current.clone();
        int earlierError = 1;
        int degree = 0;
        for (int n = 0, shift = 1; n < syndromes.length; n++, shift++) {
            int error = 0;
            for (int i = 0; i <= degree; i++) {
                error ^= times(current[i], syndromes[n - i]);
            }
            if (error != 0) {
                int[] before = current.clone();
                int scale = times(error, POWER[(ORDER - LOG[earlierError]) % ORDER]);
                for (int i = shift; i < current.length; i++) {
                    current[i] ^= times(scale, earlier[i - shift]);
                }
                if (2 * degree <= n) {
                    degree = n + 1 - degree;
                    earlier = before;
                    earlierError = error;
                    shift = 0;
                }
            }
        }
        return Arrays.copyOf(current, degree + 1);
    }

    /** The degrees below {@code bits} at which the locator says that a bit has flipped. */
    private static int[] roots(int[] locator, int bits) {
        int[] found = new int[locator.length - 1];
        int count = 0;
        for (int degree = 0; degree < bits && count < found.length; degree++) {
            int value = 0;
            for (int coefficient : locator) {
                value = times(value, POWER[degree]) ^ coefficient;
            }
            if (value == 0) {
                found[count++] = degree;
            }
        }
        return Arrays.copyOf(found, count);
    }

    private static int times(int a, int b) {
        return a == 0 || b == 0 ? 0 : POWER[(LOG[a] + LOG[b]) % ORDER];
    }
}
