package org.flashoracle.impl.wear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class JkffsTest {
    @Test
    void waitsUntilTheFreeListIsEmpty() {
        assertThat(collection(new FakeBlocks(1, "C0:1 C0:1 C0:1"), "jkffs")).isEmpty();
    }

    @Test
    void reclaimsATenthOfTheBlocksOldestEmptyFirst() {
        String blocks = "C0:1:1 C0:1:9 C1:1:99 C0:1:5" + " C10:1".repeat(16);
        assertThat(collection(new FakeBlocks(0, blocks), "jkffs")).containsExactly(1, 3);
    }

    @Test
    void goesAggressiveUnlessMoreThanTh1BlocksAreEmpty() {
        String blocks = "C7:1 C0:1 C3:1" + " C10:1".repeat(17);
        assertThat(collection(new FakeBlocks(0, blocks), "jkffs")).containsExactly(1, 2);
    }

    @Test
    void belowTh2NothingIsSwapped() {
        assertThat(collection(new FakeBlocks(0, "C10:249 C10:0 C0:7"), "jkffs")).containsExactly(2);
    }

    @Test
    void atTh2ItEmptiesAAndCopiesBIntoIt() {
        FakeBlocks blocks = new FakeBlocks(0, "E0:9 C10:250 C10:0 C0:7");
        WearPolicy jkffs = blocks.policy("jkffs");
        Victim a = jkffs.nextVictim(blocks, false).orElseThrow();
        assertThat(a).isEqualTo(new Victim(1, true));
        assertThat(jkffs.laneForCopy(3, a)).isZero();
        blocks.erase(jkffs, 1);
        Victim b = jkffs.nextVictim(blocks, false).orElseThrow();
        assertThat(b).isEqualTo(new Victim(2, true));
        assertThat(jkffs.erasedBlockFor(jkffs.laneForCopy(3, b), blocks)).isEqualTo(1);
    }

    @Test
    void aFreeANeedsNoCopyAndIsUsedOncePerPass() {
        assertThat(collection(new FakeBlocks(0, "E0:250 C10:0 C10:0 C0:7"), "jkffs"))
                .containsExactly(1, 3);
    }

    @Test
    void aBlockBeyondTh2IsNotErasedUntilTheLowestCountRises() {
        assertThat(collection(new FakeBlocks(0, "C0:3 C10:0"), "jkffs:th2=2")).startsWith(1);
    }

    @Test
    void idleTimeStartsEarlyButOnlyWhatCopiesNothing() {
        FakeBlocks empty = new FakeBlocks(1, "C0:1 C0:1 C10:1");
        assertThat(empty.policy("jkffs:th1=1").nextVictim(empty, true)).contains(new Victim(0, false));
        assertThat(empty.policy("jkffs:th1=1").nextVictim(empty, false)).isEmpty();
        FakeBlocks dirty = new FakeBlocks(1, "C0:1 C1:1 C10:1");
        assertThat(dirty.policy("jkffs:th1=1").nextVictim(dirty, true)).isEmpty();
    }

    @Test
    void th2IsADifferenceOfCountsAndEachPassMayUseABlockAgain() {
        assertThat(collection(new FakeBlocks(0, "C10:901 C10:900 C0:901"), "jkffs"))
                .containsExactly(2);
        FakeBlocks blocks = new FakeBlocks(0, "E0:250 C10:0 C10:0 C10:0");
        WearPolicy jkffs = blocks.policy("jkffs");
        for (int pass = 0; pass < 2; pass++) {
            assertThat(jkffs.nextVictim(blocks, false)).contains(new Victim(1, true));
            assertThat(jkffs.nextVictim(blocks, false)).isEmpty();
        }
    }

    /** The victims until the policy has enough. */
    private static List<Integer> collection(FakeBlocks blocks, String description) {
        WearPolicy jkffs = blocks.policy(description);
        List<Integer> victims = new ArrayList<>();
        for (Optional<Victim> victim = jkffs.nextVictim(blocks, false);
                victim.isPresent();
                victim = jkffs.nextVictim(blocks, false)) {
            victims.add(victim.get().block());
            blocks.erase(jkffs, victim.get().block());
            blocks.spare++;
        }
        return victims;
    }
}
