package org.flashoracle.impl.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.impl.chip.ChipTest.RAW;
import static org.flashoracle.impl.chip.ChipTest.TINY;
import static org.flashoracle.impl.chip.ChipTest.ZEROS;
import static org.flashoracle.impl.chip.ChipTest.read;
import static org.flashoracle.impl.chip.ChipTest.zeroBits;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @Test
    void aboutOneEraseInFortyFailsButNeverOneOfBlockZero() {
        Chip chip = new Chip(Geometry.nand(256, 8, 1, 2000), new Defects(Faults.MEDIA, 1, 2000, Defects.ENDURANCE));
        IntStream.range(0, 2000).forEach(chip::erase);
        assertThat(chip.badBlocks()).isBetween(30, 70);
        assertThat(IntStream.range(0, 500).allMatch(i -> chip.erase(0))).isTrue();
        assertThat(chip.isGood(0)).isTrue();
    }

    @Test
    void aFailedEraseIsSilentOneTimeInThreeAndLeavesPartOfTheBlock() {
        int silent = 0;
        Set<Integer> left = new HashSet<>();
        for (int seed = 0; seed < 150; seed++) {
            Chip chip = new Chip(Geometry.nand(512, 64, 2, 1), new Defects(Faults.MEDIA, seed, 0, 0));
            chip.program(0, 0, ZEROS, 0, RAW);
            silent += chip.erase(0) ? 1 : 0;
            left.add(zeroBits(chip.contents(0)));
        }
        assertThat(silent).isBetween(30, 70);
        assertThat(left).contains(8 * RAW, 8 * 512, 8 * 64);
    }

    @Test
    void aboutOneReadIn250FlipsABit() {
        Chip chip = new Chip(Geometry.nand(256, 8, 1, 10_000), new Defects(Faults.MEDIA, 1, 0, Defects.ENDURANCE));
        IntStream.range(0, 10_000).forEach(page -> chip.read(page, 0, new byte[1], 0, 1));
        assertThat(IntStream.range(0, 10_000)
                        .filter(page -> chip.contents(page) != chip.contents(9999))
                        .count())
                .isBetween(20L, 60L);
        assertThat(chip.worstFaultMet()).isEqualTo(Faults.MEDIA);
    }

    @Test
    void betweenErasesABlockGetsAFlipInEachPagesDataOrASingleOneInASpareButNeverInAnUnusedMark() {
        Chip chip = new Chip(Geometry.nand(256, 2, 2, 1), new Defects(Faults.MEDIA, 1, 0, Defects.ENDURANCE));
        for (int round = 0; round < 12; round++) {
            disturb(chip);
            for (int page = 0; page < 2; page++) {
                assertThat(zeroBits(Arrays.copyOf(chip.contents(page), 257))).isEqualTo(round % 3 == 0 ? 0 : 1);
            }
            assertThat(zeroBits(chip.contents(0)) + zeroBits(chip.contents(1))).isEqualTo(round % 3 == 0 ? 1 : 2);
            chip.erase(0);
        }
    }

    @Test
    void aBlockThatACutHasHarmedGetsNoFlipsOnTop() {
        List<Consumer<Chip>> cuts = List.of(
                chip -> chip.tearProgram(0, 0, ZEROS, 0, 8, Tear.DATA_ONLY, 0),
                chip -> chip.tearErase(0, Tear.BITS, 0));
        for (Consumer<Chip> cut : cuts) {
            Chip chip = new Chip(TINY, new Defects(Faults.MEDIA, 1, 0, Defects.ENDURANCE));
            cut.accept(chip);
            disturb(chip);
            assertThat(chip.worstFaultMet()).isEqualTo(Faults.POWER);
        }
    }

    @Test
    void decayFlipsTwoOrThreeBitsOfAnyOneEccWord() {
        Set<String> seen = new HashSet<>();
        for (int seed = 0; seed < 60; seed++) {
            Chip chip = new Chip(TINY, new Defects(Faults.POWER, seed, 0, 1));
            chip.program(0, 0, ZEROS, 0, RAW);
            chip.decay(chip.snapshot());
            BitSet flips = BitSet.valueOf(chip.contents(0));
            assertThat(flips.stream().map(bit -> bit / 2048).distinct()).hasSize(1);
            seen.add(flips.cardinality() + " in word " + flips.nextSetBit(0) / 2048);
            assertThat(chip.worstFaultMet()).isEqualTo(Faults.MEDIA);
        }
        assertThat(seen).containsOnly("2 in word 0", "3 in word 0", "2 in word 1", "3 in word 1");
    }

    @Test
    void anUnstablePageIsSettledOnlyByItsOwnEraseOrAProgramOverAllOfIt() {
        Chip chip = new Chip(TINY);
        chip.tearProgram(8, 10, ZEROS, 0, 20, Tear.UNSTABLE, 1);
        chip.erase(0);
        chip.program(8, 11, ZEROS, 0, 30);
        chip.program(8, 0, ZEROS, 0, 29);
        chip.program(9, 0, ZEROS, 0, RAW);
        chip.powerUp();
        chip.powerUp();
        assertThat(Arrays.copyOf(read(chip, 8), 41))
                .as("an odd seed lasts two mounts")
                .containsOnly(0);
        assertThat(chip.hasUnstablePage()).isTrue();
        assertThat(chip.worstFaultMet()).isEqualTo(Faults.HARSH);
        chip.erase(1);
        assertThat(chip.hasUnstablePage()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, true", "512, false"})
    void anUnstablePageLosesItsSpareTooOrOnlyItsData(int column, boolean spareMayLast) {
        Set<Boolean> spareLasts = new HashSet<>();
        for (int seed = 0; seed < 12; seed++) {
            Chip chip = new Chip(TINY, new Defects(Faults.HARSH, seed, 0, 1));
            chip.tearProgram(0, column, ZEROS, 0, RAW - column, Tear.UNSTABLE, 0);
            chip.powerUp();
            chip.powerUp();
            spareLasts.add(Arrays.equals(chip.contents(0), 512, RAW, ZEROS, 512, RAW));
        }
        assertThat(spareLasts).isEqualTo(spareMayLast ? Set.of(true, false) : Set.of(false));
    }

    @ParameterizedTest
    @CsvSource({"2, 4, 25", "3, 330, 470"})
    void aFrailChipSavesItsFailuresUntilItHasBeenMountedOftenEnough(int mounts, int least, int most) {
        Chip chip = new Chip(Geometry.nand(256, 8, 1, 2000), new Defects(Faults.MEDIA, 1, 2000, Defects.ENDURANCE));
        chip.becomeFrailAfter(2);
        IntStream.range(0, mounts).forEach(i -> chip.powerUp());
        IntStream.range(0, 2000).forEach(chip::erase);
        assertThat(chip.badBlocks()).isBetween(least, most);
    }

    @Test
    void aFailedProgramIsSilentOneTimeInThree() {
        Chip chip = new Chip(TINY, new Defects(Faults.MEDIA, 1, 0, 0));
        chip.erase(0);
        assertThat(IntStream.range(0, 150)
                        .filter(i -> chip.program(0, 0, ZEROS, 0, 1))
                        .count())
                .isBetween(30L, 70L);
    }

    private static void disturb(Chip chip) {
        byte[] one = new byte[1];
        IntStream.range(0, 8000).forEach(i -> chip.read(0, 0, one, 0, 1));
    }
}
