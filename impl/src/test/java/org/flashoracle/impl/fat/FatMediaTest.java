package org.flashoracle.impl.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.impl.fat.Board.assertRefused;
import static org.flashoracle.impl.fat.Board.bytes;
import static org.flashoracle.impl.fat.Board.consolidate;
import static org.flashoracle.impl.fat.Board.contents;
import static org.flashoracle.impl.fat.Board.put;
import static org.flashoracle.impl.fat.Board.write;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks that fail and bits that flip. */
class FatMediaTest {
    private static final byte[] DATA = bytes(1, 700);
    private static final int ONE_BIT = 0b1;
    private static final int TWO_BITS = 0b11;
    private static final int THREE_BITS = 0b111;

    /** On a new volume the tables take blocks 1 and 2. */
    private static final int TABLE = 1;

    private static final int FIRST_DATA = 3;

    private final FatTarget target = new FatTarget();
    private final Board board = new Board("tiny");

    @ParameterizedTest
    @CsvSource({"1, false", "1, true", "2, false", "2, true", "3, false", "3, true"})
    void aFailedTableTransferOrDataBlockIsRetiredForGood(int block, boolean silently) throws FsException {
        FileSystem fs = board.formatted(target);
        board.failing.set(block);
        board.failsSilently = silently;

        put(fs, "/a", DATA);
        consolidate(fs);
        fs.unmount();

        assertThat(contents(board.mount(target), "/a")).isEqualTo(DATA);
        assertThat(target.status(board).badBlocks()).isEqualTo(1);
        assertThat(target.status(board).moves()).isZero();
        board.failing.clear();
        assertThat(board.record(() -> put(board.formatted(target), "/b", bytes(2, 40_960))))
                .noneMatch(write -> write.block() == block);
    }

    @Test
    void aFailedTableBlockIsReplacedWhenTheAddressPagesAreGone() throws FsException {
        FatTarget restless = Board.target(2);
        FileSystem fs = board.formatted(restless);
        for (int i = 0; i < 50; i++) {
            consolidate(fs);
        }
        board.failing.set(restless.status(board).tableBlock());

        put(fs, "/a", DATA);

        assertThat(contents(board.mount(restless), "/a")).isEqualTo(DATA);
    }

    @Test
    void aWornOutVolumeTurnsReadOnlyAndKeepsItsData() throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", DATA);
        board.failing.set(0, board.geometry().blocks());

        assertRefused(Errno.ENOSPC, () -> write(fs, "/a", 0, new byte[1]));
        assertRefused(Errno.EROFS, () -> fs.unlink("/a"));
        assertThat(contents(fs, "/a")).isEqualTo(DATA);
        fs.unmount();
        assertThat(contents(board.mount(target), "/a")).isEqualTo(DATA);
    }

    @Test
    void oneFlipInEveryPageIsMended() throws FsException {
        put(board.formatted(target), "/a", DATA);
        for (int page = 0; page < board.geometry().pages(); page++) {
            board.flip(0, page, ONE_BIT);
        }

        FileSystem fs = board.mount(target);
        put(fs, "/b", DATA);

        assertThat(contents(fs, "/a")).isEqualTo(DATA);
        assertThat(board.mount(target).list("/")).containsExactly("a", "b");
        assertThat(fs.fsck()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {TWO_BITS, THREE_BITS})
    void aRottenDataPageIsAnErrorUntilItIsOverwritten(int mask) throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", DATA);
        board.flip(FIRST_DATA, 1, mask);

        assertRefused(Errno.EIO, () -> contents(fs, "/a"));
        assertRefused(Errno.EIO, () -> write(fs, "/a", 0, new byte[1]));
        assertThat(fs.fsck()).containsExactly("entry 1 ('a') is unreadable at byte 512: page 1 of block 3");

        write(fs, "/a", 512, Arrays.copyOfRange(DATA, 512, DATA.length));
        assertThat(contents(fs, "/a")).isEqualTo(DATA);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aRottenPageOfTheTablesOrTheLogIsNeverARollback(int page) throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", DATA);
        board.flip(TABLE, page, THREE_BITS);

        assertRefused(Errno.EIO, () -> board.mount(target));
        assertThat(fs.fsck()).containsExactly("the tables in block 1 are no longer readable");
    }

    @Test
    void staleTablesInAFailedBlockAreNotBelieved() throws FsException {
        FileSystem fs = board.formatted(target);
        board.failing.set(TABLE);
        put(fs, "/a", DATA);
        fs.unmount();
        int table = target.status(board).tableBlock();

        board.flip(0, 1, TWO_BITS);
        assertThat(contents(board.mount(target), "/a")).isEqualTo(DATA);

        board.flip(table, 0, TWO_BITS);
        assertRefused(Errno.EIO, () -> board.mount(target));
    }

    @Test
    void aVolumeOutlivesItsSystemRecord() throws FsException {
        put(board.formatted(target), "/a", DATA);
        board.flip(0, 0, TWO_BITS);

        FileSystem fs = board.mount(target);

        assertThat(contents(fs, "/a")).isEqualTo(DATA);
        assertThat(fs.fsck()).containsExactly("the system record is unreadable");
    }

    @ParameterizedTest
    @CsvSource({"false, 0xFF, false", "false, 0xFE, true", "true, 0xFE, false", "true, 0xFC, true"})
    void oneZeroBitIsAMarkOnlyInAPageThatWeDidNotSeal(boolean sealed, int mark, boolean bad) {
        Pages pages = new Pages(board);
        if (sealed) {
            pages.write(5, 0, Pages.Kind.DATA, DATA, 0);
        }
        board.chip.program(40, 512, new byte[] {(byte) mark}, 0, 1);
        assertThat(pages.isMarkedBad(5)).isEqualTo(bad);
        pages.write(6, 0, Pages.Kind.DATA, DATA, 0);
        assertThat(board.chip.contents(48)[512])
                .as("the mark of the next page written")
                .isEqualTo((byte) 0xFF);
    }

    @Test
    void aBlockThatWillNotEraseIsNeverProgrammed() {
        Pages pages = new Pages(board);
        board.failing.set(5);
        assertThat(pages.erase(5)).isFalse();
        assertThat(pages.failedBlocks()).containsExactly(5);
    }

    @Test
    void blocksTakenForAWriteThatFailsAreFreeAgain() throws FsException {
        FileSystem fs = board.formatted(target);
        fs.create("/a");
        int handle = fs.open("/a");
        board.failing.set(6, 16);
        assertRefused(Errno.ENOSPC, () -> fs.truncate(handle, 4 * 4096));
        fs.truncate(handle, 3 * 4096);
        assertThat(target.status(board).badBlocks()).isEqualTo(10);
    }

    @Test
    void withOneFreeBlockLeftTheTablesKeepTheGoodOneOfTheirTwo() throws FsException {
        for (int failed = 1; failed <= 2; failed++) {
            Board worn = new Board("tiny");
            IntStream.range(4, 16).forEach(block -> worn.chip.markFactoryBad(block, 0));
            FileSystem fs = worn.formatted(target);
            worn.failing.set(failed);
            consolidate(fs);
            assertThat(List.of(
                            target.status(worn).tableBlock(),
                            target.status(worn).transferBlock()))
                    .containsExactly(3, 3 - failed);
        }
    }

    @Test
    void aFormatNeedsTwoGoodBlocksAndABlockZeroThatLetsGoOfTheOldTables() throws FsException {
        board.formatted(target);
        board.failing.set(0);
        assertRefused(Errno.EIO, () -> target.format(board, board));
        assertThat(target.status(board).tableBlock()).isEqualTo(TABLE);
        Board worn = new Board("tiny");
        worn.failing.set(1, 16);
        assertRefused(Errno.EIO, () -> target.format(worn, worn));
    }

    @Test
    void aVolumeDoesWithoutABlockZeroThatFailedBeforeItsFormat() throws FsException {
        board.failing.set(0);
        put(board.formatted(target), "/a", DATA);
        assertThat(target.status(board).searched()).isTrue();
        assertThat(target.status(board).badBlocks()).isOne();
        assertThat(board.mount(target).fsck()).isEmpty();
    }

    @Test
    void tablesOlderThanTheLastAddressAreOutOfDate() throws FsException {
        FileSystem fs = board.formatted(target);
        new SystemArea(new Pages(board), new Layout(board.geometry())).record(new Address(new Home(1, 2), 2));
        assertThatThrownBy(() -> board.mount(target)).hasMessageContaining("out of date");
        fs.sync();
        assertThat(board.mount(target).fsck()).isEmpty();
    }
}
