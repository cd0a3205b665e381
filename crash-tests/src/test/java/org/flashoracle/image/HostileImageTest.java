package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.spec.FileType.DIRECTORY;
import static org.flashoracle.spec.FileType.FILE;
import static org.flashoracle.spec.FileType.SYMLINK;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flashoracle.image.FakeVolume.Node;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostileImageTest {
    private final FakeVolume volume = new FakeVolume();

    @TempDir
    Path sandbox;

    private Path out;
    private Path outside;

    @BeforeEach
    void prepare() throws IOException {
        out = sandbox.resolve("out");
        outside = Files.createDirectory(sandbox.resolve("outside"));
        volume.file("!first", "written before anything goes wrong");
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", ".", "", "a/b", "../outside/a", "a\0b", "\ud800"})
    void refusesAnImpossibleName(String name) throws IOException {
        volume.file(name, "x");

        assertRefused(DamagedImageException.class, "impossible name");
        assertThat(volume.image().fsck()).singleElement().asString().contains("impossible name");
    }

    @Test
    void refusesANameThatIsBothALinkAndADirectory() throws IOException {
        volume.root.put("a", volume.node(SYMLINK, outside.toString()));
        volume.root.put("a", volume.node(DIRECTORY, "")).put("b", volume.node(FILE, "x"));

        assertRefused(DamagedImageException.class, "'a' twice");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void refusesALoopOfDirectories(boolean withIds) throws IOException {
        if (!withIds) {
            volume.features.remove(Feature.HARD_LINKS);
        }
        volume.root.put("a", volume.root);
        volume.root.put("b", volume.root);

        assertRefused(DamagedImageException.class, "loop");
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, FakeVolume.MAX_FILE_SIZE + 1, Long.MAX_VALUE})
    void refusesAnImpossibleSize(long size) throws IOException {
        volume.file("a", "").size = size;

        assertRefused(DamagedImageException.class, "impossible size");
    }

    @Test
    void refusesHolesThatWouldTakeAgesToRead() throws IOException {
        volume.file("a", "").size = FakeVolume.MAX_FILE_SIZE;

        assertRefused(BadInputException.class, "64 GiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a\0b"})
    void refusesAnImpossibleLink(String target) throws IOException {
        volume.root.put("a", volume.node(SYMLINK, target));

        assertRefused(DamagedImageException.class, "impossible target");
    }

    @Test
    void refusesWhatTheFileSystemFindsDamaged() throws IOException {
        volume.problems.addAll(List.of("page 7 is lost", "page 8 is lost"));

        assertRefused(DamagedImageException.class, "page 7 is lost (and 1 more");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void takesEverythingBackWhenALateFileFails(boolean directoryExists) throws IOException {
        if (directoryExists) {
            Files.createDirectory(out);
        }
        Node locked = volume.root.put("locked", volume.node(DIRECTORY, ""));
        locked.mode = 0;
        locked.put("link", volume.node(SYMLINK, outside.toString()));
        Files.writeString(outside.resolve("mine"), "kept");
        Node last = volume.file("z", "x");

        last.unreadable = true;
        assertRefused(DamagedImageException.class, "/z cannot be read");
        last.unreadable = false;
        last.endsEarly = true;
        assertRefused(DamagedImageException.class, "/z ends before its size");
    }

    @Test
    void neverOverwritesNorFollowsALinkThatIsThere() throws IOException {
        Files.createSymbolicLink(Files.createDirectory(out).resolve("d"), outside);
        volume.root.put("d", volume.node(DIRECTORY, "")).put("a", volume.node(FILE, "x"));
        assertRefused(BadInputException.class, "never overwrites");

        Files.delete(outside);
        assertRefused(BadInputException.class, "never overwrites");
    }

    @Test
    void makesLinksThatPointOutsideWithoutTouchingWhatIsThere() throws IOException {
        Stat before = HostFiles.stat(outside);
        Node link = volume.root.put("a", volume.node(SYMLINK, "../outside"));
        link.names.add("child");
        volume.root.put("b", link);
        volume.root.put("c", volume.node(SYMLINK, "-t//../outside/"));

        volume.image().extract(out, path -> {});

        assertThat(Files.readSymbolicLink(out.resolve("b"))).hasToString("../outside");
        assertThat(Files.readSymbolicLink(out.resolve("c"))).hasToString("-t//../outside/");
        assertThat(HostFiles.stat(outside)).isEqualTo(before);
        assertThat(outside).isEmptyDirectory();
    }

    @Test
    void addsToADirectoryAndSaysWhatItSkipped() throws IOException {
        Files.writeString(Files.createDirectory(out).resolve("mine"), "kept");
        volume.root.mode = 0;
        volume.root.put("disk", volume.node(FileType.BLOCK_DEVICE, ""));
        Node program = volume.file("program", "x");
        program.mode = 04751;
        program.mtime = Long.MAX_VALUE;

        assertThat(volume.image().extract(out, path -> {}))
                .containsExactly(
                        "skipped the block device /disk", "skipped the set-user-id or set-group-id bit of /program");
        assertThat(out.toFile().list()).containsExactlyInAnyOrder("!first", "mine", "program");
        assertThat(HostFiles.stat(out.resolve("program")).mode()).isEqualTo(0751);
        assertThat(HostFiles.stat(out).mode()).isNotZero();
    }

    @Test
    void keepsHolesSparse() throws IOException {
        volume.file("a", "start").size = 200 << 20;

        volume.image().extract(out, path -> {});

        assertThat(out.resolve("a")).hasSize(200 << 20);
        Process du = new ProcessBuilder("du", "-k", out.resolve("a").toString()).start();
        String usage = new String(du.getInputStream().readAllBytes(), UTF_8);
        assertThat(Long.parseLong(usage.substring(0, usage.indexOf('\t')))).isLessThan(1024);
    }

    private void assertRefused(Class<? extends Exception> type, String cause) throws IOException {
        List<Path> before = everything();
        assertThatThrownBy(() -> volume.image().extract(out, path -> {}))
                .isInstanceOf(type)
                .hasMessageContaining(cause);
        assertThat(everything()).isEqualTo(before);
    }

    private List<Path> everything() throws IOException {
        try (Stream<Path> tree = Files.walk(sandbox)) {
            return tree.sorted().toList();
        }
    }
}
