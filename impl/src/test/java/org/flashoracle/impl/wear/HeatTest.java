package org.flashoracle.impl.wear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeatTest {
    @ParameterizedTest
    @CsvSource({
        "128,1,256",
        "128,49,256",
        "128,50,128",
        "128,99,128",
        "128,100,64",
        "128,150,32",
        "400,1,512",
        "2,999,1"
    })
    void temperatureFollowsTheFormula(double before, long elapsed, double after) {
        assertThat(new Heat.Temperature(before, 7).at(7 + elapsed, 50, 512))
                .isEqualTo(new Heat.Temperature(after, 7 + elapsed));
    }

    @Test
    void aHotFileGoesToTheColdestBlockAndAnyOtherToTheHottest() {
        FakeBlocks blocks = new FakeBlocks(5, "E0:1 C0:1 E0:1" + " C10:1".repeat(13));
        WearPolicy heat = blocks.policy("heat");
        blocks.erase(heat, 1);
        heat.fileUpdated(7);
        assertThat(heat.erasedBlockFor(heat.laneForWrite(7), blocks)).isEqualTo(1);
        heat.fileUpdated(7);
        assertThat(heat.erasedBlockFor(heat.laneForWrite(7), blocks)).isEqualTo(0);
        assertThat(heat.laneForCopy(7, new Victim(3, false))).isEqualTo(heat.laneForWrite(7));
        heat.objectDeleted(7);
        assertThat(heat.laneForWrite(7)).isEqualTo(heat.laneForWrite(8));
    }

    @Test
    void collectsOnlyAboveADispersionOfNineTenths() {
        FakeBlocks blocks = new FakeBlocks(5, "E0:1 C10:1" + " C1:1".repeat(10));
        assertThat(Heat.dispersion(blocks)).isEqualTo(0.9);
        assertThat(blocks.policy("heat").nextVictim(blocks, false)).isEmpty();
        blocks.set(5, "C0:1");
        assertThat(blocks.policy("heat").nextVictim(blocks, false)).contains(new Victim(5, false));
    }

    @Test
    void takesTheColdestDirtyBlockBeforeTheEmptiest() {
        FakeBlocks blocks = new FakeBlocks(5, "C0:1 C9:1 C8:1 C10:1 C10:1 C10:1 C10:1 C10:1");
        WearPolicy heat = blocks.policy("heat");
        heat.blockErased(0);
        assertThat(heat.nextVictim(blocks, false)).contains(new Victim(2, false));
    }

    @Test
    void levelsOnceTheErasesExceedSixtyLessTheSpreadAndThatRuleWins() {
        FakeBlocks blocks = new FakeBlocks(5, "C10:0 C9:0 C0:57");
        WearPolicy heat = blocks.policy("heat");
        for (int round = 0; round < 2; round++) {
            assertThat(heat.nextVictim(blocks, false).orElseThrow().levelling()).isFalse();
            IntStream.range(0, 3).forEach(i -> heat.blockErased(2));
            assertThat(heat.nextVictim(blocks, false).orElseThrow().levelling()).isFalse();
            heat.blockErased(2);
            assertThat(heat.nextVictim(blocks, false)).contains(new Victim(1, true));
        }
    }

    @Test
    void wearBreaksATieOfTemperaturesAndAFileCoolsWhileOthersAreUpdated() {
        FakeBlocks blocks = new FakeBlocks(5, "C0:0 E0:5 E0:9 E0:2 C0:20" + " C10:1".repeat(11));
        WearPolicy heat = blocks.policy("heat:n-file=2");
        heat.fileUpdated(7);
        heat.fileUpdated(7);
        assertThat(heat.erasedBlockFor(heat.laneForCopy(7, new Victim(0, false)), blocks))
                .isEqualTo(3);
        assertThat(heat.erasedBlockFor(heat.laneForCopy(9, new Victim(0, false)), blocks))
                .isEqualTo(2);
        IntStream.range(0, 6).forEach(i -> heat.fileUpdated(8));
        heat.fileUpdated(7);
        assertThat(heat.laneForWrite(7)).isEqualTo(heat.laneForWrite(9));
    }
}
