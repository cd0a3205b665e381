package org.flashoracle.impl.wear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BoundedTest {
    @Test
    void takesTheCheapestVictimButNeverOneAtTheCeiling() {
        assertThat(victim(0, "C10:0 C0:31 C5:9")).contains(new Victim(1, false));
        assertThat(victim(0, "C10:0 C0:32 C5:9")).contains(new Victim(2, false));
        assertThat(victim(9, "C10:0 C0:31 C5:9")).isEmpty();
    }

    @Test
    void anOldBlockIsWorthMoreCopies() {
        assertThat(Bounded.cost(new FakeBlocks(0, "C8:0:15"), 0)).isEqualTo(8 / (2 * 4.0));
        assertThat(victim(0, "C4:0:0 C6:0:99")).contains(new Victim(1, false));
    }

    @Test
    void aBlockThatReachesTheCeilingGetsTheDataOfTheLeastWorn() {
        assertThat(victim(0, "E0:31 C10:0 C10:4")).isEmpty();
        assertThat(victim(0, "E0:32 C10:0 C10:4")).contains(new Victim(1, true));
        FakeBlocks roomy = new FakeBlocks(9, "E0:32 C10:0 C10:4");
        assertThat(roomy.policy("bounded").nextVictim(roomy, false)).isEmpty();
        assertThat(roomy.policy("bounded").nextVictim(roomy, true)).contains(new Victim(1, true));
    }

    @Test
    void levelsWhenAllTheSpaceLiesAtTheCeilingEvenIfAFreeBlockPinsTheMinimum() {
        assertThat(victim(0, "C0:32 E0:0")).contains(new Victim(1, true));
        assertThat(victim(0, "C10:32 E0:0")).isEmpty();
    }

    @Test
    void staticDataGoesToTheMostWornBlockAndTheRestToTheLeast() {
        FakeBlocks blocks = new FakeBlocks(1, "E0:5 E0:9 E0:2");
        WearPolicy bounded = blocks.policy("bounded");
        List<Integer> lanes = List.of(
                bounded.laneForWrite(3),
                bounded.laneForCopy(3, new Victim(0, false)),
                bounded.laneForCopy(3, new Victim(0, true)));
        assertThat(lanes).doesNotHaveDuplicates();
        assertThat(lanes.stream().map(lane -> bounded.erasedBlockFor(lane, blocks)))
                .containsExactly(2, 2, 1);
    }

    private static Optional<Victim> victim(int spare, String description) {
        FakeBlocks blocks = new FakeBlocks(spare, description);
        return blocks.policy("bounded").nextVictim(blocks, false);
    }
}
