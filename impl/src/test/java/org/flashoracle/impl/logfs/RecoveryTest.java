package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.impl.logfs.Disk.assertRefused;
import static org.flashoracle.impl.logfs.Forge.WEAR;
import static org.flashoracle.impl.logfs.Forge.file;

import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.log.WearTable;
import org.flashoracle.impl.logfs.mount.Mount;
import org.flashoracle.impl.logfs.mount.Settings;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a mount and a format do about the states that cuts and failures leave. */
class RecoveryTest {
    private final Forge forge = Forge.formatted();

    /** Block 1 holds the header of /a, and block 2 its data. */
    RecoveryTest() {
        forge.header(1, 3, file("a", 0));
        forge.data(2, 3, 1, 'a');
    }

    @Test
    void theNewestRecordIsWrittenAgainOnceAndThenMayFade() throws FsException {
        forge.mount();
        assertThat(forge.diary).containsExactly("erase 3", "write 3", "write 3");
        forge.ruinTags(16);
        forge.mount();
        assertThat(forge.diary).isEmpty();
        assertThat(forge.letters("/a")).isEqualTo("a");
    }

    @Test
    void theMarkOfARecoveryMayFadeToo() throws FsException {
        forge.mount();
        forge.ruinTags(16);
        forge.ruinTags(25);
        forge.mount();
        assertThat(forge.diary).isEmpty();
        assertThat(forge.branches).contains("torn-mark");
        assertThat(forge.letters("/a")).isEqualTo("a");
    }

    @Test
    void aRecordThatATornOneFollowsNeedsNothing() throws FsException {
        forge.ruinData(forge.data(2, 3, 1, 'b'));
        forge.mount();
        assertThat(forge.diary).isEmpty();
        assertThat(forge.letters("/a")).isEqualTo("a");
    }

    @Test
    void theBlockOfWhatTheNewestRecordReplacedIsNotErasedForItsCopy() throws FsException {
        forge.data(5, 3, 1, 'b');
        forge.mount();
        assertThat(forge.erases()).containsExactly("erase 3");
    }

    @Test
    void theRecordBeforeAMarkIsHeldInItsPlaceIfItSaysTheSame() {
        forge.mark(3);
        forge.mark(4);
        assertThat(forge.load().blocks.held.stream()).containsExactly(2);
        forge.aside(() -> forge.data(5, 3, 1, 'x'));
        forge.mark(6);
        assertThat(forge.load().blocks.held.stream()).containsExactly(6);
    }

    @Test
    void draftsThatNeverCountedAreErasedAndTheFirstOfTheirBlocksIsUsed() throws FsException {
        forge.data(7, 3, 1, 'x', Tags.DRAFT);
        forge.data(9, 3, 1, 'y', Tags.DRAFT);
        forge.mount();
        assertThat(forge.diary).containsExactly("erase 7", "erase 9", "write 7", "write 7", "write 7");
        assertThat(forge.letters("/a")).isEqualTo("a");
        assertThat(IntStream.of(7, 9).map(forge.load().blocks::erases)).containsOnly(WEAR + 1);
    }

    @ParameterizedTest
    @EnumSource(Forge.Fault.class)
    void draftsInABlockThatWillNotEraseAreDisowned(Forge.Fault fault) throws FsException {
        forge.data(7, 3, 2, 'x', Tags.DRAFT);
        forge.faults.put(7, fault);
        forge.mount();
        assertThat(forge.load().index.wear().entry(7)).isEqualTo(WearTable.BAD);
        assertThat(forge.letters("/a")).isEqualTo("a");
    }

    @Test
    void draftsAfterRecordsThatCountStopAllWriting() throws FsException {
        forge.data(2, 3, 2, 'x', Tags.DRAFT);
        assertThatThrownBy(() -> forge.mount().create("/b")).hasMessageContaining("block 2 holds drafts");
    }

    @ParameterizedTest
    @CsvSource({"9, 0", "10, 1"})
    void aBlockIsWonBackOnlyIfTheReserveIsShort(int lastUsed, int victims) throws FsException {
        for (int block = 2; block <= lastUsed; block++) {
            forge.data(block, 3, block + 10, 'b');
            forge.data(block, 3, block + 30, 'b');
        }
        forge.data(1, 3, 2, 'b');
        forge.data(1, 3, 3, 'b');
        forge.mount();
        assertThat(forge.copies).isEqualTo(1 + 2 * victims);
        Volume volume = forge.load();
        assertThat(IntStream.range(0, 16).filter(volume.blocks::isEmpty)).hasSize(5);
    }

    @Test
    void levellingMakesUpOnlyAFewOfTheErasesThatCutsForcedOnOneBlock() throws FsException {
        forge.eraseCount = 300;
        forge.data(4, 3, 2, 'b');
        forge.mark(4);
        Volume volume = forge.load("threshold:v=2");
        assertThat(forge.branches).contains("lead-forgiven");
        for (int pass = 0; pass < 3; pass++) {
            volume.idlePass();
        }
        assertThat(volume.blocks.eraseCount(volume.blocks.leastErased())).isEqualTo(WEAR + 5);
        assertThat(volume.blocks.erases(4)).isEqualTo(300);
    }

    @Test
    void aChipThatTakesNoMoreWritesMountsReadOnly() throws FsException {
        IntStream.range(0, 16).forEach(block -> forge.faults.put(block, Forge.Fault.REPORTED));
        FileSystem fs = forge.mount();
        assertThatThrownBy(() -> fs.create("/b")).hasMessageContaining("no free block is left");
        fs.unmount();
        assertThat(forge.letters("/a")).isEqualTo("a");
    }

    @Test
    void aRecordThatFailedButIsWholeStandsIfThereIsNoOtherPlaceForIt() throws FsException {
        FileSystem fs = forge.mount();
        IntStream.range(0, 16).forEach(block -> forge.faults.put(block, Forge.Fault.FALSE_ALARM));
        fs.create("/b");
        assertThat(forge.letters("/b")).isEmpty();
        assertRefused(Errno.EROFS, () -> fs.create("/c"));
    }

    @Test
    void aRenameStandsThoughItsLoserCannotBeGivenAHeader() throws FsException {
        forge.header(1, 4, file("b", 0));
        forge.serial = Tags.MAX_SERIAL - 2;
        forge.mark(1);
        FileSystem fs = forge.mount();
        fs.rename("/a", "/b");
        assertThatThrownBy(() -> fs.create("/c")).hasMessageContaining("serial numbers are used up");
        assertThat(forge.letters("/b")).isEqualTo("a");
    }

    @Test
    void aWriteThatMeetsTheEndOfTheSerialsFallsShortAndItsCloseSucceeds() throws FsException {
        forge.serial = Tags.MAX_SERIAL - 2;
        forge.mark(1);
        FileSystem fs = forge.mount();
        int handle = fs.open("/a");
        assertThat(fs.write(handle, 0, new byte[2000], 0, 2000)).isEqualTo(512);
        assertRefused(Errno.EROFS, () -> fs.fsync(handle));
        fs.close(handle);
    }

    @Test
    void aFormatOverAVolumeIsOneRootAMarkAndASummary() throws FsException {
        forge.mark(2);
        new LogFsTarget().format(forge, forge);
        assertThat(forge.diary).containsExactly("erase 3", "write 3", "write 3", "write 3");
        Volume volume = forge.load();
        assertThat(volume.log.endsWithMark).isTrue();
        assertThat(volume.objects.root.children).isEmpty();
        assertThat(volume.objects.epoch).isGreaterThan(forge.serial);
    }

    @Test
    void aFormatInAnotherLayoutErasesTheOldVolumeAndKeepsItsBadBlocks() throws FsException {
        forge.table(2, Map.of(9, WearTable.BAD));
        forge.faults.put(1, Forge.Fault.REPORTED);
        new LogFsTarget.Compact().format(forge, forge);
        assertThat(forge.erases()).contains("erase 0", "erase 1", "erase 2").doesNotContain("erase 9");
        Volume volume = new Mount(
                        forge,
                        forge,
                        Settings.parse(TagFormat.COMPACT, Map.of()),
                        new Forge(TagFormat.COMPACT).layout,
                        true)
                .volume;
        assertThat(volume.layout.format).isEqualTo(TagFormat.COMPACT);
        assertThat(IntStream.range(0, 16).filter(block -> !volume.blocks.isGood(block)))
                .containsExactly(1, 9);
    }

    @Test
    void aFormatOverADamagedVolumeCopiesNothingOfIt() throws FsException {
        forge.ruinTags(forge.data(2, 3, 1, 'b'));
        forge.data(2, 3, 2, 'b');
        new LogFsTarget().format(forge, forge);
        assertThat(forge.copies).isZero();
        assertThat(forge.mount().list("/")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2, true, true", "3, true, false", "2, false, true", "3, false, false"})
    void aNewChipMayHaveOnlySoManyBadBlocks(int bad, boolean marked, boolean formats) throws FsException {
        Forge blank = new Forge(TagFormat.WIDE);
        for (int block = 0; block < bad; block++) {
            if (marked) {
                blank.chip.markFactoryBad(block + 1, 0);
            } else {
                blank.faults.put(block, Forge.Fault.REPORTED);
            }
        }
        if (formats) {
            new LogFsTarget().format(blank, blank);
            assertThat(blank.load().blocks.badBlocks()).isEqualTo(bad);
        } else {
            assertRefused(Errno.EROFS, () -> new LogFsTarget().format(blank, blank));
            assertThat(blank.diary.isEmpty()).isEqualTo(marked);
        }
    }
}
