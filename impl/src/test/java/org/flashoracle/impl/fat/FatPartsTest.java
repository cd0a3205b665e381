package org.flashoracle.impl.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code fat} takes from the traits of a part, and which parts it refuses. */
class FatPartsTest {
    @Test
    void theMarkOfThePartIsLeftAloneAndHonouredAndADumpIsStillRecognized() throws FsException, IOException {
        Board board = new Board("k9f1208,blocks=16");
        board.chip.markFactoryBad(3, 0);
        FatTarget target = new FatTarget();
        target.format(board, board);
        FileSystem fs = target.mount(board, board);
        Board.put(fs, "/a", Board.bytes(1, 70_000));
        fs.unmount();
        assertThat(Board.contents(target.mount(board, board), "/a")).isEqualTo(Board.bytes(1, 70_000));
        assertThat(IntStream.range(0, 512)
                        .filter(page -> board.chip.contents(page)[517] != (byte) 0xFF)
                        .map(page -> page / 32))
                .containsExactly(3);
        ByteArrayOutputStream dump = new ByteArrayOutputStream();
        IntStream.range(0, 512).forEach(page -> dump.writeBytes(board.chip.contents(page)));
        assertThat(target.recognize(new ByteArrayInputStream(dump.toByteArray()))
                        .map(chip -> chip.traits().markByte()))
                .contains(5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "nand:512+16x32x16,ecc=4; the trait ecc=4",
                "nand:512+16x32x16,ecc-word=128; the trait ecc-word=128",
                "nand:512+16x24x16; powers of two"
            })
    void aPartThatItCannotServeIsRefusedByName(String chip, String words) {
        assertThatThrownBy(() -> new FatTarget().capabilities(Geometry.parse(chip)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }
}
