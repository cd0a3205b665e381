package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CutPhase;
import org.flashoracle.engine.device.WriteSite;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which writes a plan cuts, and how a finding says where a cut fell. */
class LandingsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tiny | 2 | BYTE | 9 | the program of page 2 of block 7; only its first 9 bytes changed | program prefix",
                "tiny | -1 | WEAK | 0 | the erase of block 7; it reads as done, but the block is unfit to program | erase weak",
                "tiny | 2 | BEFORE | 0 | it had not begun | ''",
                "tiny | 2 | AFTER | 0 | it had just finished | ''",
                "sd | 0 | LOST | 5 | the write of sector 7; the write cache lost the latest write, the write 2 before the latest | program lost",
                "sd | 0 | TORN_LOST | 2 | only its first bytes changed, and the write cache lost the write 1 before the latest | program lost"
            })
    void aCutInAWriteNamesThatWriteAndItsTear(String chip, int page, Tear tear, long seed, String words, String named) {
        WriteSite site = new WriteSite(3, 7, page, Host.Activity.FOREGROUND);
        Counterexample.Landing landing = landing(new Cut(3, tear, seed), site, chip);
        assertThat(landing.words())
                .startsWith("in write 3 of operation 1 (sync): ")
                .endsWith(words);
        assertThat(landing.tear()).isEqualTo(named);
        assertThat(site.phases()).containsExactly(page < 0 ? CutPhase.ERASE : CutPhase.PROGRAM);
    }

    @Test
    void aCutAfterAnOperationTearsNothingUnlessTheCacheLosesWrites() {
        assertThat(landing(new Cut(9, Tear.BITS, 1), null, "tiny"))
                .isEqualTo(new Counterexample.Landing("just after operation 1 (sync) returned", ""));
        assertThat(landing(new Cut(9, Tear.LOST, 1), null, "sd").words())
                .endsWith("returned; the write cache lost the latest write");
    }

    @ParameterizedTest
    @CsvSource({
        "false, 64, true, 500, 1000, 1000",
        "true, 16, true, 99, 1000, 1000",
        "true, 17, false, 0, 920, 965",
        "true, 17, true, 0, 205, 270",
        "true, 64, false, 0, 215, 285",
        "true, 16, true, 100, 215, 285"
    })
    void aThinnedPlanCutsFewerOfTheLaterWritesAndFewestWithinOneBlock(
            boolean thinned, int write, boolean sameBlock, int cutSoFar, int least, int most) {
        CutPlan plan = new CutPlan(0, 1, 0, CutPlan.Recut.ALIKE, 0, 1, 0, Set.of(), thinned);
        WriteSite site = new WriteSite(write, 0, 0, Host.Activity.FOREGROUND);
        SplittableRandom random = new SplittableRandom(1);
        assertThat((int) IntStream.range(0, 1000)
                        .filter(i -> plan.cuts(site, sameBlock, cutSoFar, random))
                        .count())
                .isBetween(least, most);
    }

    private static Counterexample.Landing landing(Cut cut, WriteSite site, String chip) {
        return StepHistory.EMPTY
                .then(Step.of(new Op.Sync()))
                .cut(cut, site)
                .landings(Geometry.parse(chip))
                .get(0);
    }
}
