package org.flashoracle.impl.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.impl.fat.Board.assertRefused;
import static org.flashoracle.impl.fat.Board.bytes;
import static org.flashoracle.impl.fat.Board.contents;
import static org.flashoracle.impl.fat.Board.put;
import static org.flashoracle.impl.fat.Board.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Stat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary use, limits and refusals. */
class FatFilesTest {
    private static final int BLOCK = 4096;

    private final FatTarget target = new FatTarget();
    private final Board board = new Board("tiny");

    @ParameterizedTest
    @ValueSource(strings = {"tiny", "small-page", "large-page", "k9k8g08", "nand:2048+64x16x32", "nand:256+16x4x8"})
    void aTreeSurvivesARemountOnEveryChip(String chip) throws FsException {
        Board other = new Board(chip);
        byte[] data = bytes(1, other.geometry().pageSize() * other.geometry().pagesPerBlock() + 77);
        FileSystem fs = other.formatted(target);
        fs.mkdir("/d");
        put(fs, "/a", data);
        other.now = 2000;
        fs.rename("/a", "/d/é");
        fs.setAttributes("/d/é", new Attributes(0600, 7, 8, null));
        fs.unmount();

        fs = other.mount(target);
        assertThat(fs.list("/")).containsExactly("d");
        assertThat(contents(fs, "/d/é")).isEqualTo(data);
        assertThat(fs.stat("/d/é")).isEqualTo(new Stat(FileType.FILE, 2, data.length, 1, 0600, 7, 8, 1000, 0));
        assertThat(fs.stat("/d").mtime()).isEqualTo(2000);
        assertThat(fs.fsck()).isEmpty();
    }

    @Test
    void truncatedBytesDoNotComeBack() throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", bytes(1, 2 * BLOCK));
        int handle = fs.open("/a");
        fs.truncate(handle, 512);
        fs.truncate(handle, 3 * BLOCK);

        assertThat(contents(board.mount(target), "/a")).isEqualTo(Arrays.copyOf(bytes(1, 512), 3 * BLOCK));
    }

    @Test
    void anAppendOfWholePagesCopiesNothingAndAnOverwriteCopiesItsBlock() throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", bytes(1, 512));
        write(fs, "/a", 512, bytes(2, 1024));
        assertThat(board.copies).isZero();

        write(fs, "/a", 600, bytes(3, 1));
        assertThat(board.copies).isEqualTo(2);
    }

    @Test
    void aFullVolumeOverwritesAndDeletes() throws FsException {
        board.chip.markFactoryBad(3, 0);
        board.chip.markFactoryBad(4, 0xFE);
        FileSystem fs = board.formatted(Board.target(2));
        int size = (int) fs.space();
        put(fs, "/a", bytes(1, size));
        assertThat(size)
                .isEqualTo(target.capabilities(board.geometry()).capacity().bytes());
        assertRefused(Errno.ENOSPC, () -> write(fs, "/a", size, bytes(2, 1)));

        write(fs, "/a", 0, bytes(3, size));
        assertThat(contents(fs, "/a")).isEqualTo(bytes(3, size));
        assertThat(target.status(board).moves()).isPositive();
        fs.unlink("/a");
        assertThat(fs.space()).isEqualTo(size);
    }

    @Test
    void aFullRegisterTableStillTakesTheLongestNames() throws FsException {
        FileSystem fs = board.formatted(target);
        for (int i = 0; i < 28; i++) {
            fs.create("/" + i);
        }
        assertRefused(Errno.ENOSPC, () -> fs.mkdir("/more"));

        for (int i = 0; i < 28; i++) {
            fs.rename("/" + i, "/%064d".formatted(i));
        }
        assertThat(board.mount(target).list("/")).hasSize(28).allMatch(name -> name.length() == 64);
    }

    @Test
    void aChangeTooLargeForTheLogIsOneConsolidation() throws FsException {
        Board large = new Board("nand:512+16x8x256");
        FileSystem fs = large.formatted(target);
        fs.create("/a");
        int handle = fs.open("/a");

        for (Board.Write write : large.record(() -> fs.truncate(handle, 120 * BLOCK))) {
            if (write.activity() == Host.Activity.COLLECTION) {
                assertThat(write.cut(Tear.PREFIX, 1).mount(target).stat("/a").size())
                        .isIn(0L, 120L * BLOCK);
            }
        }
        assertThat(target.status(large).erases()).isEqualTo(2);
        assertThat(contents(large.mount(target), "/a")).isEqualTo(new byte[120 * BLOCK]);
    }

    @Test
    void anUnlinkedFileLivesUntilItsLastCloseOrTheNextMount() throws FsException {
        FileSystem fs = board.formatted(target);
        long empty = fs.space();
        put(fs, "/a", bytes(1, 10));
        int handle = fs.open("/a");
        fs.unlink("/a");

        assertThat(fs.read(handle, 0, new byte[20], 0, 20)).isEqualTo(10);
        assertThat(fs.space()).isEqualTo(empty - BLOCK);
        assertThat(new Board(board.chip.snapshot()).mount(target).space()).isEqualTo(empty);
        fs.close(handle);
        assertThat(fs.space()).isEqualTo(empty);
    }

    @Test
    void whatItLacksIsRefusedAndWritesNothing() throws FsException {
        FileSystem fs = board.formatted(target);
        fs.create("/a");

        assertThat(board.record(() -> {
                    assertRefused(Errno.ENOTSUP, () -> fs.link("/a", "/b"));
                    assertRefused(Errno.ENOTSUP, () -> fs.symlink("a", "/b"));
                    assertRefused(Errno.ENOTSUP, () -> fs.mknod("/b", FileType.FIFO, 0));
                    assertRefused(Errno.ENAMETOOLONG, () -> fs.create("/" + "é".repeat(33)));
                    assertRefused(Errno.EFBIG, () -> write(fs, "/a", Long.MAX_VALUE, new byte[1]));
                    for (String path : List.of("b", "/..", "/b\0", "/\ud800")) {
                        assertRefused(Errno.EINVAL, () -> fs.create(path));
                    }
                }))
                .isEmpty();
    }

    @Test
    void aReadOnlyMountWritesNothingEvenInsideAConsolidation() throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", bytes(1, 10));

        for (Board.Write write : board.record(fs::sync)) {
            Board cut = write.cut(Tear.BITS, 1);
            assertThat(cut.record(() -> {
                        FileSystem readOnly = target.mountReadOnly(cut);
                        assertThat(contents(readOnly, "/a")).isEqualTo(bytes(1, 10));
                        assertRefused(Errno.EROFS, () -> readOnly.unlink("/a"));
                        assertRefused(Errno.EROFS, () -> write(readOnly, "/a", 0, new byte[1]));
                        readOnly.unmount();
                    }))
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "nor:256x16x256, needs NAND",
        "nand:2048+32x64x64, a spare of 33 bytes",
        "nand:512+16x32x7, at least 8 blocks",
        "nand:512+16x2x64, at least 4 pages",
        "nand:2048+64x32x65521, at most 65520 blocks",
        "nand:512+16x32x8192, which is 12288 bytes"
    })
    void aChipThatItCannotUseIsRefusedWithTheLimit(String chip, String limit) {
        assertThatThrownBy(() -> target.capabilities(Geometry.parse(chip)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(limit);
    }

    @ParameterizedTest
    @CsvSource({"policy, greedy, no setting 'policy'", "moves, 51, from 0 to 50", "relocate-after, x, not 'x'"})
    void aBadSettingIsRefused(String key, String value, String cause) {
        assertThatThrownBy(() -> target.configure(Map.of(key, value)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void refusesCallsThatNoTraceCanSpell() throws FsException {
        FileSystem fs = board.formatted(target);
        fs.create("/a");
        int handle = fs.open("/a");
        assertRefused(Errno.EINVAL, () -> fs.read(handle, -1, new byte[1], 0, 1));
        assertRefused(Errno.EINVAL, () -> fs.write(handle, 0, new byte[2], 1, 2));
        assertRefused(Errno.EBUSY, () -> fs.rename("/a", "/"));
        assertRefused(Errno.EFBIG, () -> fs.truncate(handle, 1L << 31));
        assertRefused(Errno.ENOSPC, () -> fs.truncate(handle, Integer.MAX_VALUE));
        assertThat(board.record(() -> {
                    fs.write(handle, 1 << 30, new byte[0], 0, 0);
                    fs.truncate(handle, 0);
                }))
                .isEmpty();
    }

    @Test
    void anUnmountFreesOrphansAndASyncWithNothingNewWritesNothing() throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", bytes(1, 10));
        fs.open("/a");
        fs.unlink("/a");
        assertThat(target.mountReadOnly(board).space()).isEqualTo(10 * BLOCK);
        fs.unmount();
        assertThat(board.record(() -> board.mount(target).sync())).isEmpty();
        assertThat(board.activity).isEqualTo(Host.Activity.FOREGROUND);
    }

    @Test
    void dataBlocksAreTakenInRotationAcrossMountsAndOnlyPagesInsideTheFileAreWritten() throws FsException {
        put(board.formatted(target), "/a", bytes(1, BLOCK + 1));
        List<Integer> taken = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            FileSystem fs = board.mount(target);
            List<Board.Write> writes = board.record(() -> write(fs, "/a", BLOCK, new byte[1]));
            assertThat(writes).map(Board.Write::page).startsWith(-1, 0).hasSize(3);
            taken.add(writes.get(0).block());
            fs.unmount();
        }
        assertThat(taken).containsExactly(5, 6, 7, 8);
    }

    @ParameterizedTest
    @CsvSource({"tiny, 80, 7, 2", "nand:512+15x8x100, 736, 28, 4", "nand:256+12x4x150, 564, 142, 5"})
    void whatItDeclaresFollowsFromTheChip(String chip, long pages, int perObject, int badBlocks) {
        Capabilities declared = target.capabilities(Geometry.parse(chip));
        assertThat(declared.capacity())
                .isEqualTo(new Capacity(Geometry.parse(chip).pageSize(), pages, perObject));
        assertThat(declared.badBlocks()).isEqualTo(badBlocks);
    }

    @Test
    void settingsTakeTheirLimitsAndACheckKeepsThoseThatWereChosen() {
        assertThat(Settings.parse(Map.of("relocate-after", "2", "moves", "50", "log-pages", "0")))
                .isEqualTo(new Settings(2, 50, 0));
        assertThat(target.settingsForChecking(Map.of("moves", "1"), board.geometry(), Faults.POWER))
                .containsEntry("moves", "1")
                .containsKeys("relocate-after", "log-pages");
        assertThat(target.name()).isEqualTo("fat");
    }

    @Test
    void aReadMayBeginInsideAPageAndEndInAnother() throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", bytes(1, 2000));
        byte[] read = new byte[1000];
        assertThat(fs.read(fs.open("/a"), 300, read, 0, 1000)).isEqualTo(1000);
        assertThat(read).isEqualTo(Arrays.copyOfRange(bytes(1, 2000), 300, 1300));
    }
}
