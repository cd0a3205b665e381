package org.flashoracle.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Defects;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the checker sees of a target's use of the device. */
class RigTest {
    private static final byte[] ZEROS = new byte[8];

    private final Coverage coverage = new Coverage();
    private final Rig rig = rig("tiny", OptionalInt.empty(), 0);

    @Test
    void itCountsTheWritesOfEachOperation() {
        rig.program(0, 0, ZEROS, 0, 8);
        rig.activity(Host.Activity.LEVELLING);
        rig.erase(1);
        rig.erase(2);
        rig.pageCopied();
        assertThat(List.of(rig.writes(), rig.erases(), (int) rig.copies)).containsExactly(3, 2, 1);
        assertThat(Stream.of(Host.Activity.values()).filter(rig::didWriteFor))
                .containsExactly(Host.Activity.FOREGROUND, Host.Activity.LEVELLING);
        assertThat(rig.contents(0)).startsWith(ZEROS);
        rig.begin();
        assertThat(rig.writes() + rig.erases()).isZero();
        assertThat(rig.didWriteFor(Host.Activity.LEVELLING)).isFalse();
    }

    @Test
    void aWatcherTearsACopyBeforeEachWrite() {
        List<String> seen = new ArrayList<>();
        rig.watcher = (site, tearer) -> {
            Rig.Torn before = tearer.tear(Tear.BEFORE, 0);
            Rig.Torn after = tearer.tear(Tear.AFTER, 0);
            assertThat(List.of(before.changed(), after.changed())).containsExactly(false, true);
            seen.add("%d: block %d page %d, %d to %d"
                    .formatted(
                            site.number(),
                            site.block(),
                            site.page(),
                            before.image().contents(19)[0],
                            after.image().contents(19)[0]));
        };
        rig.program(19, 0, ZEROS, 0, 8);
        rig.erase(2);
        assertThat(seen).containsExactly("1: block 2 page 3, -1 to 0", "2: block 2 page -1, 0 to -1");
    }

    @Test
    void theChipsAnswerReachesTheTarget() {
        Chip worn = new Chip(Geometry.parse("tiny"), new Defects(Faults.MEDIA, 1, 0, 0));
        Chip twin = worn.snapshot();
        Rig failing = new Rig(worn, OptionalInt.empty(), 0, coverage);
        for (int i = 0; i < 20; i++) {
            assertThat(failing.erase(1)).isEqualTo(twin.erase(1));
            assertThat(failing.program(8, 0, ZEROS, 0, 8)).isEqualTo(twin.program(8, 0, ZEROS, 0, 8));
        }
    }

    @Test
    void theFirstIllegalUseIsKeptThoughTheTargetSwallowsIt() {
        rig.program(1, 0, ZEROS, 0, 8);
        assertBreaks("DEVICE-2", "after its page 1", () -> rig.program(0, 0, ZEROS, 0, 8));
        assertBreaks("DEVICE-1", "block 16", () -> rig.erase(16));
        assertBreaks("DEVICE-1", "page 128", () -> rig.read(128, 0, new byte[1], 0, 1));
        assertBreaks("DEVICE-2", "after its page 1", rig::requireUnbroken);
    }

    @ParameterizedTest
    @CsvSource({"0, 3", "1, 5", "3, 9"})
    void theSpreadMayPassItsBoundByTwoForEachCut(int cuts, int most) {
        Rig bounded = rig("tiny", OptionalInt.of(3), cuts);
        IntStream.range(0, most).forEach(i -> bounded.erase(4));
        assertThat(List.of(coverage.peakSpread(), (int) coverage.erasesChecked()))
                .containsOnly(most);
        assertBreaks("WEAR-1", "a spread of " + (most + 1), () -> bounded.erase(4));
    }

    @ParameterizedTest
    @CsvSource({"disk:512x4, 20256", "nor:16x2x2, 20320"})
    void anOperationMayRewriteTheDeviceDozensOfTimesButNotWithoutEnd(String chip, int limit) {
        Rig small = rig(chip, OptionalInt.empty(), 0);
        byte[] page = new byte[small.geometry().pageSize()];
        IntStream.range(0, limit).forEach(i -> small.program(0, 0, page, 0, page.length));
        assertBreaks("RUN-1", (limit + 1) + " writes", () -> small.erase(0));
    }

    @Test
    void norMayItReadWithoutEnd() {
        Rig small = rig("disk:512x1", OptionalInt.empty(), 0);
        byte[] none = {};
        for (int i = 0; i < 256 * 20_064; i++) {
            small.read(0, 0, none, 0, 0);
        }
        assertBreaks("RUN-1", " reads", () -> small.read(0, 0, none, 0, 0));
    }

    private Rig rig(String chip, OptionalInt bound, int cuts) {
        return new Rig(new Chip(Geometry.parse(chip)), bound, cuts, coverage);
    }

    static void assertBreaks(String rule, String found, Runnable use) {
        assertThatThrownBy(use::run).isInstanceOfSatisfying(Broken.class, broken -> {
            assertThat(broken.violation.rule()).isEqualTo(rule);
            assertThat(broken.violation.found()).contains(found);
        });
    }
}
