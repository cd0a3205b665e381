package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.flashoracle.spec.Fill;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagsTest {
    private static final Tags TAGS = new Tags(0x1234, 0x102, 7, 300);

    /** The codes are worked out from the definition. */
    @ParameterizedTest
    @CsvSource({
        "001000000101000000000000ffff0000, 2500000000000000ffffffff",
        "001000000201000001000000e8000000, 0c0000000800000008000000",
        "00000000000000000000000000000080, 2a0000000f000000f0ffffff"
    })
    void sealsAsYaffsDoes(String tags, String code) {
        ByteBuffer bytes = ByteBuffer.wrap(HexFormat.of().parseHex(tags + "ff".repeat(12)));

        TagEcc.seal(bytes.order(ByteOrder.LITTLE_ENDIAN));

        assertThat(HexFormat.of().formatHex(bytes.array())).isEqualTo(tags + code);
    }

    @Test
    void mendsAnyOneBitAndNoticesAnyTwoInTheTags() {
        for (int first = 0; first < 28 * 8; first++) {
            assertThat(Tags.decode(flipped(first))).isEqualTo(TAGS);
        }
        for (int first = 0; first < 16 * 8; first++) {
            for (int second = 0; second < first; second++) {
                assertThat(TagEcc.correct(flipped(first, second))).isFalse();
            }
        }
        assertThat(Tags.decode(flipped(3, 16 * 8))).isEqualTo(Tags.UNREADABLE);
        assertThat(Tags.decode(flipped(3, 23 * 8))).isEqualTo(Tags.UNREADABLE);
        assertThat(Tags.decode(flipped(23 * 8, 27 * 8))).isEqualTo(Tags.UNREADABLE);
        // This looks like one flip in byte 16, which is no byte of the tags.
        assertThat(Tags.decode(flipped(3, 23 * 8 + 4, 27 * 8 + 4))).isEqualTo(Tags.UNREADABLE);
    }

    @Test
    void anErasedPageMayHaveOneFlippedBit() {
        ByteBuffer bytes = ByteBuffer.wrap(new Fill.Constant(0xFF).bytes(28));

        assertThat(Tags.decode(bytes.put(0, (byte) 0x7F))).isEqualTo(Tags.ERASED);
        assertThat(Tags.decode(bytes.put(0, (byte) 0x3F))).isEqualTo(Tags.UNREADABLE);
    }

    @ParameterizedTest
    @CsvSource({
        "1000, 101, 1, 200, true",
        "fff, 101, 1, 200, false",
        "effffeff, 101, 1, 1, true",
        "1000, 101, 1, 0, false",
        "efffff00, 101, 1, 1, false",
        "1000, 0, 1, 1, false",
        "1000, 101, 1, 201, false",
        "1000, 101, 1, ffffffff, false",
        "1000, 101, 0, ffff, true",
        "1000, 10000101, 0, 0, false",
        "1000, 10000101, 80000001, ffffff, true"
    })
    void knowsWhichArePossible(String sequence, String object, String chunk, String count, boolean possible) {
        assertThat(new Tags(hex(sequence), hex(object), hex(chunk), hex(count)).isPossible(512))
                .isEqualTo(possible);
    }

    private static int hex(String digits) {
        return Integer.parseUnsignedInt(digits, 16);
    }

    private static ByteBuffer flipped(int... bits) {
        ByteBuffer bytes = ByteBuffer.allocate(28);
        TAGS.encode(bytes);
        TagEcc.seal(bytes);
        for (int bit : bits) {
            bytes.array()[bit / 8] ^= (byte) (1 << (bit % 8));
        }
        return bytes;
    }
}
