package org.flashoracle.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Stat;
import org.flashoracle.target.Targets;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real trees through fat. */
class FatImageTest {
    private static final List<Integer> SIZES = List.of(0, 1, 2048, 140_000);

    @TempDir
    Path sandbox;

    private Path tree;
    private Path image;

    @BeforeEach
    void plant() throws IOException {
        tree = sandbox.resolve("tree");
        image = sandbox.resolve("a.img");
        Files.createDirectories(tree.resolve("d/empty"));
        for (int size : SIZES) {
            Path file = Files.write(tree.resolve("d/" + size), new Fill.Random(size).bytes(size));
            HostFiles.setMode(file, 0640);
            HostFiles.setTime(file, FileType.FILE, size);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"nand:512+16x32x64", "nand:2048+64x16x32", "nand:2048+64x64x16"})
    void aTreeComesBackAsItWas(String chip) throws IOException {
        create(chip);
        Path out = sandbox.resolve("out");

        try (Image opened = Images.open(image)) {
            assertThat(opened.geometry()).hasToString(chip);
            assertThat(opened.fsck()).isEmpty();
            assertThat(opened.extract(out, path -> {})).isEmpty();
        }

        assertThat(out.resolve("d/empty")).isEmptyDirectory();
        for (int size : SIZES) {
            Path file = out.resolve("d/" + size);
            assertThat(file).hasSameBinaryContentAs(tree.resolve("d/" + size));
            assertThat(HostFiles.stat(file)).extracting(Stat::mode, Stat::mtime).containsExactly(0640, (long) size);
        }
    }

    @Test
    void damageToAnyPageIsReportedOrHarmless() throws IOException {
        Files.delete(tree.resolve("d/140000"));
        create("tiny");
        byte[] whole = Files.readAllBytes(image);
        List<?> entries;
        try (Image opened = Images.open(image)) {
            entries = opened.entries();
        }
        int reported = 0;

        for (int at = 100; at < whole.length; at += Geometry.parse("tiny").rawPageSize()) {
            byte[] damaged = whole.clone();
            damaged[at] ^= 0b111;
            try (Image opened = Images.open(Files.write(sandbox.resolve(at + ".img"), damaged))) {
                assertThat(opened.entries()).isEqualTo(entries);
                reported += opened.fsck().size();
            } catch (DamagedImageException e) {
                reported++;
            }
        }

        // The system record, one page of tables, and five of data.
        assertThat(reported).isEqualTo(7);
    }

    @Test
    void aLinkOrALongNameIsRefused() throws IOException {
        Path link = Files.createSymbolicLink(tree.resolve("link"), Path.of("d"));
        assertThatThrownBy(() -> create("tiny"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("link");

        Files.delete(link);
        Files.createFile(tree.resolve("n".repeat(65)));
        assertThatThrownBy(() -> create("tiny"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("65 bytes");
        assertThat(image).doesNotExist();
    }

    private void create(String chip) throws IOException {
        Images.create(image, tree, Targets.named("fat"), Geometry.parse(chip), path -> {});
    }
}
