package org.flashoracle.impl.ecc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.flashoracle.impl.ecc.Hamming.Outcome;
import org.flashoracle.spec.Fill;

class HammingTest {
    @Property(tries = 300)
    void agreesWithTheBitByBitDefinition(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 256) int length, @ForAll @IntRange(max = 9) int at) {
        byte[] data = new Fill.Random(seed).bytes(at + length + 8);
        byte[] code = new byte[5];
        Hamming.encode(data, at, length, code, 2);
        assertThat(Arrays.copyOfRange(code, 2, 5)).isEqualTo(bitByBit(Arrays.copyOfRange(data, at, at + length)));
    }

    @Property(tries = 10)
    void correctsEverySingleFlip(@ForAll long seed, @ForAll @IntRange(min = 1, max = 256) int length) {
        byte[] word = encoded(seed, length);
        assertThat(Hamming.correct(word.clone(), 0, length, word, length)).isEqualTo(Outcome.CLEAN);
        for (int bit = 0; bit < 8 * word.length; bit++) {
            byte[] read = flipped(word, bit);
            assertThat(Hamming.correct(read, 0, length, read, length)).isEqualTo(Outcome.CORRECTED);
            assertThat(Arrays.equals(read, 0, length, word, 0, length)).isTrue();
        }
    }

    @Property
    void detectsTwoFlipsAndLeavesTheDataAlone(
            @ForAll long seed,
            @ForAll @IntRange(max = 2071) int first,
            @ForAll @IntRange(min = 1, max = 2071) int apart) {
        byte[] read = flipped(flipped(encoded(seed, 256), first), (first + apart) % 2072);
        byte[] before = read.clone();
        assertThat(Hamming.correct(read, 0, 256, read, 256)).isEqualTo(Outcome.UNCORRECTABLE);
        assertThat(read).isEqualTo(before);
    }

    @Example
    void miscorrectsThreeFlips() {
        byte[] word = encoded(1, 256);
        byte[] read = flipped(flipped(flipped(word, 1), 2), 4);
        assertThat(Hamming.correct(read, 0, 256, read, 256)).isEqualTo(Outcome.CORRECTED);
        assertThat(read).isNotEqualTo(word);
    }

    @Example
    void neverCorrectsBeyondShortData() {
        byte[] read = flipped(flipped(flipped(encoded(1, 5), 32), 8), 0);
        assertThat(Hamming.correct(read, 0, 5, read, 5)).isEqualTo(Outcome.UNCORRECTABLE);
    }

    @Example
    void erasedDataHasAnErasedCode() {
        byte[] code = new byte[3];
        Hamming.encode(new Fill.Constant(0xFF).bytes(256), 0, 256, code, 0);
        assertThat(code).containsOnly(0xFF);
    }

    /** The reference for the fast code. */
    private static byte[] bitByBit(byte[] data) {
        int addresses = 0;
        int complements = 0;
        for (int address = 0; address < 8 * data.length; address++) {
            if ((data[address / 8] >> (address % 8) & 1) == 1) {
                addresses ^= address;
                complements ^= 2047 - address;
            }
        }
        int stored = ~(addresses | complements << 11);
        return new byte[] {(byte) stored, (byte) (stored >> 8), (byte) (stored >> 16)};
    }

    private static byte[] encoded(long seed, int length) {
        byte[] word = new Fill.Random(seed).bytes(length + 3);
        Hamming.encode(word, 0, length, word, length);
        return word;
    }

    static byte[] flipped(byte[] bytes, int bit) {
        byte[] copy = bytes.clone();
        copy[bit / 8] ^= (byte) (1 << (bit % 8));
        return copy;
    }
}
