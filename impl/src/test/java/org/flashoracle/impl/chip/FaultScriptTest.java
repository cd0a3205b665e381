package org.flashoracle.impl.chip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.ReadStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults with an address strike where the trace says, and the chip knows which of them a target need not survive. */
class FaultScriptTest {
    private static final byte[] ZEROS = new byte[576];

    private Chip chip;
    private FaultScript script;

    FaultScriptTest() {
        use("tiny");
    }

    @Test
    void aChipHasFaultsIfItsProfileOrItsTraceHas() {
        FaultScript plain = new FaultScript(new Chip(Geometry.parse("tiny")));
        FaultScript media = new FaultScript(new Chip(Geometry.parse("tiny"), new Defects(Faults.MEDIA, 1, 1, 9)));
        assertThat(Stream.of(plain, media, script).map(FaultScript::hasFaults)).containsExactly(false, true, true);
        assertThat(Stream.of(plain, media, script).map(FaultScript::expectsFaults))
                .containsExactly(false, false, true);
        assertThat(Stream.of(plain, media, script).map(FaultScript::hasRandomFaults))
                .containsExactly(false, true, false);
    }

    @Test
    void flipsStrikeAfterTheirWritesAndAreRecordedInOrder() {
        script.beginLine("line", List.of(flip(2, -2, 0, 4), flip(0, 40, 1, 1), flip(3, 0, 2, 2), flip(1, -2, 0, 1)));
        assertThat(chip.contents(40)[1]).isEqualTo((byte) 0xFE);
        assertThat(chip.worstFaultMet()).isEqualTo(Faults.MEDIA);
        program(8);
        program(9);
        assertThat(chip.contents(8)[0]).isEqualTo((byte) 4);
        chip.erase(3);
        assertThat(script.struck())
                .containsExactly(
                        new FaultScript.Struck("line", false, flip(0, 40, 1, 1), 0),
                        new FaultScript.Struck("line", false, flip(2, 8, 0, 4), 2),
                        new FaultScript.Struck("line", false, flip(3, 0, 2, 2), 0));
        assertThat(script.hasLostData()).isFalse();
        assertThat(script.hasMetUnclaimableFault()).isFalse();
    }

    @Test
    void whatALineHasNotMetNeverStrikes() {
        script.beginLine("", List.of(new Fault.Fail(0, 1, false, Tear.BEFORE, 0)));
        script.endLine();
        assertThat(program(8)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"8, false", "0, true"})
    void aBlockFailsFromTheNamedWriteOnAndAlwaysInTheNamedWay(int page, boolean unclaimable) {
        Fault.Fail failure = new Fault.Fail(0, 2, true, Tear.BYTE, 3);
        script.beginLine("line", List.of(failure));
        IntStream.range(page, page + 3).forEach(this::program);
        assertThat(IntStream.range(page, page + 3).map(each -> Arrays.mismatch(chip.contents(each), ZEROS)))
                .containsExactly(512, 3, 3);
        assertThat(script.struck()).extracting(FaultScript.Struck::fault).containsExactly(failure);
        assertThat(script.hasMetUnclaimableFault()).isEqualTo(unclaimable);
    }

    @ParameterizedTest
    @CsvSource({"8, false", "9, true", "10, true"})
    void damageCanBeClaimedOnlyInAPageThatANewerRecordHasSettled(int page, boolean unclaimable) {
        program(8);
        script.settle(chip.snapshot());
        program(9);
        script.beginLine("", List.of(flip(0, page, 0, 1), flip(0, page, 1, 1)));
        assertThat(script.hasLostData()).isTrue();
        assertThat(chip.countsInSpread(1)).isFalse();
        assertThat(script.hasMetUnclaimableFault()).isEqualTo(unclaimable);
    }

    @ParameterizedTest
    @CsvSource({"16, 517, true", "16, 518, false", "17, 517, false", "8, 517, false"})
    void aFlipThatLooksLikeAFactoryMarkCannotBeClaimed(int page, int column, boolean unclaimable) {
        use("tiny,mark=5");
        program(8);
        script.beginLine("", List.of(flip(0, page, column, 1)));
        assertThat(script.hasMetUnclaimableFault()).isEqualTo(unclaimable);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "tiny; 0; 256; false",
                "tiny; 300; 520; true",
                "tiny; 520; 570; true",
                "tiny,on-die-ecc; 0; 520; true",
                "tiny,on-die-ecc; 0; 544; false",
                "tiny,on-die-ecc; 256; 575; true",
                "tiny,on-die-ecc,guarded-spare=0-7; 0; 512; true",
                "tiny,on-die-ecc,guarded-spare=0-7; 0; 520; false",
                "tiny,on-die-ecc,guarded-spare=4-7; 0; 512; false",
                "tiny,on-die-ecc,guarded-spare=0-7; 520; 570; true"
            })
    void twoFlipsAreBeyondRepairIfOneCodeMayCoverBoth(String name, int first, int second, boolean lost) {
        use(name);
        script.beginLine("", List.of(flip(0, 9, first, 1), flip(0, 9, second, 1)));
        assertThat(script.hasLostData()).isEqualTo(lost);
    }

    @Test
    void stuckBitsKeepTheirValueThroughProgramsAndErasesWholeOrTorn() {
        use("nor:256x4x8");
        chip.program(5, 1, ZEROS, 0, 1);
        script.beginLine("", List.of(stuck(0, 0x01), stuck(0, 0x10), stuck(1, 0x80)));
        assertThat(List.of(chip.isGood(1), chip.badBlocks() == 1)).containsExactly(false, true);
        Chip torn = chip.snapshot();
        torn.tearProgram(5, 0, ZEROS, 0, 9, Tear.BYTE, 2);
        chip.program(5, 0, ZEROS, 0, 2);
        assertThat(List.of(chip.contents(5), torn.contents(5)))
                .allSatisfy(cells -> assertThat(cells).startsWith(0x11, 0));
        torn.tearErase(1, Tear.BYTE, 600);
        chip.erase(1);
        assertThat(List.of(chip.contents(5), torn.contents(5)))
                .allSatisfy(cells -> assertThat(cells).startsWith(0xFF, 0x7F, 0xFF));
    }

    @ParameterizedTest
    @CsvSource({"AFTER, false", "BEFORE, true"})
    void aSilentFailureOnNorSettlesAnUnstableWordOnlyIfItReadsAsDone(Tear tear, boolean fades) {
        chip = new Chip(Geometry.parse("nor:256x4x8"), new Defects(Faults.HARSH, 1, 0, 9));
        chip.tearProgram(5, 0, new byte[] {0x0F}, 0, 1, Tear.UNSTABLE, 0);
        new FaultScript(chip).beginLine("", List.of(new Fault.Fail(0, 1, true, tear, 0)));
        chip.program(5, 0, ZEROS, 0, 1);
        byte before = chip.contents(5)[0];
        IntStream.range(0, 3).forEach(mount -> chip.powerUp());
        assertThat(chip.contents(5)[0] != before).isEqualTo(fades);
    }

    @Test
    void aPageThatIsLoadedHasAnEccThatFits() {
        use("tiny,on-die-ecc");
        script.beginLine("", List.of(flip(0, 8, 0, 3)));
        script.load(8, ZEROS);
        chip.read(8, 0, new byte[1], 0, 1);
        assertThat(chip.contents(8)).isEqualTo(ZEROS);
        assertThat(chip.readStatus()).isEqualTo(ReadStatus.CLEAN);
    }

    private void use(String name) {
        chip = new Chip(Geometry.parse(name));
        script = new FaultScript(chip);
        script.expectFaults();
    }

    private boolean program(int page) {
        return chip.program(page, 0, ZEROS, 0, 512);
    }

    private static Fault.Cell flip(int afterWrite, int page, int column, int bits) {
        return new Fault.Cell(0, afterWrite, false, page, column, bits);
    }

    private static Fault.Cell stuck(int column, int bits) {
        return new Fault.Cell(0, 0, true, 5, column, bits);
    }
}
