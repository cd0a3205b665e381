package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Fill;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        Nand outer = new Nand(LARGE, 8, 1).data(257, 1, "").data(257, 2, "").data(257, 3, "");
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
        assertRefused(nand.bytes, "2 little-endian YAFFS headers, from byte 0 on, at multiples of 544 bytes from each other, but");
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

    private static Layout find(byte[] bytes) {
        return Detector.find(Nand.dump(bytes)).orElseThrow();
    }

    private static void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> find(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
