package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.log.WearTable;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Target;
import org.junit.jupiter.api.Test;

/** A format over what is on the chip already. Block 1 holds /a, with a shrink that is live. */
class FormatterTest {
    private final Target target = new LogFsTarget().configure(Map.of("policy", "greedy"));
    private final Forge forge = Forge.formatted();

    FormatterTest() {
        forge.header(1, 3, Forge.file("a", 0));
        forge.data(1, 3, 1, 'a');
        forge.data(1, 3, 2, 'b');
        forge.shrink(1, 3, Forge.file("a", 512));
    }

    @Test
    void theOldVolumeIsRecoveredFirstSinceACutMayLeaveIt() throws FsException {
        forge.data(7, 3, 1, 'x', Tags.DRAFT);
        target.format(forge, forge);
        assertThat(forge.erases()).startsWith("erase 7");
        assertThat(forge.mount().list("/")).isEmpty();
    }

    @Test
    void aNewRootLeavesNothingLiveButItselfAndTheTable() throws FsException {
        forge.header(1, 4, Forge.file("a", 0));
        Volume volume = forge.load();
        volume.objects.forgetVolume();
        assertThat(volume.objects.displaced).isEmpty();
        assertThat(List.of(volume.blocks.live(0), volume.blocks.live(1))).containsExactly(1, 0);
    }

    @Test
    void aDamagedVolumeThatFillsEveryBlockMakesWay() throws FsException {
        for (int block = 2; block < 16; block++) {
            forge.data(block, 3, block, 'c');
        }
        forge.ruinTags(forge.data(1, 3, 1, 'd'));
        forge.mark(1);
        target.format(forge, forge);
        assertThat(forge.branches).contains("record-missing").doesNotContain("last-resort");
        assertThat(forge.activities).as("collections").isEmpty();
        assertThat(forge.mount().list("/")).isEmpty();
    }

    @Test
    void anotherLayoutNeedsNoCollection() throws FsException {
        target.configure(Map.of("policy", "greedy", "chunk-pages", "2")).format(forge, forge);
        assertThat(forge.branches).doesNotContain("last-resort");
        assertThat(forge.activities).isEmpty();
        assertThat(forge.load().layout.pagesPerChunk).isEqualTo(2);
    }

    @Test
    void aWornOutChipIsRefusedUntouched() {
        forge.table(0, Map.of(5, WearTable.BAD, 6, WearTable.BAD, 7, WearTable.BAD));
        Disk.assertRefused(Errno.EROFS, () -> target.format(forge, forge));
        assertThat(forge.diary).isEmpty();
    }
}
