package org.flashoracle.impl.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.impl.chip.ChipTest.RAW;
import static org.flashoracle.impl.chip.ChipTest.TINY;
import static org.flashoracle.impl.chip.ChipTest.ZEROS;
import static org.flashoracle.impl.chip.ChipTest.read;
import static org.flashoracle.impl.chip.ChipTest.zeroBits;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flashoracle.spec.Faults;
import org.junit.jupiter.api.Test;

class MediaTest {
    @Test
    void asManyBlocksFailAsAllowedAndNeverBlockZero() {
        Chip chip = new Chip(TINY, new Defects(Faults.MEDIA, 1, 2, Defects.ENDURANCE));
        IntStream.range(0, 1600).forEach(i -> chip.erase(i % 16));
        assertThat(chip.badBlocks()).isEqualTo(2);
        assertThat(IntStream.range(0, 16).filter(block -> !chip.isGood(block)))
                .hasSize(2)
                .doesNotContain(0);
        assertThat(chip.snapshot().worstFaultMet()).isEqualTo(Faults.MEDIA);
    }

    @Test
    void aWornBlockFailsBothLoudlyAndSilentlyAndKeepsItsOtherPages() {
        Chip chip = new Chip(TINY, new Defects(Faults.MEDIA, 1, 0, 3));
        IntStream.range(0, 3).forEach(i -> chip.erase(2));
        assertThat(chip.isGood(2)).isTrue();
        chip.erase(2);
        assertThat(chip.isGood(2)).isFalse();
        assertThat(chip.eraseSpread()).as("over good blocks").isZero();
        assertThat(IntStream.range(0, 30).mapToObj(i -> chip.program(17, i, ZEROS, 0, 9)))
                .contains(true, false);
        assertThat(read(chip, 16)).containsOnly(0xFF);
    }

    @Test
    void readsFlipBitsInDataSparesAndErasedPagesButOneAtMostInEach() {
        Chip chip = new Chip(TINY, new Defects(Faults.MEDIA, 1, 0, Defects.ENDURANCE));
        IntStream.range(0, 400_000).forEach(i -> chip.read(i % 128, 0, new byte[1], 0, 1));
        List<byte[]> pages =
                IntStream.range(0, 128).mapToObj(page -> read(chip, page)).toList();
        assertThat(pages)
                .allMatch(page -> zeroBits(page) <= 1)
                .anyMatch(page -> zeroBits(Arrays.copyOf(page, 512)) == 1)
                .anyMatch(page -> zeroBits(Arrays.copyOfRange(page, 512, RAW)) == 1);
    }

    @Test
    void withPowerFaultsAloneNothingFailsOrFlips() {
        Chip chip = new Chip(TINY, new Defects(Faults.POWER, 1, 2, 3));
        assertThat(IntStream.range(0, 500).allMatch(i -> chip.erase(1))).isTrue();
        assertThat(IntStream.range(0, 5000).map(i -> zeroBits(read(chip, 0))).sum())
                .isZero();
        assertThat(chip.worstFaultMet()).isEqualTo(Faults.POWER);
    }

    @Test
    void decayRuinsAnOldPageAndNeverAYoungOne() {
        Chip chip = new Chip(TINY);
        assertThat(chip.decay(chip.snapshot())).isFalse();
        chip.program(0, 0, ZEROS, 0, RAW);
        Chip earlier = chip.snapshot();
        chip.program(1, 0, ZEROS, 0, RAW);
        assertThat(chip.decay(earlier)).isTrue();
        assertThat(8 * RAW - zeroBits(read(chip, 0))).isBetween(2, 3);
        assertThat(read(chip, 1)).containsOnly(0);
    }

    @Test
    void anUnstablePageReadsWellForAMountUnlessItIsProgrammedAgain() {
        Chip chip = new Chip(TINY, new Defects(Faults.HARSH, 1, 0, Defects.ENDURANCE));
        chip.tearProgram(0, 0, ZEROS, 0, RAW, Tear.UNSTABLE, 0);
        chip.powerUp();
        assertThat(read(chip, 0)).containsOnly(0);
        Chip healed = chip.snapshot();
        healed.program(0, 0, ZEROS, 0, RAW);
        healed.powerUp();
        assertThat(read(healed, 0)).containsOnly(0);
        chip.powerUp();
        assertThat(zeroBits(read(chip, 0))).isLessThan(7 * RAW);
    }

    @Test
    void aCutInAnUpperPageRuinsTheLowerOne() {
        for (Faults faults : List.of(Faults.MEDIA, Faults.HARSH)) {
            Chip chip = new Chip(TINY, new Defects(faults, 1, 0, Defects.ENDURANCE));
            chip.program(2, 0, ZEROS, 0, RAW);
            chip.tearProgram(3, 0, ZEROS, 0, RAW, Tear.ONE_BIT, 0);
            assertThat(Arrays.equals(read(chip, 2), ZEROS)).isEqualTo(faults == Faults.MEDIA);
        }
    }
}
