package org.flashoracle.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.flashoracle.spec.Stat;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Images that real YAFFS2 wrote, against what it reads from them. They are not in the repository. */
class Yaffs2SamplesTest {
    /** Tests run in their module's directory. */
    private static final Path SAMPLES =
            Path.of(Objects.requireNonNullElse(System.getenv("YAFFS2_SAMPLES"), "../../shared/yaffs2/images"));

    @ParameterizedTest
    @ValueSource(strings = {"mkyaffs2image", "clean", "unclean"})
    void extractsExactlyToItsManifest(String name, @TempDir Path out) throws Exception {
        Path sample = SAMPLES.resolve(name + ".img.gz");
        assumeTrue(Files.exists(sample), "no sample at " + sample + "; YAFFS2_SAMPLES names their directory");

        try (Image image = Images.open(sample)) {
            assertThat(image.geometry().toString()).startsWith("nand:2048+64x64x");
            assertThat(image.fsck()).isEmpty();
            assertThat(image.notices()).isEmpty();
            assertThat(image.extract(out, path -> {})).isEmpty();
        }

        List<String> found = new ArrayList<>();
        try (Stream<Path> files = Files.walk(out).skip(1)) {
            for (Path file : files.toList()) {
                found.add(line("/" + out.relativize(file), file));
            }
        }
        assertThat(found)
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(SAMPLES.resolve(name + ".manifest.tsv")));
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
