package org.flashoracle.engine.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.FaultScript;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Geometry;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The header of a trace decides the defects of its chip, and the chosen tears which cuts may stand in it. */
class BlankChipTest {
    @Test
    void anEvenBadBlockHasAMarkOfZerosAndAnOddOneASingleZeroBit() {
        Chip chip = chip("bad-blocks 2,11");
        assertThat(new byte[] {chip.contents(16)[512], chip.contents(88)[512]}).containsExactly(0, 0xF7);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bad-blocks 16 | no block 16",
                "flip 128 0 0x01; sync | lies outside",
                "flip 0 576 0x01; sync | lies outside"
            })
    void whatLiesOutsideTheChipIsRefused(String lines, String words) {
        assertThatThrownBy(() -> chip(lines))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void faultsAreExpectedOnlyIfTheTraceSpellsSomeOut() {
        assertThat(Stream.of("sync", "flip 127 575 0x01; sync")
                        .map(lines -> new FaultScript(chip(lines)).expectsFaults()))
                .containsExactly(false, true);
    }

    @Test
    void blocksMayFailAsFarAsTheTargetClaimsOrElseOne() {
        Capabilities claims = Capabilities.of(Contract.STRICT, new Capacity(1, 1, 1));
        assertThat(BlankChip.tolerated(claims.withTolerance(Faults.MEDIA, 5), 2))
                .isEqualTo(3);
        assertThat(BlankChip.tolerated(claims.withTolerance(Faults.POWER, 5), 2))
                .isOne();
    }

    @Test
    void manyFailingBlocksFailSoonerAndFrailOnesLater() {
        List<Integer> failed = Stream.of("failing-blocks 16; frail-after 9", "failing-blocks 16")
                .map(line -> {
                    Chip chip = chip("faults media; seed 1; " + line);
                    IntStream.range(0, 60).forEach(erase -> chip.erase(1 + erase % 15));
                    return chip.badBlocks();
                })
                .toList();
        assertThat(failed.get(1)).isGreaterThan(5).isGreaterThan(failed.get(0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"seed 1 | false", "seed 1; decay anywhere | true"})
    void decayReachesTheSpareOnlyIfTheHeaderSaysSo(String lines, boolean reached) {
        Chip chip = chip("faults media; random-faults off; " + lines);
        IntStream.range(0, 16).forEach(page -> chip.program(page, 0, new byte[576], 0, 576));
        IntStream.range(0, 16).forEach(time -> chip.decay(chip.snapshot()));
        assertThat(IntStream.range(0, 16)
                        .anyMatch(page -> !Arrays.equals(chip.contents(page), 512, 576, new byte[64], 0, 64)))
                .isEqualTo(reached);
    }

    @Test
    void aTearThatWasNotChosenIsListedAndGivesWayToACutAfterItsWrite() {
        CrashImages images = CrashImages.of(subject("tears prefix,bits,one-bit,almost,data-only,pages,weak"));
        assertThat(images.leftOut()).containsExactly(Tear.BEFORE, Tear.AFTER, Tear.SPARE_ONLY);
        Trace trace = Trials.trace("cut 1 before; sync; cut 2 spare-only 7; sync; cut 3 byte 7; sync");
        assertThat(images.confine(trace).steps())
                .flatMap(Step::cuts)
                .containsExactly(new Cut(1, Tear.BEFORE, 0), new Cut(2, Tear.AFTER, 0), new Cut(3, Tear.BYTE, 7));
    }

    @Test
    void aTornWriteIsLostWithEarlierOnesOnlyWhereTheCacheHoldsSome() {
        CrashImages images = CrashImages.of(Geometry.parse("sd"), Faults.POWER);
        Chip chip = new Chip(Geometry.parse("sd"));
        chip.program(0, 0, new byte[512], 0, 512);
        assertThat(images.seeds(Tear.LOST, chip, new SplittableRandom(1))).containsExactly(1L, 2L, 3L);
        assertThat(images.seeds(Tear.TORN_LOST, chip, new SplittableRandom(1))).containsExactly(2L);
        assertThat(Stream.of(Tear.LOST, Tear.AFTER)
                        .map(tear -> images.atRest(chip, new Cut(1, tear, 1)).contents(0)[0] == 0))
                .containsExactly(false, true);
        assertThat(CrashImages.of(Geometry.parse("disk:512x8,torn-sectors,write-cache=1"), Faults.POWER)
                        .tears(false))
                .doesNotContain(Tear.TORN_LOST);
    }

    private static TestSubject subject(String lines) {
        return TestSubject.of(Trials.trace(lines).header(), Map.of());
    }

    private static Chip chip(String lines) {
        return BlankChip.of(subject(lines), Trials.trace(lines));
    }
}
