package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.log.WearTable;
import org.flashoracle.impl.logfs.v1.OldTags;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which records of version 1 count. Block 0 holds the table and the root, and block 1 the header and first chunk of /a. */
class OldRecordsTest {
    private final Forge forge = new Forge(TagFormat.WIDE);

    OldRecordsTest() {
        forge.version1 = true;
        forge.table(0, Map.of());
        forge.root(0, 1);
        forge.header(1, 3, Forge.file("a", 0));
        forge.data(1, 3, 1, 'a');
    }

    @ParameterizedTest
    @CsvSource({"false, b", "true, a"})
    void theNewestRecordIsIgnoredIfItIsTorn(boolean torn, String letters) throws FsException {
        int newest = forge.data(2, 3, 1, 'b');
        if (torn) {
            forge.ruinData(newest);
        }
        assertThat(forge.letters("/a")).isEqualTo(letters);
    }

    @Test
    void soIsATornTableAfterItButNothingOlder() throws FsException {
        forge.ruinData(forge.data(2, 3, 1, 'b'));
        forge.ruinData(forge.table(3, Map.of()));
        assertThat(forge.letters("/a")).isEqualTo("a");
        forge.ruinData(forge.data(4, 3, 2, 'c'));
        assertThat(forge.load().index.damage()).containsExactly("the table of bad blocks cannot be read");
    }

    @ParameterizedTest
    @CsvSource({"7, 4", "4, 7"})
    void ofEqualTwinsTheOneInTheOlderBlockCounts(int older, int younger) {
        forge.sequence = Integer.MAX_VALUE;
        assertThat(liveOf(twins(older, younger))).containsExactly(older);
    }

    @Test
    void aFollowedTwinBeatsAnOlderOne() {
        int[] twins = twins(4, 7);
        forge.data(7, 3, 3, 'c');
        assertThat(liveOf(twins)).containsExactly(7);
    }

    @Test
    void aWholeTwinBeatsAFollowedOne() {
        int[] twins = twins(4, 7);
        forge.data(4, 3, 3, 'c');
        forge.ruinData(twins[0]);
        assertThat(liveOf(twins)).containsExactly(7);
    }

    @Test
    void aTwinThatATornEraseSparedLosesSoThatItsBlockIsNotTakenForDamaged() throws FsException {
        forge.ruinTags(forge.data(4, 3, 2, 'x'));
        int[] twins = twins(4, 2);
        forge.data(1, 3, 3, 'c');
        assertThat(liveOf(twins)).containsExactly(2);
        forge.erase(4);
        assertThat(forge.letters("/a")).isEqualTo("abc");
    }

    @ParameterizedTest
    @CsvSource({"false, 1", "true, 0"})
    void aTwinThatEndsItsBlockIsWrittenAgainWhileTheOtherIsSpared(boolean followed, int copies) throws FsException {
        twins(4, 2);
        forge.data(followed ? 4 : 1, 3, 3, 'c');
        forge.ruinData(forge.data(followed ? 4 : 1, 3, 4, 'x'));
        forge.mount();
        assertThat(forge.copies).isEqualTo(copies);
        assertThat(forge.erases()).doesNotContain("erase 2");
        assertThat(forge.letters("/a")).isEqualTo("abc");
    }

    @Test
    void aTwinInABlockThatIsListedAsBadLosesThoughItIsTheBetterOne() throws FsException {
        int[] twins = twins(4, 7);
        forge.table(0, Map.of(4, WearTable.BAD));
        forge.data(4, 3, 3, 'x');
        forge.data(4, 3, 4, 'x');
        assertThat(liveOf(twins)).containsExactly(7);
        assertThat(forge.load().blocks.held.stream()).containsExactly(0);
        assertThat(forge.letters("/a")).isEqualTo("ab");
    }

    @Test
    void aTornTwinOfTheTableDoesNotHideTheBadBlocks() throws FsException {
        int[] twins = twins(4, 7);
        forge.ruinData(forge.table(2, Map.of(4, WearTable.BAD)));
        forge.serial--;
        forge.table(3, Map.of(4, WearTable.BAD));
        assertThat(liveOf(twins)).containsExactly(7);
        assertThat(forge.letters("/a")).isEqualTo("ab");
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "3, 1"})
    void aMarkSaysHowManyChunksAreInUse(int used, int problems) {
        forge.put(2, Tags.MARK, Header.NO_OBJECT, used, 0, new byte[512]);
        assertThat(forge.load().index.damage()).hasSize(problems);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 1"})
    void aGapIsDamageOnlyInABlockWithLiveRecords(int chunkId, int problems) {
        forge.ruinTags(forge.data(2, 3, 1, 'x'));
        forge.data(2, 3, chunkId, 'x');
        forge.data(1, 3, 1, 'b');
        assertThat(forge.load().index.damage()).hasSize(problems);
    }

    @ParameterizedTest
    @CsvSource({
        "WIDE, 20 09000000 25 09, 9",
        "WIDE, 20 09000000 24 09, ",
        "WIDE, 20 09000000 25 08, ",
        "WIDE, 21 09000000 24 09, ",
        "COMPACT, 28 39 a9, 57",
        "COMPACT, 28 39 b9, ",
        "COMPACT, 28 39 a8, ",
        "COMPACT, 29 39 99, "
    })
    void theStampOfAnErasedBlockGivesItsCountOnlyIfItsChecksHold(TagFormat format, String stamp, Integer count) {
        forge.storeTags(40, HexFormat.of().parseHex(stamp.replace(" ", "")));
        Layout layout = new Layout(forge.geometry(), format, 1, false);
        Tags tags = new ChunkDevice(forge, layout, OldTags::decode).readTags(40);
        assertThat(tags == null ? null : tags.eraseCount()).isEqualTo(count);
    }

    /** Two copies of the second chunk of /a, with one serial. */
    private int[] twins(int firstBlock, int secondBlock) {
        int first = forge.data(firstBlock, 3, 2, 'b');
        forge.serial--;
        return new int[] {first, forge.data(secondBlock, 3, 2, 'b')};
    }

    private List<Integer> liveOf(int[] twins) {
        return IntStream.of(twins)
                .filter(forge.load().blocks::isLive)
                .mapToObj(forge.layout::blockOf)
                .toList();
    }
}
