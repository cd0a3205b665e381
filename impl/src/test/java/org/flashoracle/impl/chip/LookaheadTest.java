package org.flashoracle.impl.chip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a copy of the chip is told must hold for the chip itself. */
class LookaheadTest {
    private final byte[] page = new byte[576];

    @ParameterizedTest
    @ValueSource(strings = {"tiny", "nor:256x4x16", "stm32l4"})
    void aFaultStrikesInJustTheTurnsThatAreAtRisk(String name) {
        int atRisk = 0;
        for (long seed = 0; seed < 12; seed++) {
            Chip chip = faulty(name, seed, 2);
            int first = 3 * chip.geometry().pagesPerBlock();
            for (int each = first; each < first + chip.geometry().pagesPerBlock(); each++) {
                new FaultScript(chip)
                        .load(
                                each,
                                new Fill.Constant(0x55).bytes(chip.geometry().rawPageSize()));
            }
            byte[] risks = new Lookahead(chip).risks();
            for (int turn = 0; turn < Math.min(risks.length, 128); turn++) {
                Chip programmed = chip.snapshot();
                Chip erased = chip.snapshot();
                programmed.program(first, 0, page, 0, 8);
                erased.erase(3);
                assertThat(risks[turn]).isEqualTo((byte) (struck(programmed) + 2 * struck(erased)));
                atRisk += risks[turn] == 0 ? 0 : 1;
                chip.media.dice.roll();
            }
        }
        assertThat(atRisk).isPositive();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theRisksEndWithTheReadThatFlipsABit(long seed) {
        Chip chip = faulty("tiny", seed, 0);
        Lookahead ahead = new Lookahead(chip);
        byte[] risks = ahead.risks();
        Chip passed = chip.snapshot();
        for (int turn = 0; turn < risks.length; turn++) {
            chip.read(8, 0, page, 0, 10);
        }
        new Lookahead(passed).pass(risks.length, 10L * risks.length, 8, 10);
        assertThat(risks).containsOnly(0);
        assertThat(ahead.readsTakeTurns()).isTrue();
        assertThat(List.of(ahead.page(), ahead.column())).containsExactly(8, 10);
        assertThat(passed.counters()).isEqualTo(chip.counters());
        assertThat(new Lookahead(passed).risks()).isEmpty();
        assertThat(ahead.damage()).isZero();
        chip.read(8, 0, page, 0, 10);
        assertThat(ahead.damage()).isOne();
    }

    @Test
    void whereReadsAreSafeOnlyWritesTakeTurns() {
        Chip chip = faulty("nor:256x4x16", 1, 2);
        Lookahead ahead = new Lookahead(chip);
        byte[] risks = ahead.risks();
        ahead.pass(50, 0, -1, 0);
        assertThat(ahead.readsTakeTurns()).isFalse();
        assertThat(ahead.risks()).hasSize(128).isEqualTo(risks);
    }

    @Test
    void everyWriteIsAtRiskIfATraceSpellsOutFaults() {
        Chip chip = new Chip(Geometry.parse("tiny"));
        assertThat(new Lookahead(chip).risks()).containsOnly(0);
        new FaultScript(chip).expectFaults();
        assertThat(new Lookahead(chip).risks()).containsOnly(3);
        assertThat(Lookahead.risksOfEveryWrite()).hasSize(Lookahead.MOST_TURNS).containsOnly(3);
    }

    @ParameterizedTest
    @CsvSource({"tiny, 2049", "nor:256x4x16, 129"})
    void aBlockIsFailingIfItIsBadOrMayWearOutWithinTheTurns(String name, int endurance) {
        Chip chip = new Chip(Geometry.parse(name), new Defects(Faults.MEDIA, 1, 0, endurance));
        IntStream.of(2, 5, 5).forEach(chip::erase);
        new FaultScript(chip).beginLine("", List.of(new Fault.Fail(0, 1, false, Tear.BEFORE, 0)));
        chip.erase(9);
        assertThat(new Lookahead(chip).failingBlocks()).containsExactly(5, 9);
    }

    @Test
    void aBlockHasAVersionOnlyWhileASnapshotSharesIt() {
        Chip chip = new Chip(Geometry.parse("tiny"));
        chip.erase(1);
        assertThat(new Lookahead(chip).versionOf(1)).isNull();
        Chip copy = chip.snapshot();
        assertThat(new Lookahead(chip).versionOf(1)).isNotNull().isSameAs(new Lookahead(copy).versionOf(1));
    }

    @ParameterizedTest
    @CsvSource({"tiny, false", "'tiny,on-die-ecc', true"})
    void aPageIsInDoubtIfOnDieEccHasSomethingToCorrect(String name, boolean doubtful) {
        Chip chip = new Chip(Geometry.parse(name));
        chip.cells.flip(8, 0, 1);
        assertThat(new Lookahead(chip).isInDoubt(8)).isEqualTo(doubtful);
        assertThat(new Lookahead(chip).isInDoubt(9)).isFalse();
    }

    private static Chip faulty(String name, long seed, int failures) {
        return new Chip(Geometry.parse(name), new Defects(Faults.MEDIA, seed, failures, Defects.ENDURANCE));
    }

    private static int struck(Chip chip) {
        return chip.worstFaultMet() == Faults.POWER ? 0 : 1;
    }
}
