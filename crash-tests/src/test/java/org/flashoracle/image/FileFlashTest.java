package org.flashoracle.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ReadOnlyBufferException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Defects;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileFlashTest {
    /** More pages than one mapped segment holds. */
    private static final Geometry CHIP = Geometry.parse("nor:4x4x20000");

    private final byte[] content = new Fill.Random(1).bytes((int) FileFlash.length(CHIP));

    @TempDir
    Path directory;

    private Path file;

    @BeforeEach
    void prepare() throws IOException {
        file = Files.write(directory.resolve("a.img"), content);
    }

    @Test
    void programmingOnlyClearsBitsAndErasingSetsOneBlock() throws IOException {
        FileFlash flash = FileFlash.writable(file, CHIP);
        flash.erase(17000);
        flash.program(68001, 1, new byte[] {0, 0x3C}, 1, 1);
        flash.program(68001, 1, new byte[] {0x0F}, 0, 1);
        flash.force();

        System.arraycopy(new Fill.Constant(0xFF).bytes(16), 0, content, 68000 * 4, 16);
        content[68001 * 4 + 1] = 0x0C;
        assertThat(file).hasBinaryContent(content);
    }

    @Test
    void aReadOnlyChipCannotBeChanged() throws IOException {
        FileFlash flash = FileFlash.readOnly(file, CHIP);

        assertThatThrownBy(() -> flash.erase(0)).isInstanceOf(ReadOnlyBufferException.class);
        assertThatThrownBy(() -> flash.read(0, 2, new byte[3], 0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void savingReplacesTheFileBehindALinkAndKeepsItsMode() throws IOException {
        Path old = Files.writeString(directory.resolve("old.img"), "old");
        HostFiles.setMode(old, 0640);
        Path link = Files.createSymbolicLink(directory.resolve("link"), old);

        Images.save(FileFlash.readOnly(file, CHIP), link);

        assertThat(old).hasBinaryContent(content);
        assertThat(HostFiles.stat(old).mode()).isEqualTo(0640);
        assertThat(link).isSymbolicLink();
        assertThat(directory.toFile().list()).hasSize(3);
    }

    @Test
    void savingDisturbsNoBitAndGzipsByTheName() throws IOException {
        Geometry geometry = Geometry.parse("nand:512+16x32x64");
        Path file = directory.resolve("chip.img.gz");

        Images.save(new Chip(geometry, new Defects(Faults.MEDIA, 1, 0, Defects.ENDURANCE)), file);

        try (InputStream dump = new GZIPInputStream(Files.newInputStream(file))) {
            assertThat(dump.readAllBytes()).hasSize(528 * 32 * 64).containsOnly(0xFF);
        }
    }

    @Test
    void savingReplacesOnlyARegularFile() throws IOException {
        FileFlash flash = FileFlash.readOnly(file, CHIP);
        HostFiles.mkfifo(directory.resolve("pipe"), 0600);

        assertThatThrownBy(() -> Images.save(flash, directory.resolve("pipe")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not a regular file");
        assertThatThrownBy(() -> Images.save(flash, directory.resolve("no/a.img")))
                .hasMessageEndingWith("no: no such directory");
    }
}
