package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectorTest {
    private static final Layout LARGE = Nand.layout(2048, 64, 0, ByteOrder.LITTLE_ENDIAN, true);

    @ParameterizedTest
    @CsvSource({"512, 16", "512, 28", "512, 128", "1024, 33", "2048, 64", "4096, 218", "16384, 1280"})
    void findsEveryLayout(int pageSize, int spareSize) {
        for (int variant = 0; variant < 16; variant++) {
            ByteOrder order = (variant & 1) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            Layout layout = Nand.layout(pageSize, spareSize, variant & 2, order, (variant & 4) != 0);
            if (layout.spareNeeded() <= spareSize) {
                Nand nand = new Nand(layout, 4, 2).block(variant / 8, 0x1000 + variant / 8);
                nand.file(257, 1, "a", 0).fill(257, 1).directory(258, 1, "d");

                assertThat(find(nand.bytes)).isEqualTo(layout);
            }
        }
    }

    @Test
    void findsTagsInTheOtherOrderAtAnyOffsetOrInband() {
        for (int offset = Layout.INBAND; offset <= 48; offset = Math.max(0, offset + 1)) {
            for (int variant = 0; variant < 8; variant++) {
                boolean ecc = variant >= 4 && offset >= 0 && offset <= 36;
                Layout layout = new Layout(
                        2048, 64, offset, Landmark.ORDERS.get(variant % 2), Landmark.ORDERS.get(variant / 2 % 2), ecc);
                Nand nand = new Nand(layout, 4, 1)
                        .block(0, 0x1000)
                        .file(257, 1, "a", 0)
                        .fill(257, 2);

                assertThat(find(nand.bytes)).isEqualTo(layout);
            }
        }
    }

    @Test
    void aDriversCodeBeforeTheTagsIsNotTakenForThem() {
        Layout layout = Nand.layout(2048, 64, 8, ByteOrder.LITTLE_ENDIAN, false);
        Nand nand = new Nand(layout, 8, 1).block(0, 0x1000).file(257, 1, "a", 4).data(257, 1, "text");
        nand.page(0).putShort(2048 + 6, (short) 0x1234);
        nand.page(1).putShort(2048 + 6, (short) 0x5678);

        assertThat(find(nand.bytes)).isEqualTo(layout);
    }

    @Test
    void aDriverMayGoOnWithoutTheEccThatTheImageHad() {
        Nand nand = new Nand(LARGE, 64, 8).block(0, 0x1000).file(257, 1, "a", 0).fill(257, 400);
        nand.block(7, 0x1001).file(257, 1, "b", 0).file(257, 1, "c", 0);
        byte[] erased = new Fill.Constant(0xFF).bytes(TagEcc.BYTES);

        nand.page(7 * 64 + 1).put(2048 + 16, erased);
        assertThat(find(nand.bytes).tagEcc()).as("one page may be torn").isTrue();
        nand.page(7 * 64).put(2048 + 16, erased);
        assertThat(find(nand.bytes).tagEcc()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 16})
    void aCheckpointAloneIsAnEmptyVolume(int markerAt) throws FsException {
        Nand nand = checkpoint(markerAt, 0x1000);

        assertThat(find(nand.bytes)).isEqualTo(LARGE);
        assertThat(Nand.tree(nand.mount())).isEmpty();
        assertThat(nand.mount().fsck()).isEmpty();
    }

    @Test
    void aCheckpointDoesNotMakeAFullVolumePassForEmpty() {
        assertThat(checkpoint(16, 0x1001).mount().fsck())
                .containsExactly("its checkpoint is of a volume that was written to, but no block holds an object");

        Nand nand = checkpoint(16, 0x1000).block(0, 0x1001).directory(257, 1, "a");
        nand.page(0).put(2048, new byte[64]);
        assertRefused(nand.bytes, "found one little-endian YAFFS header");
    }

    @Test
    void saysWhereAnImageStartsThatIsBehindOtherBytes() {
        byte[] image = new Nand(LARGE, 8, 1)
                .file(257, 1, "a", 0)
                .fill(257, 3)
                .file(257, 1, "a", 0)
                .directory(1, 0, "")
                .bytes;
        byte[] firmware = new byte[100 + image.length];
        System.arraycopy(image, 0, firmware, 100, image.length);

        assertRefused(firmware, "3 little-endian YAFFS headers, from byte 100 on, at multiples of 2112 bytes");
    }

    @Test
    void theLengthDecidesWhereOnePageCannot() {
        Nand nand = new Nand(Nand.SMALL, 8, 35).directory(1, 0, "");

        assertThat(find(Arrays.copyOf(nand.bytes, 16 * 544))).isEqualTo(Nand.SMALL);
        // Pages of 560 bytes would divide this too, and more roundly, but the second page rules them out.
        assertThat(find(nand.directory(1, 0, "").bytes)).isEqualTo(Nand.SMALL);
        assertThat(find(Arrays.copyOf(nand.bytes, 544))).isEqualTo(Nand.SMALL);
        assertThat(find(Arrays.copyOf(nand.bytes, 528)).spareSize()).isEqualTo(16);
    }

    @Test
    void aFlippedBitInEveryPageHidesNothing() {
        Nand nand =
                new Nand().file(257, 1, "a", 0).fill(257, 1).flip(0, 1, 0x10).flip(1, 1, 0x10);

        assertThat(find(nand.bytes)).isEqualTo(Nand.SMALL);
    }

    @Test
    void eccCountsIfHalfOfThePagesHaveIt() {
        Nand nand = new Nand().file(257, 1, "a", 0).fill(257, 1).flip(1, 21, 0x33);
        assertThat(find(nand.bytes).tagEcc()).isTrue();

        assertThat(find(nand.fill(257, 1).flip(2, 21, 0x33).bytes).tagEcc()).isFalse();
    }

    @Test
    void zerosBehindTheTagsAreNoEcc() {
        Layout layout = Nand.layout(512, 32, 0, ByteOrder.LITTLE_ENDIAN, false);
        Nand nand = new Nand(layout, 8, 1).block(0, 0x1000).directory(257, 1, "a");
        nand.page(0).put(512 + 16, new byte[16]);

        assertThat(find(nand.bytes)).isEqualTo(layout);
    }

    @Test
    void looksPastErasedBadAndCheckpointBlocks() {
        Nand nand = new Nand(Nand.SMALL, 8, 200).block(197, 0x21).fill(0x20, 8);
        Arrays.fill(nand.bytes, 198 * 8 * 544, 199 * 8 * 544, (byte) 0);

        assertThat(find(nand.block(199, 0x1001).directory(1, 0, "").bytes)).isEqualTo(Nand.SMALL);
    }

    @Test
    void amongForeignPagesItTakesFourInARow() {
        Nand nand = new Nand()
                .block(4, 0x1001)
                .directory(1, 0, "")
                .fill(257, 2)
                .skip()
                .fill(257, 3);
        System.arraycopy(new Fill.Random(1).bytes(6 * 544), 0, nand.bytes, 0, 6 * 544);
        assertRefused(nand.bytes, "no run of pages");

        assertThat(find(nand.fill(257, 1).bytes)).isEqualTo(Nand.SMALL);
    }

    @Test
    void anImageThatIsStoredInAnotherDoesNotMislead() {
        Nand inner = new Nand(Nand.layout(512, 16, 0, ByteOrder.BIG_ENDIAN, false), 8, 1).directory(1, 0, "");
        inner.fill(257, 2);
        Nand outer = new Nand(LARGE, 8, 1).fill(257, 3);
        outer.page(0).put(0, inner.bytes, 0, 2048);

        assertThat(find(outer.file(257, 1, "inner", 0).bytes)).isEqualTo(LARGE);
    }

    @Test
    void saysWhatItSawOfHeadersThatHaveNoTags() {
        Nand nand = new Nand().directory(257, 1, "a").directory(258, 1, "b");
        byte[] spareless = new byte[1024];
        nand.page(0).get(0, spareless, 0, 512);
        nand.page(1).get(0, spareless, 512, 512);
        assertRefused(spareless, "at multiples of 512 bytes from each other, which leaves no spare bytes");
        assertRefused(Arrays.copyOf(spareless, 512), "found one little-endian YAFFS header, at byte 0, but");

        nand.page(0).put(512, new byte[32]);
        nand.page(1).put(512, new byte[32]);
        assertRefused(
                nand.bytes,
                "2 little-endian YAFFS headers, from byte 0 on, at multiples of 544 bytes from each other, but");
    }

    @Test
    void findsNothingInOtherBytes() {
        for (Fill fill : List.of(new Fill.Random(1), new Fill.Constant(0), new Fill.Constant(0xFF))) {
            assertThat(Detector.find(Nand.dump(fill.bytes(20_000)))).isEmpty();
        }
        for (int spoiled : new int[] {0, 9, 266}) {
            byte[] bytes = new Nand().directory(1, 0, "").bytes;
            bytes[spoiled] = 0;
            assertThat(Detector.find(Nand.dump(bytes))).isEmpty();
        }
    }

    private static Nand checkpoint(int markerAt, int newestSequence) {
        return new Nand(LARGE, 8, 4)
                .block(1, 0x21)
                .fill(2, 1)
                .set(markerAt, 16)
                .set(markerAt + 4, 0x5941FF53)
                .set(markerAt + 48, newestSequence)
                .data(2, 2, 'x');
    }

    private static Layout find(byte[] bytes) {
        return Detector.find(Nand.dump(bytes)).orElseThrow();
    }

    private static void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> find(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
