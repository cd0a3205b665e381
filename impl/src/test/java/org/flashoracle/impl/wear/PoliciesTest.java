package org.flashoracle.impl.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flashoracle.spec.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Making policies, and the rules of the two simple ones. */
public class PoliciesTest {
    /** A user's policy. */
    public static final class Own implements WearPolicy {
        private final int bound;

        public Own(PolicySettings settings) {
            bound = settings.number("bound", 5, 1, 9);
        }

        @Override
        public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
            return Optional.empty();
        }

        @Override
        public int erasedBlockFor(int lane, Blocks blocks) {
            return blocks.lowest(blocks::isErased, block -> block).orElseThrow();
        }

        @Override
        public OptionalInt spreadBound() {
            return OptionalInt.of(bound);
        }
    }

    @Test
    void theDefaultsAreThePublishedOnes() {
        assertThat(Policies.names().stream()
                        .map(name -> Policies.create(name, 512).spreadBound().orElse(-1)))
                .containsExactly(-1, 60, 251, -1, 32);
        assertThat(Policies.DEFAULT).isEqualTo("bounded");
    }

    @Test
    void aUsersPolicyLoadsFromTheClassPath() {
        assertThat(Policies.create(Own.class.getName() + ":bound=7", 16).spreadBound())
                .hasValue(7);
    }

    @Test
    void scalingDownKeepsWhatWasGiven() {
        assertThat(Policies.scaledDown("threshold", 16)).isEqualTo("threshold:v=2");
        assertThat(Policies.scaledDown("THRESHOLD:V=9", 16)).isEqualTo("THRESHOLD:V=9");
        assertThat(Policies.scaledDown("my.Own", 16)).isEqualTo("my.Own");
    }

    @ParameterizedTest
    @CsvSource({
        "gredy, unknown policy 'gredy'",
        "bounded:v=2, no setting 'v'",
        "bounded:b=0, b must be from 1",
        "bounded:b, expected KEY=VALUE",
        "java.lang.String, does not implement",
        "org.flashoracle.impl.wear.Greedy, must be a public class",
        "org.flashoracle.impl.wear.PoliciesTest$Own:bound=10, bound must be from 1 to 9"
    })
    void refusesWhatItCannotMake(String description, String cause) {
        assertThatThrownBy(() -> Policies.create(description, 16))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void greedyTakesTheFewestLiveOnlyWhenErasedBlocksAreShort() {
        FakeBlocks blocks = new FakeBlocks(1, "C10:0 C7:0 C6:900 O1:0 B0:0 E0:0");
        WearPolicy greedy = blocks.policy("greedy");
        assertThat(greedy.nextVictim(blocks, false)).isEmpty();
        blocks.spare = 0;
        assertThat(greedy.nextVictim(blocks, false)).contains(new Victim(2, false));
    }

    @Test
    void idleTimeWorksAheadOnBlocksThatAreHalfDead() {
        FakeBlocks blocks = new FakeBlocks(2, "C6:0 E0:0");
        WearPolicy greedy = blocks.policy("greedy");
        assertThat(greedy.nextVictim(blocks, true)).isEmpty();
        blocks.set(0, "C5:0");
        assertThat(greedy.nextVictim(blocks, true)).contains(new Victim(0, false));
        blocks.spare = 3;
        assertThat(greedy.nextVictim(blocks, true)).isEmpty();
    }

    @Test
    void greedyUsesErasedBlocksInRotation() {
        FakeBlocks blocks = new FakeBlocks(1, "E0:9 C1:0 E0:0 E0:5");
        WearPolicy greedy = blocks.policy("greedy");
        assertThat(IntStream.range(0, 4).map(i -> greedy.erasedBlockFor(0, blocks)))
                .containsExactly(0, 2, 3, 0);
    }

    @Test
    void thresholdTakesTheLeastErasedFromASpreadOfV() {
        FakeBlocks blocks = new FakeBlocks(0, "C10:5 C2:64 C4:30 B0:0");
        WearPolicy threshold = blocks.policy("threshold");
        assertThat(threshold.nextVictim(blocks, false)).contains(new Victim(1, false));
        blocks.set(1, "C2:65");
        assertThat(threshold.nextVictim(blocks, false)).contains(new Victim(0, true));
    }

    @Test
    void aSettingMayBeAtItsLimitsAndARefusalListsTheSettingsThatExist() {
        assertThat(Policies.create(Own.class.getName() + ":bound=1", 16).spreadBound())
                .hasValue(1);
        assertThat(Policies.create(Own.class.getName() + ":bound=9", 16).spreadBound())
                .hasValue(9);
        assertThatThrownBy(() -> Policies.create(Own.class.getName() + ":bound=0", 16))
                .hasMessageStartingWith("policy ");
        assertThatThrownBy(() -> Policies.create("bounded:v=2", 16)).hasMessageEndingWith("it has b, free");
    }

    @Test
    void thresholdUsesErasedBlocksInRotationAndWearComesBeforeTheCostOfCopying() {
        FakeBlocks blocks = new FakeBlocks(1, "C0:1 C10:0 E0:1 E0:1");
        WearPolicy threshold = blocks.policy("threshold");
        assertThat(IntStream.range(0, 3).map(i -> threshold.erasedBlockFor(0, blocks)))
                .containsExactly(2, 3, 2);
        assertThat(blocks.leastErased()).isOne();
    }
}
