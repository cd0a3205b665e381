package org.flashoracle.impl.ecc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.flashoracle.spec.Fill;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BchCodeTest {
    @ParameterizedTest
    @CsvSource({"1, 37", "1, 512", "2, 31", "4, 512", "4, 488", "5, 100", "24, 1024", "64, 1024"})
    void correctsUpToItsStrengthInTheMessageAndTheParity(int strength, int length) {
        // Not the shared one, so that making it is tested each time.
        BchCode code = new BchCode(strength);
        SplittableRandom random = new SplittableRandom(strength);
        for (int trial = 0; trial < 200 / strength; trial++) {
            byte[] word = new Fill.Random(trial).bytes(3 + length + BchCode.parityBytes(strength));
            code.encode(word, 3, length, word, 3 + length);
            byte[] read = word.clone();
            random.ints(24, 8 * word.length)
                    .distinct()
                    .limit(trial % 4 == 3 ? random.nextInt(strength + 1) : strength)
                    .forEach(bit -> read[bit / 8] ^= (byte) (1 << (bit % 8)));
            assertThat(code.correct(read, 3, length, read, 3 + length)).isTrue();
            assertThat(read).startsWith(Arrays.copyOf(word, 3 + length));
        }
    }

    @Test
    void theParityOfOneIsTheGeneratorWithoutItsHighestTerm() {
        byte[] word = {0, 0, 1, 0, 0};
        BchCode.ofStrength(1).encode(word, 0, 3, word, 3);
        assertThat((word[3] << 8 | word[4]) >> 2).isEqualTo(0x0443);
    }

    @Test
    void aWordThatIsFarFromAnyIsRefusedAndLeftAlone() {
        byte[] word = new Fill.Random(1).bytes(44);
        assertThat(BchCode.ofStrength(4).correct(word, 0, 37, word, 37)).isFalse();
        assertThat(word).isEqualTo(new Fill.Random(1).bytes(44));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 65})
    void aStrengthThatItDoesNotHaveIsRefused(int strength) {
        assertThatThrownBy(() -> BchCode.ofStrength(strength)).hasMessageContaining(strength + " bits");
    }
}
