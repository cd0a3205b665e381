package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flashoracle.spec.Fill;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What makes bytes look like tags, a header, a blank page or a bad-block mark. */
class SignsTest {
    private static final ByteOrder LITTLE = ByteOrder.LITTLE_ENDIAN;

    @ParameterizedTest
    @CsvSource({"0x00100005, true", "0x00300005, false", "0x30000005, true"})
    void tagsMayBeUsualWithOneFlippedBitInTheirId(int objectWord, boolean usual) {
        assertThat(Tags.mayBeUsual(ByteBuffer.allocate(16).putInt(0, 0x1001).putInt(4, objectWord)))
                .isEqualTo(usual);
        assertThat(Tags.isUsualId(objectWord)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, 1, true", "1, 16384, true", "0, 1, false", "1, 0, false", "1, 16385, false"})
    void aCheckpointHasAChunkAndAtMostAPageOfBytes(int chunk, int bytes, boolean checkpoint) {
        assertThat(new Tags(Tags.CHECKPOINT, 1, chunk, bytes).isCheckpoint()).isEqualTo(checkpoint);
    }

    @ParameterizedTest
    @CsvSource({"5, 2, 3, true", "5, -7, 1, true", "6, 2, 3, false", "5, 2, 1, false"})
    void dataFollowsTheChunkBeforeItOrItsHeader(int earlierId, int earlierChunk, int chunk, boolean follows) {
        assertThat(new Tags(0x1001, 5, chunk, 1).follow(new Tags(0x1001, earlierId, earlierChunk, 1)))
                .isEqualTo(follows);
    }

    @Test
    void tagsSuitAndConfirmOnlyTheirOwnHeader() {
        ByteBuffer page = new Nand().directory(300, 1, "d").page(0);
        Tags own = new Tags(0x1001, 3 << 28 | 300, 0x80000001, 0);
        Tags ofAFile = new Tags(0x1001, 1 << 28 | 300, 0x80000001, 0);
        assertThat(Stream.of(own, ofAFile).map(tags -> tags.suit(page))).containsExactly(true, false);
        assertThat(Stream.of(own, ofAFile, Tags.ofBuiltHeader(300), new Tags(0x1001, 300, 0, 0))
                        .map(tags -> tags.confirm(Header.decode(page))))
                .containsExactly(true, false, true, false);
    }

    @ParameterizedTest
    @CsvSource({"255, true", "256, false"})
    void theNameOfAHeaderEndsWithinItsField(int length, boolean header) {
        ByteBuffer page = new Nand().directory(300, 1, "n".repeat(255)).page(0).put(10 + 255, (byte) (length - 255));
        assertThat(Header.startsAt(page)).isEqualTo(header);
    }

    @ParameterizedTest
    @CsvSource({
        "1008, 0x0F, 0xFF, -1, false",
        "1008, 0x0F, 0xFE, -1, true",
        "600, 0, 0, 0, false",
        "600, 0, 0, 1024, false",
        "600, 0, 0, 1025, true"
    })
    void paddingIsBrokenByMoreThanFourFlipsUnlessAttributesFollowTheHeader(
            int at, int first, int second, int afterHeader, boolean broken) {
        ByteBuffer page = ByteBuffer.wrap(new Fill.Constant(0xFF).bytes(1024)).order(LITTLE);
        page.put(at, (byte) first).put(at + 8, (byte) second).putInt(512, afterHeader);
        assertThat(Header.hasBrokenPadding(page)).isEqualTo(broken);
    }

    @ParameterizedTest
    @CsvSource({"0xFF, true", "0xFE, false"})
    void aBlankPageMayHaveSixteenFlips(int last, boolean blank) {
        Nand nand = new Nand();
        nand.page(0).putShort(100, (short) 0).put(511, (byte) last);
        assertThat(new Pages(Nand.dump(nand.bytes), nand.layout).isBlank(0)).isEqualTo(blank);
    }

    @Test
    void erasedOrUniformBytesAreNoCodeUnlessTheyAreTheRightOne() {
        ByteBuffer tags =
                ByteBuffer.wrap(new Fill.Constant(0xFF).bytes(28)).order(LITTLE).putInt(0, 0x1001);
        assertThat(List.of(TagEcc.isErased(tags), TagEcc.isFiller(tags))).containsExactly(true, true);
        tags.putInt(24, 5);
        assertThat(List.of(TagEcc.isErased(tags), TagEcc.isFiller(tags))).containsExactly(false, false);
    }

    /** Of 200 pages with tags, so many have a byte where the mark would be, all at one place among the fewest pages of a block. */
    @ParameterizedTest
    @CsvSource({"0, 100, true", "1, 100, true", "-1, 100, true", "0, 101, false", "2, 2, true", "2, 3, false"})
    void aMarkCountsUnlessTheDriverSeemsToUseItsByte(int place, int set, boolean bad) {
        int block = Blocks.FEWEST_PAGES;
        Nand nand = new Nand(Nand.layout(512, 32, 2, LITTLE, true), block, 200).fill(300, 1);
        int first = Math.floorMod(place, block);
        IntStream.range(0, set).forEach(n -> nand.flip(n * block + first, 0, 1));
        BadMarks marks = new BadMarks(new Pages(Nand.dump(nand.bytes), nand.layout), page -> page % block == first);
        assertThat(marks.coverBlockAt(first)).isEqualTo(bad);
    }

    @Test
    void sightingsAtUnevenDistancesSaySo() {
        Sightings sightings = new Sightings();
        LongStream.of(7, 519, 1032)
                .forEach(at -> sightings.add(new Landmark(Nand.dump(new byte[0]), at, LITTLE, true)));
        assertThat(sightings.describe())
                .isEqualTo("3 little-endian YAFFS headers, from byte 7 on, at uneven distances");
        LongStream.range(3, 10_000)
                .forEach(at -> sightings.add(new Landmark(Nand.dump(new byte[0]), at, LITTLE, true)));
        assertThat(sightings.describe()).startsWith("at least 10000 ");
    }

    @ParameterizedTest
    @CsvSource({"0x53, true", "0x59, true", "0x41, false"})
    void aMarkerMayBeginWithEitherEndOfItsMagic(int first, boolean may) {
        assertThat(Checkpoint.mayBeMarker(Nand.dump(new byte[] {0, 0, 0, 0, (byte) first}), 0))
                .isEqualTo(may);
    }

    @Test
    void aLandmarkIsExplainedOnlyByALayoutThatPutsItsPageAndItsTagsThere() {
        Nand nand = new Nand().skip().directory(300, 1, "d");
        Landmark landmark = new Landmark(Nand.dump(Arrays.copyOf(nand.bytes, 544 + 512 + 16)), 544, LITTLE, true);
        assertThat(Stream.of(
                                nand.layout,
                                new Layout(512, 32, 0, ByteOrder.BIG_ENDIAN, LITTLE, false),
                                Nand.layout(512, 31, 0, LITTLE, false),
                                Nand.layout(512, 32, 1, LITTLE, false),
                                Nand.layout(512, 32, Layout.INBAND, LITTLE, false))
                        .map(landmark::isExplainedBy))
                .containsExactly(true, false, false, false, false);
        assertThat(landmark.layouts()).as("with its last page cut short").isEmpty();
    }

    @Test
    void aLandmarkNeedsTheEccOfItsTagsOnlyIfTheyHaveAFlip() {
        Nand nand = new Nand().directory(300, 1, "d").flip(0, 7, 0x10);
        assertThat(IntStream.of(512 + 28, 512 + 27)
                        .mapToObj(length -> new Landmark(Nand.dump(Arrays.copyOf(nand.bytes, length)), 0, LITTLE, true)
                                .isExplainedBy(nand.layout)))
                .containsExactly(true, false);
    }

    @Test
    void evidenceWeighsRunsConfirmationsAndThenSmallIds() {
        Evidence scattered =
                evidence(new Nand().data(300, 5, 'x').block(1, 0x1002).data(300, 9, 'x'));
        Evidence inOneBlock = evidence(new Nand().data(300, 5, 'x').data(300, 9, 'x'));
        Evidence withLargeIds = evidence(new Nand().data(900, 5, 'x').data(900, 6, 'x'));
        Evidence following = evidence(new Nand().data(300, 5, 'x').data(300, 6, 'x'));
        List<Evidence> ascending = List.of(scattered, inOneBlock, withLargeIds, following);
        assertThat(IntStream.range(1, 4).map(i -> Evidence.WEIGHT.compare(ascending.get(i), ascending.get(i - 1))))
                .allMatch(order -> order > 0);
        assertThat(ascending).map(Evidence::showsSpareSize).containsExactly(false, true, true, true);
        assertThat(ascending).map(Evidence::convinces).containsExactly(false, false, true, true);
    }

    @Test
    void evidenceReadsOnlyItsStretch() {
        Nand nand = new Nand().skip().skip().fill(300, 2);
        assertThat(IntStream.of(3, 4)
                        .mapToObj(
                                pages -> new Evidence(Nand.dump(nand.bytes), nand.layout, 0, 544L * pages).convinces()))
                .containsExactly(false, true);
    }

    @ParameterizedTest
    @CsvSource({"3, false", "4, true"})
    void amongForeignPagesFourInARowConvince(int pages, boolean convinces) {
        Nand nand = new Nand().fill(300, pages);
        IntStream.range(8, 20).forEach(page -> nand.page(page).put(0, new Fill.Random(page).bytes(544)));
        assertThat(evidence(nand).convinces()).isEqualTo(convinces);
    }

    private static Evidence evidence(Nand nand) {
        return new Evidence(Nand.dump(nand.bytes), nand.layout, 0, nand.bytes.length);
    }
}
