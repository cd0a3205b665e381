package org.flashoracle.impl.ecc;

/**
 * The BCH(255, 231) code, shortened to 28 bytes and 3 of parity. It corrects any three flipped bits among them. More
 * may be miscorrected, so what it protects needs a checksum too.
 *
 * <p>A word is a polynomial whose first bit, the high one of byte 0, has the highest degree. The field is GF(256) with
 * x⁸ + x⁴ + x³ + x² + 1.
 */
public final class Bch {
    /** The bytes that it protects. */
    public static final int MESSAGE_BYTES = 28;

    /** The message with its parity. */
    public static final int WORD_BYTES = MESSAGE_BYTES + 3;

    private static final int WORD_BITS = 8 * WORD_BYTES;
    private static final int FIELD = 0x11D;
    private static final int ORDER = 255;
    /** The product of the minimal polynomials of α, α³ and α⁵. */
    private static final int GENERATOR = 0x1BBA1B5;

    private static final int[] POWER = new int[ORDER];
    private static final int[] LOG = new int[ORDER + 1];
    private static final int[] REMAINDER = new int[256];

    static {
        for (int i = 0, value = 1; i < ORDER; i++) {
            POWER[i] = value;
            LOG[value] = i;
            value = value < 0x80 ? value << 1 : (value << 1) ^ FIELD;
        }
        for (int i = 0; i < REMAINDER.length; i++) {
            int remainder = i << 16;
            for (int bit = 0; bit < 8; bit++) {
                remainder = remainder < 1 << 23 ? remainder << 1 : (remainder << 1) ^ GENERATOR;
            }
            REMAINDER[i] = remainder;
        }
    }

    private Bch() {}

    /** Fills in the last three bytes of a word from the 28 before them. */
    public static void encode(byte[] word) {
        int parity = parity(word);
        for (int i = 0; i < 3; i++) {
            word[MESSAGE_BYTES + i] = (byte) (parity >> (16 - 8 * i));
        }
    }

    /** Mends up to three flipped bits of a word in place. */
    public static void correct(byte[] word) {
        int remainder = parity(word);
        for (int i = 0; i < 3; i++) {
            remainder ^= (word[MESSAGE_BYTES + i] & 0xFF) << (16 - 8 * i);
        }
        int s1 = evaluate(remainder, 1);
        int s3 = evaluate(remainder, 3);
        int s5 = evaluate(remainder, 5);
        // Peterson's solution: the flips are at the roots of x³ + s1·x² + b·x + c. With d = 0 there is one at most.
        int d = times(s1, times(s1, s1)) ^ s3;
        int b = d == 0 ? 0 : times(times(times(s1, s1), s3) ^ s5, POWER[(ORDER - LOG[d]) % ORDER]);
        int c = d ^ times(s1, b);
        for (int degree = 0; degree < WORD_BITS; degree++) {
            int x = POWER[degree];
            if (times(times(x ^ s1, x) ^ b, x) == c) {
                word[WORD_BYTES - 1 - degree / 8] ^= (byte) (1 << (degree % 8));
            }
        }
    }

    private static int parity(byte[] word) {
        int remainder = 0;
        for (int i = 0; i < MESSAGE_BYTES; i++) {
            remainder = ((remainder << 8) & 0xFFFFFF) ^ REMAINDER[(remainder >> 16) ^ (word[i] & 0xFF)];
        }
        return remainder;
    }

    /** The value of a polynomial at α to the power {@code k}. */
    private static int evaluate(int polynomial, int k) {
        int value = 0;
        for (int rest = polynomial; rest != 0; rest &= rest - 1) {
            value ^= POWER[Integer.numberOfTrailingZeros(rest) * k];
        }
        return value;
    }

    private static int times(int a, int b) {
        return a == 0 || b == 0 ? 0 : POWER[(LOG[a] + LOG[b]) % ORDER];
    }
}
