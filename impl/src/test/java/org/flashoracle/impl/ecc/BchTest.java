package org.flashoracle.impl.ecc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.flashoracle.spec.Fill;

class BchTest {
    @Property(tries = 5000)
    void correctsUpToThreeFlips(@ForAll long seed, @ForAll @Size(max = 3) Set<@IntRange(max = 247) Integer> bits) {
        byte[] word = new Fill.Random(seed).bytes(Bch.WORD_BYTES);
        Bch.encode(word);
        assertThat(word).startsWith(new Fill.Random(seed).bytes(Bch.MESSAGE_BYTES));
        byte[] read = word.clone();
        for (int bit : bits) {
            read = HammingTest.flipped(read, bit);
        }
        Bch.correct(read);
        assertThat(read).isEqualTo(word);
    }
}
