package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.check.Wrong;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.device.WatchedFlash;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a recovered volume is given to do, and what a damaged image is. */
class NewWorkTest {
    private final Puppet puppet = new Puppet().unrehearsed();

    @Test
    void aFindingSaysWhichFileWasWrittenFirst() {
        puppet.on("list", Puppet.fromMount(4, call -> List.of()));
        assertThat(puppet.violation("mkdir /d; cut").message())
                .contains("at the second mount after the cut, once /~probe was written");
    }

    @Test
    void aFullVolumeWhoseLastFileFreesNothingMustStillTakeAnOverwrite() {
        puppet.on("write", Puppet.fromMount(3, Puppet.refusing(Errno.ENOSPC)));
        assertThat(puppet.violation("create /a; write /a 0 38912 r1; link /a /b; cut")
                        .message())
                .contains("was given `write /a 0 100");
    }

    @Test
    void aVolumeBeyondItsDeclaredCapacityIsOfferedOneMoreName() {
        puppet.declaring(declared -> Wrong.without(declared, Feature.SPACE).withCapacity(new Capacity(512, 2, 1)));
        assertThat(puppet.verdict("mkdir /a; mkdir /b; cut")).isEqualTo("ok");
        assertThat(puppet.calls("create")).isEmpty();
        assertThat(puppet.verdict("mkdir /a; mkdir /b; mkdir /c; cut")).isEqualTo("ok");
        assertThat(puppet.calls("create")).containsExactly("create /~probe");
    }

    @Test
    void aSeedDamagesImagesAsItAlwaysHas() {
        List<Integer> images = new ArrayList<>();
        puppet.on("mount", call -> {
            images.add(Arrays.deepHashCode(IntStream.range(0, 128)
                    .mapToObj(((WatchedFlash) call.flash())::contents)
                    .toArray()));
            throw new FsException(Errno.EIO);
        });
        WorkerContext context = new WorkerContext(TestSubject.of(puppet, Map.of(), Map.of()));
        Chip chip = new Chip(Geometry.parse("tiny"));
        IntStream.range(8, 40).forEach(page -> chip.program(page, 0, new Fill.Random(page).bytes(576), 0, 576));
        for (String seed : List.of("1", "2", "3")) {
            ImageDamage.judge(context, chip, StepHistory.EMPTY, Map.of("damage", seed));
        }
        assertThat(images).hasSize(48);
        assertThat(images.hashCode()).isEqualTo(-771075585);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "strict | '' | WEAR-3",
                "strict | 'open @1 /a; ' | WEAR-3",
                "synced | '' | WEAR-3",
                "synced | 'open @1 /a; ' | ok"
            })
    void aWornOutVolumeMustStillReadUnlessItMayHaveToFlushFirst(String contract, String opening, String verdict) {
        int[] reads = {0};
        puppet.on(
                "read",
                call -> reads[0]++ == 0
                        ? Puppet.refusing(Errno.EIO).run(call)
                        : call.real().run());
        String failures = "fail 1 reported; fail 2 reported; fail 3 reported; mkdir /d; ";
        assertThat(puppet.verdict(
                        "contract " + contract + "; create /a; write /a 0 9 1; " + opening + failures + "read /a 0 1"))
                .startsWith(verdict);
    }
}
