package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.wear.Blocks;
import org.flashoracle.impl.wear.Victim;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drafts, held blocks and failures, as the log sees them. Block 1 holds /a, and block 2 is the first to be opened. */
class LogTest {
    private final Forge forge = Forge.formatted();
    private final Volume volume;

    LogTest() {
        forge.header(1, 3, Forge.file("a", 0));
        forge.data(1, 3, 1, 'x');
        forge.data(1, 3, 1, 'a');
        forge.mark(0);
        volume = forge.load();
    }

    @Test
    void whatADraftReplacesIsHeldUntilAFinalRecordFollows() throws FsException {
        volume.writer.writeWearTable(0, 0);
        volume.log.closeAll();
        volume.log.beginDrafts(0);
        volume.writer.move(8, object -> 0);
        volume.writer.move(10, object -> 0);
        assertThat(volume.blocks.areDraftsWaiting()).isTrue();
        assertThat(List.of(volume.blocks.isEmpty(1), volume.blocks.mayErase(1))).containsExactly(true, false);
        volume.log.endDrafts();
        volume.writer.writeWearTable(0, 0);
        assertThat(volume.blocks.mayErase(1)).isTrue();
    }

    @Test
    void onlyALastDraftCanBeSealedAndOnlyIfTheMarkIsWritten() throws FsException {
        volume.log.beginDrafts(0);
        assertThat(volume.log.seal(volume.writer.mark())).isFalse();
        volume.writer.writeWearTable(0, 0);
        assertThat(volume.log.seal(volume.writer.mark())).isFalse();
        volume.log.announceLastDraft();
        volume.writer.writeWearTable(0, 0);
        forge.faults.put(2, Forge.Fault.REPORTED);
        assertThat(volume.log.seal(volume.writer.mark())).isFalse();
    }

    @Test
    void withNoBlockToOpenCopiesGoAfterFinalRecordsAndAreFinalToo() throws FsException {
        volume.writer.writeWearTable(1, 0);
        IntStream.range(4, 16).forEach(block -> volume.blocks.setState(block, Blocks.State.BAD));
        volume.allocator.open(0);
        volume.log.closeAll();
        volume.log.beginDrafts(0);
        volume.allocator.open(1, 3);
        volume.writer.writeWearTable(0, 0);
        assertThat(volume.blocks.live(3)).isOne();
        assertThat(volume.blocks.areDraftsWaiting()).isFalse();
    }

    @Test
    void theDeadChunksOfAnOpenBlockAreThoseThatWereWrittenAndReplaced() throws FsException {
        for (int i = 0; i < 3; i++) {
            volume.writer.writeWearTable(0, 0);
        }
        assertThat(volume.blocks.dead(2)).isEqualTo(2);
    }

    @Test
    void aBlockWhoseSummaryFailsIsGivenUp() throws FsException {
        volume.writer.writeWearTable(volume.makeRoomFor(3), 0);
        forge.faults.put(2, Forge.Fault.REPORTED);
        volume.log.closeAll();
        assertThat(volume.blocks.failing.stream()).containsExactly(2);
    }

    @Test
    void aWholeRecordWithNoOtherPlaceStandsAndThenNothingMayBeErased() throws FsException {
        volume.allocator.open(0);
        IntStream.range(0, 16).forEach(block -> forge.faults.put(block, Forge.Fault.FALSE_ALARM));
        volume.writer.writeWearTable(0, 0);
        assertThat(forge.branches).contains("failed-record-stands");
        assertThat(volume.objects.wearTable.data.get(0)).isEqualTo(16);
        assertThat(volume.blocks.held.cardinality()).isEqualTo(16);
    }

    @Test
    void aReadOnlyVolumeAppendsNothing() {
        volume.access.end("of a test");
        Disk.assertRefused(Errno.EROFS, () -> volume.writer.writeWearTable(0, 0));
        assertThat(forge.diary).isEmpty();
    }

    @Test
    void aVolumeThatWearsOutWhileItMakesRoomSaysSo() {
        for (int block = 13; block < 16; block++) {
            forge.faults.put(block, Forge.Fault.REPORTED);
            volume.eraser.erase(block);
        }
        Disk.assertRefused(Errno.EROFS, () -> volume.makeRoomFor(3));
        assertThat(forge.branches).contains("worn-out");
    }

    @Test
    void noBlockIsOpenedIfNoneErases() {
        IntStream.range(0, 16).forEach(block -> forge.faults.put(block, Forge.Fault.REPORTED));
        assertThat(volume.allocator.open(0, 5)).isFalse();
        assertThat(volume.allocator.open(0)).isFalse();
    }

    @Test
    void aFreeBlockThatIsHeldIsNotOpened() {
        volume.blocks.held.set(2);
        volume.allocator.open(0);
        assertThat(forge.diary).containsExactly("erase 3");
        assertThat(forge.branches).contains("held-block-spared");
    }

    @Test
    void anIdleStepSaysWhenThereIsNothingToDo() throws FsException {
        assertThat(volume.idleStep(() -> false)).isFalse();
    }

    @Test
    void aFreeVictimThatIsHeldIsReleasedByARecordFirst() throws FsException {
        Volume scripted = forge.load(CollectorTest.Scripted.class.getName());
        scripted.blocks.held.set(9);
        ((CollectorTest.Scripted) scripted.policy).victims.add(new Victim(9, true));
        scripted.idlePass();
        assertThat(forge.diary).containsExactly("erase 2", "write 2", "erase 9", "write 2");
    }

    @ParameterizedTest
    @CsvSource({"COMPACT, 258", "WIDE, 305"})
    void aCountThatCannotBeSavedStopsWhereItsTagsEnd(TagFormat format, int count) {
        Forge other = new Forge(format);
        other.table(0, Map.of());
        other.root(0, 1);
        Volume worn = other.load();
        for (int i = 0; i < 300; i++) {
            worn.eraser.erase(5);
        }
        assertThat(worn.blocks.erases(5)).isEqualTo(count);
        assertThat(worn.index.wear().fullCount(5, count & format.countMask())).isEqualTo(count);
    }
}
