package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
import org.junit.jupiter.params.provider.CsvSource;

/** Real trees through logfs and yaffs2. */
class RoundTripTest {
    private static final Geometry CHIP = Geometry.parse("nand:2048+64x16x32");

    @TempDir
    Path sandbox;

    private Path tree;
    private Path image;

    @BeforeEach
    void prepare() throws IOException {
        tree = Files.createDirectory(sandbox.resolve("tree"));
        image = sandbox.resolve("a.img");
    }

    @ParameterizedTest
    @CsvSource({"nand:2048+64x16x64, 1", "nand:512+64x32x128, 1", "nand:2048+64x32x32, 4"})
    void aTreeComesBackAsItWas(String chip, String chunkPages) throws IOException {
        plantEveryKind();
        var target = Targets.named("logfs").configure(Map.of("chunk-pages", chunkPages));
        Images.create(image, tree, target, Geometry.parse(chip), path -> {});
        byte[] before = Files.readAllBytes(image);
        Path out = sandbox.resolve("out");

        try (Image opened = Images.open(image)) {
            assertThat(opened.geometry()).hasToString(chip);
            assertThat(opened.fsck()).isEmpty();
            assertThat(opened.extract(out, path -> {})).isEmpty();
            assertThat(opened.entries().get(0).stat().uid())
                    .isEqualTo(HostFiles.stat(tree).uid());
        }

        assertThat(describe(out)).isEqualTo(describe(tree));
        assertThat(Files.isSameFile(out.resolve("hard"), out.resolve("d/size-2049")))
                .isTrue();
        assertThat(Files.readAllBytes(image)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"nand:2048+64x64x64, 0, little", "nand:4096+224x64x32, 2, big"})
    void aTreeComesBackFromYaffs2(String chip, String offset, String order) throws IOException {
        Map<String, String> settings = Map.of("tag-offset", offset, "byte-order", order, "tag-ecc", "on");
        plantEveryKind();
        Images.create(image, tree, Images.format("yaffs2").configure(settings), Geometry.parse(chip), path -> {});

        try (Image opened = Images.open(image)) {
            assertThat(opened.geometry()).hasToString(chip);
            assertThat(opened.settings()).isEqualTo(settings);
            opened.extract(sandbox.resolve("out"), path -> {});
        }

        assertThat(describe(sandbox.resolve("out"))).isEqualTo(describe(tree));
    }

    @ParameterizedTest
    @CsvSource({"nand:2048+64x64x64, 0", "nand:4096+128x64x32, 2"})
    void unyaffsExtractsOurYaffs2Image(String chip, String offset) throws Exception {
        assumeTrue(
                new ProcessBuilder("sh", "-c", "command -v unyaffs").start().waitFor() == 0,
                "unyaffs is not installed");
        plantEveryKind();
        var format = Images.format("yaffs2").configure(Map.of("tag-offset", offset));
        Images.create(image, tree, format, Geometry.parse(chip), path -> {});
        Path out = sandbox.resolve("out");

        Process unyaffs = new ProcessBuilder("unyaffs", image.toString(), out.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(unyaffs.getInputStream().readAllBytes(), UTF_8);

        assertThat(unyaffs.waitFor()).as(said).isZero();
        // unyaffs leaves the time of the root alone.
        HostFiles.setTime(out, FileType.DIRECTORY, HostFiles.stat(tree).mtime());
        assertThat(describe(out)).isEqualTo(describe(tree));
        for (Path file : walk(tree)) {
            if (Files.isRegularFile(file)) {
                assertThat(Files.mismatch(file, out.resolve(tree.relativize(file))))
                        .isEqualTo(-1);
            }
        }
    }

    @Test
    void anImageInsideItsTreeIsLeftOutAndComesOutTheSame() throws IOException {
        Files.writeString(tree.resolve("a"), "text");
        image = tree.resolve("self.img");
        List<byte[]> images = new ArrayList<>();
        for (int round = 0; round < 2; round++) {
            HostFiles.setTime(tree, FileType.DIRECTORY, 5);
            assertThat(create(path -> {})).isEqualTo(1);
            images.add(Files.readAllBytes(image));
        }

        assertThat(images.get(1)).isEqualTo(images.get(0));
    }

    @Test
    void refusesATreeThatDoesNotFit() throws IOException {
        Files.write(tree.resolve("big"), new Fill.Random(1).bytes((int) CHIP.dataBytes()));

        assertRefused(BadInputException.class, "does not fit", path -> {});
    }

    @Test
    void refusesANameThatIsNotText() throws Exception {
        Process touch = new ProcessBuilder("sh", "-c", ": >\"$(printf 'caf\\351')\"")
                .directory(tree.toFile())
                .start();
        // Some systems refuse such a name themselves.
        assumeTrue(touch.waitFor() == 0);

        assertRefused(BadInputException.class, "its name is not valid", path -> {});
    }

    @Test
    void refusesALinkThatIsTooLong() throws IOException {
        Files.createSymbolicLink(tree.resolve("link"), Path.of("a/".repeat(1100) + "a"));

        assertRefused(BadInputException.class, "its target has 2201 bytes", path -> {});
    }

    @Test
    void refusesAFileThatChangesOrCannotBeRead() throws IOException {
        Path file = Files.writeString(tree.resolve("a"), "text");
        Path other = Files.createFile(sandbox.resolve("other"));

        assertRefused(
                BadInputException.class, "size changed", path -> other.toFile().renameTo(file.toFile()));
        assertRefused(IOException.class, file.toString(), path -> file.toFile().delete());
    }

    private void assertRefused(Class<? extends Exception> type, String cause, Consumer<String> progress)
            throws IOException {
        Files.writeString(image, "the old image");

        assertThatThrownBy(() -> create(progress)).isInstanceOf(type).hasMessageContaining(cause);
        assertThat(image).hasContent("the old image");
        assertThat(sandbox.toFile().list()).containsExactlyInAnyOrder("tree", "a.img");
    }

    private int create(Consumer<String> progress) throws IOException {
        return Images.create(image, tree, Targets.named("logfs"), CHIP, progress);
    }

    private void plantEveryKind() throws IOException {
        Path d = Files.createDirectories(tree.resolve("d/empty")).getParent();
        for (int size : new int[] {0, 1, 2048, 2049, (1 << 20) + 1}) {
            Files.write(d.resolve("size-" + size), new Fill.Random(size).bytes(size));
        }
        Files.write(tree.resolve("erased"), new Fill.Constant(0xFF).bytes(9000));
        Files.writeString(tree.resolve("-a \"b\"\n\\"), "odd name");
        try (RandomAccessFile holes = new RandomAccessFile(tree.resolve("holes").toFile(), "rw")) {
            holes.seek(3_000_000);
            holes.write(7);
            holes.setLength(5_000_000);
        }
        Files.createLink(tree.resolve("hard"), d.resolve("size-2049"));
        HostFiles.symlink("..", tree.resolve("up"));
        HostFiles.symlink("d//empty/", tree.resolve("slashes"));
        HostFiles.symlink("/no/such/file", tree.resolve("dangling"));
        HostFiles.mkfifo(tree.resolve("pipe"), 0620);
        HostFiles.setMode(tree.resolve("hard"), 0400);
        HostFiles.setMode(d.resolve("empty"), 01777);
        HostFiles.setMode(d, 0550);
        long time = 1_000_000_000;
        for (Path path : walk(tree)) {
            HostFiles.setTime(path, HostFiles.stat(path).type(), time++);
        }
    }

    private static List<String> describe(Path root) throws IOException {
        List<String> lines = new ArrayList<>();
        for (Path path : walk(root)) {
            Stat stat = HostFiles.stat(path);
            Object content = switch (stat.type()) {
                case FILE -> stat.size() + " " + Arrays.hashCode(Files.readAllBytes(path));
                case SYMLINK -> Files.readSymbolicLink(path);
                default -> "";
            };
            lines.add(String.format(
                    "%s %s %o %s %s %s",
                    root.relativize(path), stat.type(), stat.mode(), stat.links(), stat.mtime(), content));
        }
        return lines;
    }

    private static List<Path> walk(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.sorted().toList();
        }
    }
}
