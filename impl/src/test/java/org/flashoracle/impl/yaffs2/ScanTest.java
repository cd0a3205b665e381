package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.impl.yaffs2.Nand.tree;

import java.nio.ByteOrder;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScanTest {
    private final Nand nand = new Nand();

    @Test
    void aRootThatIsAFileDoesNotPassForAnEmptyVolume() {
        Nand chip = new Nand().file(1, 1, "a", 0).fill(1, 2);

        assertThat(chip.mount().fsck()).contains("page 0 has a damaged header of object 1");
    }

    @Test
    void aBuiltFileHasFullPagesButForItsLast() {
        Nand built = new Nand().block(0, 0x1000).file(257, 1, "a", 513);

        assertThat(built.data(257, 1, "x").data(257, 2, "x").mount().fsck())
                .singleElement()
                .asString()
                .endsWith("has a page with fewer bytes than its size calls for");
    }

    @Test
    void onlyExtendedAttributesMayFollowAHeader() {
        Nand chip = new Nand(Nand.layout(2048, 64, 0, ByteOrder.LITTLE_ENDIAN, true), 8, 1);
        chip.file(257, 1, "attribute", 0).set(512, 12).set(516, 0x61).set(520, 0x62);
        chip.file(258, 1, "removed attribute", 0).set(2036, 0).set(2040, 0).set(2044, 0);
        chip.file(259, 1, "flipped bit", 0).set(1024, ~1);
        chip.file(260, 1, "code of a sector", 0).set(1024, 0x12345678);

        assertThat(chip.mount().fsck()).containsExactly("page 3 has foreign bytes in the padding behind its header");
    }

    @ParameterizedTest
    @CsvSource({"512, 488, /b=x496 y", "2048, 504, /b=x2032 y"})
    void inbandTagsShortenEachChunk(int pageSize, int shadowsAt, String line) throws FsException {
        Nand chip = new Nand(Nand.layout(pageSize, 0, Layout.INBAND, ByteOrder.LITTLE_ENDIAN, false), 8, 1);
        chip.file(258, 1, "b", 0).fill(257, 1).data(257, 2, "y");
        chip.file(257, 1, "b", pageSize - 15).set(shadowsAt, 258);

        assertThat(tree(chip.mount())).containsExactly(line);
        assertThat(chip.mount().fsck()).isEmpty();
    }

    @Test
    void theNewestBlockAndItsLastPageWin() throws FsException {
        nand.block(5, 0x1001).file(257, 1, "old", 0).data(257, 1, 'a').data(257, 2, 'a');
        nand.block(1, 0x90000000).data(257, 2, 'c').data(257, 2, 'd').file(257, 1, "new", 1024);
        nand.block(3, 0x1002).data(257, 1, 'b').data(257, 2, 'b').file(257, 1, "middle", 1024);

        assertSound("/new=b512 d512");
    }

    @Test
    void ofTwoBlocksWithOneSequenceTheLaterWins() throws FsException {
        nand.block(0, 0x1000).file(257, 1, "a", 1).data(257, 1, "x");
        nand.block(1, 0x1000).data(257, 1, "y");

        assertSound("/a=y");
    }

    @Test
    void dataNewerThanTheHeaderExtendsTheFile() throws FsException {
        nand.data(257, 2, 'o').file(257, 1, "a", 3).data(257, 3, "bb").data(257, 1, "aaa");

        assertSound("/a=a3 _1021 b2");
    }

    @Test
    void theNewestHeaderCutsOffOlderData() throws FsException {
        nand.fill(257, 3).file(257, 1, "a", 513).data(257, 4, "z");
        nand.fill(258, 2).file(258, 1, "b", 5);

        assertSound("/a=x1024 _512 z", "/b=x5");
    }

    @ParameterizedTest
    @CsvSource({"0, 0, x1536", "-1, 0, x1536", "1, 0, x512 _1024", "0, 1, x512 _1024"})
    void aSupersededHeaderCutsOffOnlyIfItShrinks(int flag, int tagBit, String content) throws FsException {
        nand.fill(257, 3).file(257, 1, "a", 512).set(508, flag).tag(2, 0x80000001 | (tagBit << 30));
        nand.file(257, 1, "a", 1536);

        assertSound("/a=" + content);
    }

    @Test
    void theSmallestOfSeveralShrinksCounts() throws FsException {
        nand.fill(257, 3).file(257, 1, "a", 1024).set(508, 1);
        nand.file(257, 1, "a", 512).set(508, 1).file(257, 1, "a", 1536);

        assertSound("/a=x512 _1024");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4})
    void aRemovedObjectIsGoneAndLeavesNothingToItsHeir(int parent) throws FsException {
        nand.file(257, 1, "a", 512)
                .fill(257, 1)
                .file(257, parent, "removed", 512)
                .tag(3, 0);
        assertSound();

        nand.file(257, 1, "heir", 600);
        assertSound("/heir=_600");
    }

    @Test
    void aRenameThatWasCutHalfwayIsFinished() throws FsException {
        nand.file(257, 1, "victim", 1).data(257, 1, "v").file(258, 1, "new", 1).data(258, 1, "n");
        nand.file(258, 1, "victim", 1).set(504, 257);
        assertSound("/victim=n");

        nand.file(258, 1, "later", 1);
        assertSound("/later=n");

        nand.file(257, 1, "heir", 0);
        assertSound("/heir=", "/later=n");
    }

    @Test
    void theRootCannotBeShadowedOrRemoved() throws FsException {
        nand.directory(1, 4, "").file(257, 1, "a", 0).set(504, 1);

        assertSound("/a=");
    }

    @Test
    void bookkeepingIsNoFile() throws FsException {
        nand.data(0x10, 1, "summary")
                .data(0x20, 1, "checkpoint")
                .directory(3, 1, "u")
                .directory(4, 1, "d");

        assertSound();
    }

    @Test
    void aHugeFileTakesNoMemory() throws FsException {
        long size = (1L << 39) + 0x8000_0001L;
        nand.data(257, (int) (size / 512) + 1, "z").file(257, 1, "a", size);
        nand.file(258, 1, "b", 0x8000_0000L).set(496, -1);
        nand.file(259, 1, "c", Long.MIN_VALUE).data(259, 1, "x");
        Volume volume = nand.mount();

        assertThat(volume.stat("/a").size()).isEqualTo(size);
        assertThat(Nand.read(volume, "/a", size - 3, 10)).isEqualTo("\0\0z");
        assertThat(volume.stat("/b").size()).isEqualTo(0x8000_0000L);
        assertThat(volume.stat("/c").size()).isNegative();
    }

    @Test
    void aBuiltFileMustHaveAllItsData() throws FsException {
        nand.block(0, 0x1000)
                .file(257, 1, "a", 1025)
                .fill(257, 2)
                .file(258, 1, "b", 1024)
                .fill(258, 2);
        nand.directory(259, 1, "d").set(292, 7);
        assertThat(nand.mount().fsck()).containsExactly("object 257 ('a') has only 2 of its 3 pages of data");

        nand.block(1, 0x1001).file(260, 1, "a", 0).set(504, 257);
        assertSound("/a=", "/b=x1024", "/d/");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "1, 0, 6", "1, 0, 3", "1, 4, 2", "1, 292, 1", "4, 296, 259"})
    void aHeaderThatContradictsItsTagsIsSkipped(int type, int offset, int value) throws FsException {
        nand.file(258, 1, "old", 0);
        if (type == Nand.FILE) {
            nand.file(258, 1, "new", 0);
        } else {
            nand.hardLink(258, 1, "new", 257);
        }
        Volume volume = nand.set(offset, value).directory(1, 0, "").mount();

        assertThat(volume.fsck()).containsExactly("page 1 has a damaged header of object 258");
        assertThat(tree(volume)).containsExactly("/old=");
    }

    @Test
    void aPlainHeaderOfNoTypeIsSkipped() {
        nand.block(0, 0x1000).header(257, 6, 1, "a", 0);

        assertThat(nand.mount().fsck()).containsExactly("page 0 has a damaged header of object 257");
    }

    private void assertSound(String... lines) throws FsException {
        Volume volume = nand.mount();
        assertThat(tree(volume)).containsExactly(lines);
        assertThat(volume.fsck()).isEmpty();
        assertThat(volume.notices()).isEmpty();
    }
}
