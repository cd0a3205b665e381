package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Optional;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.ecc.Hamming;
import org.flashoracle.impl.logfs.format.Bytes;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.v1.OldTags;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.ReadStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a read or a write makes of the chip's own verdicts, and where the limits of a layout lie. */
class ChunkDeviceTest {
    private static final Tags TAGS = new Tags(8, Tags.DATA, 3, 1, 512, 1, 0, Bytes.crc(new byte[512], 0, 512), 0, 0);

    @ParameterizedTest
    @CsvSource({"CLEAN, true, false", "CORRECTED, true, true", "UNCORRECTABLE, false, false"})
    void onDieEccHasTheLastWordOnWhetherARecordIsWhole(ReadStatus status, boolean whole, boolean scrubbed) {
        Reporting flash = new Reporting(new Chip(Geometry.parse("tiny,on-die-ecc")), status);
        ChunkDevice device = deviceOn(flash);
        assertThat(device.write(TAGS, new byte[512], 0)).isEqualTo(whole);
        assertThat(device.isWhole(TAGS)).isEqualTo(whole);
        assertThat(device.flipped.get(1)).isEqualTo(scrubbed);
    }

    @Test
    void aWriteThatReadsBackExactlyIsReadOnce() {
        Chip chip = new Chip(Geometry.parse("tiny"));
        deviceOn(chip).write(TAGS, new byte[512], 0);
        assertThat(chip.counters().reads())
                .as("the chunk that comes into view, and the record")
                .isEqualTo(2);
        assertThat(chip.counters().nanos()).isLessThan(290_000);
    }

    @Test
    void whatAReadLeftInTheBuffersIsNotWritten() {
        Chip chip = new Chip(Geometry.parse("tiny,any-order"));
        chip.program(10, 570, new byte[6], 0, 6);
        deviceOn(chip).write(TAGS, new byte[512], 0);
        assertThat(Bytes.zeroBits(chip.contents(8), 570, 576)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"fe00, true", "fc00, false"})
    void erasedTagsMayShowEightZerosMoreThanMayFlip(String bytes, boolean blank) {
        Chip chip = new Chip(Geometry.parse("tiny"));
        chip.program(8, 530, HexFormat.of().parseHex(bytes), 0, 2);
        ChunkDevice device = deviceOn(chip);
        assertThat(device.readTags(8)).isNull();
        assertThat(device.wasBlank()).isEqualTo(blank);
    }

    @Test
    void theHammingCodeIsTakenIfItJustFits() {
        Chip chip = new Chip(Geometry.parse("k9k8g08u0a,blocks=8"));
        byte[] data = Disk.bytes(1, 2048);
        deviceOn(chip).write(TAGS, data, 0);
        byte[] code = new byte[3];
        Hamming.encode(data, 1792, 256, code, 0);
        assertThat(chip.contents(8)).endsWith(code);
    }

    @ParameterizedTest
    @CsvSource({
        "nand:512+64x4x16, WIDE, false",
        "nand:512+64x8x16, WIDE, true",
        "nand:512+64x32x16, WIDE, true",
        "nand:512+64x32x16, COMPACT, true",
        "nand:512+64x64x16, WIDE, false"
    })
    void aBlockHasASummaryIfItIsWorthOneAndTheListFits(String chip, TagFormat format, boolean allowed) {
        assertThat(new Layout(Geometry.parse(chip), format, 1, false).allowsSummaries())
                .isEqualTo(allowed);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "nand:2048+512x8x16,ecc=65,ecc-word=1024; 1; at most 64 bits",
                "nand:2048+512x8x16,ecc=64,ecc-word=1024; 1; ",
                "nand:256+64x8x16; 1; not 256",
                "nand:2048+64x128x16; 32; not 65536"
            })
    void aFlawIsNamed(String chip, int pagesPerChunk, String words) {
        Optional<String> flaw = new Layout(Geometry.parse(chip), TagFormat.WIDE, pagesPerChunk, false).flaw();
        assertThat(flaw.orElse("none")).contains(words == null ? "none" : words);
    }

    @ParameterizedTest
    @CsvSource({"nand:512+64x4x6, 1", "nand:512+64x8x6, 1", "nand:512+64x4x7, 2"})
    void aChipThatBorrowsFromItsReserveSurvivesOneBadBlockFewer(String chip, int badBlocks) {
        assertThat(new LogFsTarget().capabilities(Geometry.parse(chip)).badBlocks())
                .isEqualTo(badBlocks);
    }

    private static ChunkDevice deviceOn(Flash flash) {
        return new ChunkDevice(flash, new Layout(flash.geometry(), TagFormat.WIDE, 1, false), OldTags::decode);
    }

    /** A chip whose on-die ECC always has the same verdict. */
    private record Reporting(Chip chip, ReadStatus readStatus) implements Flash {
        @Override
        public Geometry geometry() {
            return chip.geometry();
        }

        @Override
        public void read(int page, int column, byte[] into, int offset, int length) {
            chip.read(page, column, into, offset, length);
        }

        @Override
        public boolean program(int page, int column, byte[] from, int offset, int length) {
            return chip.program(page, column, from, offset, length);
        }

        @Override
        public boolean erase(int block) {
            return chip.erase(block);
        }
    }
}
