package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.impl.yaffs2.Nand.tree;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlocksTest {
    private static final Layout MARKED = Nand.layout(512, 32, 2, ByteOrder.BIG_ENDIAN, true);
    private static final int RAW = Nand.SMALL.rawPageSize();

    private final Nand nand = new Nand();

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 32, 64, 128})
    void fullBlocksShowTheirSize(int size) {
        Volume volume = new Nand(Nand.SMALL, size, 4)
                .fill(257, 2 * size)
                .file(257, 1, "a", 0)
                .mount();

        assertThat(volume.geometry()).isEqualTo(Geometry.nand(512, 32, size, 4));
        assertThat(volume.fsck()).isEmpty();
    }

    @Test
    void withoutEvidenceTheUsualSizeIsTaken() {
        Nand built = new Nand(Nand.SMALL, 16, 9)
                .block(0, 0x1000)
                .file(257, 1, "a", 0)
                .fill(257, 140);
        Nand young = new Nand(Nand.SMALL, 64, 2).block(1, 0x1001).file(257, 1, "a", 0);

        assertThat(built.mount().geometry()).isEqualTo(Geometry.nand(512, 32, 64, 3));
        assertThat(built.mount().fsck()).isEmpty();
        assertThat(young.mount().geometry()).isEqualTo(Geometry.nand(512, 32, 64, 2));
    }

    @Test
    void oneStrayPageDoesNotDecideTheSize() {
        Nand chip = new Nand(Nand.SMALL, 16, 4)
                .fill(257, 9)
                .tag(0, 0x2000)
                .fill(257, 38)
                .file(257, 1, "a", 0);
        Nand tied = new Nand().fill(257, 8).block(1, 0x1001).fill(257, 8).fill(257, 16);

        assertThat(chip.mount().fsck()).containsExactly("page 8 has a sequence number that is not its block's");
        assertThat(tied.mount().geometry().pagesPerBlock()).isEqualTo(8);
    }

    @Test
    void oneFlippedBitIsMendedAndTwoLoseThePage() throws FsException {
        nand.file(257, 1, "a", 0).data(257, 1, "x").data(257, 1, "y").directory(1, 0, "");

        assertOutcome(nand.flip(2, 4, 0x10).mount(), "/a=y", List.of(), List.of());
        assertOutcome(nand.flip(2, 5, 0x10).mount(), "/a=x", List.of("page 2 has unreadable tags"), List.of());
    }

    @Test
    void anUnreadableFirstPageDoesNotLoseItsBlock() throws FsException {
        nand.data(257, 1, "x").tear().file(257, 1, "a", 0);

        assertOutcome(nand.mount(), "/a=", List.of("page 0 has unreadable tags"), List.of());
    }

    @Test
    void aTornLastPageIsNoDamageExceptInABuiltImage() throws FsException {
        nand.block(1, 0x1001).file(257, 1, "a", 0).data(257, 1, "x").tear();
        nand.block(2, 0x1002).data(257, 1, "y").tear();
        nand.block(3, 0x1003).directory(1, 0, "");
        Nand built = new Nand()
                .block(0, 0x1000)
                .file(257, 1, "a", 0)
                .file(258, 1, "b", 0)
                .tear();

        String torn = " has unreadable tags; it is the last in its block, as after a power cut";
        assertOutcome(nand.mount(), "/a=", List.of(), List.of("page 9" + torn, "page 16" + torn));
        assertOutcome(built.mount(), "/a=", List.of("page 1 has unreadable tags"), List.of());
    }

    @Test
    void aPageOfAnotherSequenceOrAGapIsDamage() throws FsException {
        nand.file(257, 1, "a", 0).data(257, 1, "x").tag(0, 0x1002).skip().directory(1, 0, "");

        assertOutcome(
                nand.mount(),
                "/a=",
                List.of(
                        "page 1 has a sequence number that is not its block's",
                        "page 2 has no tags, though later pages of its block do"),
                List.of());
    }

    @Test
    void oneWipedPageIsNotTheEndOfABuiltBlock() {
        nand.block(0, 0x1000).file(257, 1, "a", 0).fill(257, 6).skip().directory(1, 0, "");

        assertThat(nand.mount().fsck()).containsExactly("page 7 has no tags, though later pages of its block do");
    }

    @Test
    void aBlockMayBeHalfErasedUnlessItIsBuilt() throws FsException {
        nand.block(0, 0x1002).directory(1, 0, "").block(1, 0x1001).skip().skip().file(257, 1, "a", 0);
        Nand built = new Nand().block(0, 0x1000).skip().file(257, 1, "a", 0);

        assertOutcome(nand.mount(), "/a=", List.of(), List.of("block 1 is partly erased, as after a power cut"));
        assertOutcome(
                built.mount(), "/a=", List.of("page 0 has no tags, though later pages of its block do"), List.of());
    }

    @Test
    void checkpointsAndBadBlocksArePassedOver() throws FsException {
        nand.file(257, 1, "a", 0).block(1, 0x21).data(300, 1, "c").tear().data(300, 2, "c");
        nand.block(2, 0xFFFF0000).program(0, 1, 0).program(0, 1, 0);
        Arrays.fill(nand.bytes, 24 * RAW, 32 * RAW, (byte) 0);
        nand.flip(32, 0, 0xFF).flip(33, 0, 0xFF);

        assertOutcome(nand.mount(), "/a=", List.of(), List.of());
    }

    @Test
    void aMarkBeforeTheTagsVoidsTheBlock() throws FsException {
        Nand chip = new Nand(MARKED, 8, 4).file(257, 1, "a", 0).block(1, 0x1002).file(257, 1, "b", 0);

        assertOutcome(chip.mount(), "/b=", List.of(), List.of());
        assertOutcome(
                chip.flip(8, 0, 0x0F).mount(),
                "/a=",
                List.of(),
                List.of("block 1 is marked bad, so what it holds is left out"));
    }

    @Test
    void aDriversCodeInTheFirstByteOfTheSpareIsNoMark() throws FsException {
        Nand chip = new Nand(MARKED, 8, 4).file(257, 1, "a", 0).fill(257, 3);
        for (int page = 0; page < 4; page++) {
            chip.flip(page, 0, 0x5A);
        }

        assertOutcome(chip.mount(), "/a=x1536", List.of(), List.of());
    }

    @Test
    void aSmallPageWithInbandTagsHasItsMarkInTheSixthByte() throws FsException {
        Nand chip = new Nand(Nand.layout(512, 16, Layout.INBAND, ByteOrder.LITTLE_ENDIAN, false), 8, 4);
        chip.file(257, 1, "a", 0)
                .flip(0, 0, 0x5A)
                .block(1, 0x1002)
                .file(257, 1, "b", 0)
                .flip(8, 5, 0xFF);

        assertOutcome(chip.mount(), "/a=", List.of(), List.of("block 1 is marked bad, so what it holds is left out"));
    }

    @Test
    void aHeaderWithoutTagsIsDamageUnlessACutExplainsIt() throws FsException {
        nand.file(257, 1, "a", 0).block(1, 0x1002).file(258, 1, "b", 0).fill(258, 1);
        Arrays.fill(nand.bytes, 8 * RAW + 512, 9 * RAW, (byte) 0xFF);
        Arrays.fill(nand.bytes, 9 * RAW + 512, 10 * RAW, (byte) 0xFF);
        assertOutcome(nand.mount(), "/a=", List.of("page 8 has a header but no tags"), List.of());

        Arrays.fill(nand.bytes, 9 * RAW, 10 * RAW, (byte) 0xFF);
        assertOutcome(nand.mount(), "/a=", List.of(), List.of("page 8 has a header but no tags, as after a power cut"));
    }

    @Test
    void twoVolumesInOneDumpDoNotPassForOne() {
        nand.file(257, 1, "a", 0).fill(257, 15).block(4, 0x1001).file(257, 1, "b", 0);
        Nand built = new Nand(Nand.SMALL, 64, 2).block(0, 0x1000).file(257, 1, "a", 0);
        built.block(1, 0x1000).file(257, 1, "b", 0);

        assertThat(nand.mount().fsck())
                .containsExactly("blocks 0 and 4 have the same sequence number, which one volume never gives twice");
        assertThat(built.mount().fsck()).singleElement().asString().contains("has a second header in page 0");
    }

    @Test
    void aDumpMayEndEarlyOnlyInItsNewestBlock() {
        nand.file(257, 1, "a", 0).fill(257, 10);

        assertThat(nand.mount(11 * RAW).fsck()).isEmpty();
        assertThat(nand.mount(16 * RAW).fsck()).isEmpty();
        assertThat(nand.mount(17 * RAW).fsck()).containsExactly("it is truncated: it ends inside a block of 8 pages");
        assertThat(nand.mount(17 * RAW + 5).fsck())
                .containsExactly("it is truncated or too long: it ends 5 bytes into a page of 544");
        assertThat(new Nand().mount(RAW).fsck()).isEmpty();
    }

    @Test
    void onlyTheFirstProblemsAreKept() {
        Nand chip = new Nand(Nand.SMALL, 64, 2).block(0, 0x1000).directory(1, 0, "");
        for (int page = 0; page < 102; page++) {
            chip.data(257, 1, "x").tear();
        }
        chip.directory(1, 0, "");

        assertThat(chip.mount().fsck()).hasSize(101).endsWith("page 100 has unreadable tags", "and 2 more");
    }

    private static void assertOutcome(Volume volume, String line, List<String> problems, List<String> notices)
            throws FsException {
        assertThat(tree(volume)).containsExactly(line);
        assertThat(volume.fsck()).isEqualTo(problems);
        assertThat(volume.notices()).isEqualTo(notices);
    }
}
