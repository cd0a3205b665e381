package org.flashoracle.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.flashoracle.spec.Stat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Images that real YAFFS2 wrote, against what it reads from them. They are not in the repository. */
class Yaffs2SamplesTest {
    /** Tests run in their module's directory. */
    private static final Path SAMPLES =
            Path.of(Objects.requireNonNullElse(System.getenv("YAFFS2_SAMPLES"), "../../shared/yaffs2/images"));

    @ParameterizedTest
    @ValueSource(strings = {"mkyaffs2image", "clean", "unclean"})
    void extractsExactlyToItsManifest(String name, @TempDir Path out) throws Exception {
        assertExtracts(sample(name), name, out);
    }

    @ParameterizedTest
    @CsvSource({"mkyaffs2image, 7", "clean, 48", "unclean, 30"})
    void readsTheSameWithItsTagsMovedAndSwapped(String name, int offset, @TempDir Path sandbox) throws Exception {
        ByteBuffer bytes;
        try (InputStream in = new GZIPInputStream(Files.newInputStream(sample(name)))) {
            bytes = ByteBuffer.wrap(in.readAllBytes());
        }
        for (int spare = 2048; spare < bytes.limit(); spare += 2112) {
            int[] words = new int[4];
            bytes.slice(spare, 16).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(words);
            Arrays.fill(bytes.array(), spare, spare + 64, (byte) 0xFF);
            bytes.slice(spare + offset, 16).asIntBuffer().put(words);
        }

        assertExtracts(Files.write(sandbox.resolve("moved"), bytes.array()), name, sandbox.resolve("out"));
    }

    @ParameterizedTest
    @CsvSource({"1024-32, dir-with-file, 2", "2048-64, links, 4", "4096-32, empty-file, 1"})
    void aConvertedImageHoldsTheTreeOfItsTwin(String page, String tree, int names, @TempDir Path out) throws Exception {
        try (Image big = Images.open(sample("../public/" + page + "-be-" + tree));
                Image little = Images.open(sample("../public/" + page + "-le-" + tree))) {
            assertThat(big.geometry().toString()).startsWith("nand:" + page.replace('-', '+') + "x");
            assertThat(big.settings()).containsEntry("byte-order", "big").containsEntry("tag-order", "little");
            assertThat(big.entries()).hasSize(1 + names).isEqualTo(little.entries());
            big.extract(out.resolve("big"), path -> {});
            little.extract(out.resolve("little"), path -> {});
        }

        assertThat(manifest(out.resolve("big"))).isEqualTo(manifest(out.resolve("little")));
    }

    @Test
    void aVolumeWithOnlyACheckpointIsEmpty() throws Exception {
        try (Image image = Images.open(sample("../public/empty-volume"))) {
            assertThat(image.geometry()).hasToString("nand:2048+64x64x512");
            assertThat(image.entries()).extracting(Image.Entry::path).containsExactly("/");
            assertThat(image.fsck()).isEmpty();
            assertThat(image.notices()).isEmpty();
        }
    }

    private static Path sample(String name) {
        Path sample = SAMPLES.resolve(name + ".img.gz");
        assumeTrue(Files.exists(sample), "no sample at " + sample + "; YAFFS2_SAMPLES names their directory");
        return sample;
    }

    private static void assertExtracts(Path sample, String name, Path out) throws Exception {
        try (Image image = Images.open(sample)) {
            assertThat(image.geometry().toString()).startsWith("nand:2048+64x64x");
            assertThat(image.fsck()).isEmpty();
            assertThat(image.notices()).isEmpty();
            assertThat(image.extract(out, path -> {})).isEmpty();
        }
        assertThat(manifest(out))
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(SAMPLES.resolve(name + ".manifest.tsv")));
    }

    private static List<String> manifest(Path out) throws Exception {
        List<String> found = new ArrayList<>();
        try (Stream<Path> files = Files.walk(out).skip(1)) {
            for (Path file : files.sorted().toList()) {
                found.add(line("/" + out.relativize(file), file));
            }
        }
        return found;
    }

    private static String line(String path, Path file) throws Exception {
        Stat stat = HostFiles.stat(file);
        return switch (stat.type()) {
            case DIRECTORY -> "d\t" + path + "\t0\t-";
            case SYMLINK -> "l\t" + path + "\t" + stat.size() + "\t" + Files.readSymbolicLink(file);
            default ->
                "f\t" + path + "\t" + stat.size() + "\t"
                        + HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
        };
    }
}
