package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.zip.GZIPOutputStream;
import org.flashoracle.impl.yaffs2.Yaffs2;
import org.flashoracle.impl.yaffs2.Yaffs2Writer;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Stat;
import org.flashoracle.spec.Target;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** YAFFS2 and gzip through the image library, with damaged and hostile files. */
class Yaffs2ImageTest {
    private static final Geometry CHIP = Geometry.parse("nand:2048+64x8x2");
    private static final int RAW = CHIP.rawPageSize();

    @TempDir
    Path sandbox;

    private Path tree;
    private Path image;
    private Path out;
    private Path outside;

    /** The pages are: d, d/a with two of data, h, s, and the root. */
    @BeforeEach
    void prepare() throws IOException {
        tree = Files.createDirectory(sandbox.resolve("tree"));
        outside = Files.createDirectory(sandbox.resolve("outside"));
        image = sandbox.resolve("a.img");
        out = sandbox.resolve("out");
        Path file = Files.write(Files.createDirectory(tree.resolve("d")).resolve("a"), new Fill.Random(1).bytes(3000));
        Files.createLink(tree.resolve("h"), file);
        Files.createSymbolicLink(tree.resolve("s"), outside);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yaffs2", "logfs"})
    void readsAGzippedImageAndNoticesABrokenStream(String format) throws IOException {
        byte[] packed = gzip(create(format, tree, Geometry.parse("tiny")));
        try (Image opened = open(packed)) {
            assertThat(opened.target().name()).isEqualTo(format);
            opened.extract(out, path -> {});
        }
        assertThat(out.resolve("h")).hasSameBinaryContentAs(tree.resolve("h"));

        assertUnreadable(Arrays.copyOf(packed, packed.length - 20), DamagedImageException.class, "stream is truncated");
        assertUnreadable(Arrays.copyOf(packed, 5), BadInputException.class, "stream is truncated");
        packed[packed.length - 6] ^= 1;
        assertUnreadable(packed, DamagedImageException.class, "stream is corrupt");
    }

    @Test
    void refusesGzipThatHoldsNoImageOrTooMuch() throws IOException {
        assertUnreadable(gzip(new byte[0]), BadInputException.class, "it is empty");
        assertUnreadable(gzip(new byte[2 << 20]), BadInputException.class, "or yaffs2");

        assertThatThrownBy(() -> Gzip.unpack(image, out, 1 << 20)).hasMessageContaining("limit of 1 MiB");
        assertThat(Files.size(out)).isLessThanOrEqualTo(1 << 20);
    }

    @Test
    void aDumpThatStartsWithAGzippedFileIsNoGzip() throws IOException {
        byte[] bytes = create("yaffs2", tree, CHIP);
        byte[] dump = bytes.clone();
        System.arraycopy(bytes, 2 * RAW, dump, 0, RAW);
        System.arraycopy(bytes, 0, dump, 2 * RAW, RAW);
        ByteBuffer.wrap(dump).put(gzip(new byte[9]));

        assertThat(open(dump).fsck()).isEmpty();
    }

    @Test
    void refusesADumpWithoutSpareBytes() throws IOException {
        byte[] bytes = create("yaffs2", tree, CHIP);
        ByteBuffer data = ByteBuffer.allocate((int) CHIP.dataBytes());
        for (int page = 0; page < CHIP.pages(); page++) {
            data.put(bytes, page * RAW, CHIP.pageSize());
        }

        assertUnreadable(data.array(), BadInputException.class, "no spare bytes");
        assertUnreadable(gzip(data.array()), BadInputException.class, "no spare bytes");
    }

    @ParameterizedTest
    @CsvSource({"yaffs2, logfs", "logfs, yaffs2"})
    void anImageThatHoldsAnotherIsTheOuterOne(String outer, String inner) throws IOException {
        byte[] stored = create(inner, tree, Geometry.parse("tiny"));
        Path holder = Files.createDirectory(sandbox.resolve("holder"));
        // Shifted through nine pages, the inner image's own pages line up with the dump at least once.
        for (int shift = 0; shift < 9; shift++) {
            Files.write(holder.resolve("a"), new Fill.Random(1).bytes(shift * 2048));
            Files.write(holder.resolve("b"), stored);

            try (Image opened = open(create(outer, holder, Geometry.parse("nand:2048+64x8x24")))) {
                assertThat(opened.target().name()).isEqualTo(outer);
            } catch (DamagedImageException e) {
                throw new AssertionError("at shift " + shift, e);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", "../outside/a", "s/a", "s"})
    void aHostileNameIsRefusedOrSalvagedInside(String name) throws IOException {
        byte[] bytes = create("yaffs2", tree, CHIP);
        ByteBuffer.wrap(bytes).put(10, name.getBytes(UTF_8));

        assertSalvaged(bytes, "lost+found/obj257/a");
    }

    @ParameterizedTest
    @CsvSource({"0, 257, lost+found/obj257/a", "1, 260, lost+found/obj258"})
    void aLoopOrAChildOfALinkIsRefusedOrSalvagedInside(int page, int parent, String path) throws IOException {
        byte[] bytes = create("yaffs2", tree, CHIP);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(page * RAW + 4, parent);

        assertSalvaged(bytes, path);
    }

    @ParameterizedTest
    @CsvSource({"16, too long", "17, limit of 4096 bytes"})
    void deepNestingLeavesNothingBehind(int depth, String cause) throws IOException {
        try (OutputStream file = Files.newOutputStream(image)) {
            Yaffs2Writer writer = new Yaffs2().writer(Geometry.parse("nand:512+32x8x64"), file);
            Stat directory = HostFiles.stat(tree);
            String path = "";
            for (int level = 0; level < depth; level++) {
                // The last level is climbed in small steps, to come close to the host's limit on paths.
                for (int step = 0; step < (level == 15 ? 128 : 1); step++) {
                    path += "/" + "n".repeat(level == 15 ? 1 : 255);
                    writer.add(path, directory, "", InputStream.nullInputStream());
                }
            }
            writer.finish(directory);
        }

        assertThatThrownBy(() -> Images.open(image).extract(out, path -> {})).hasMessageContaining(cause);
        assertThat(sandbox.toFile().list()).containsExactlyInAnyOrder("tree", "outside", "a.img");
    }

    @Test
    void anyMutantIsReadOrRefusedAndStaysInside() throws IOException {
        long seed = Long.getLong("flashoracle.seed", 1);
        SplittableRandom random = new SplittableRandom(seed);
        Target format = Images.format("yaffs2").configure(Map.of("tag-ecc", "off"));
        Images.create(image, tree, format, CHIP, path -> {});
        byte[] sound = Files.readAllBytes(image);
        Path parent = Files.createDirectory(out);
        Set<String> outcomes = new HashSet<>();
        for (int round = 0; round < 300; round++) {
            try (Image opened = open(mutate(sound, random))) {
                outcomes.add(opened.fsck().isEmpty() ? "clean" : "damaged");
                // Holes take time to copy, and a flipped bit can claim gigabytes of them.
                if (opened.entries().stream().allMatch(entry -> entry.stat().size() < 1 << 24)) {
                    opened.salvage(parent.resolve("copy" + round), path -> {});
                }
            } catch (DamagedImageException | BadInputException | InvalidPathException refused) {
                outcomes.add("refused");
            } catch (IOException | RuntimeException e) {
                throw new AssertionError("seed " + seed + ", round " + round, e);
            }
        }

        assertThat(outcomes).as("seed " + seed).contains("clean", "damaged");
        assertThat(parent.toFile().list()).allMatch(name -> name.startsWith("copy"));
        assertThat(sandbox.toFile().list()).containsExactlyInAnyOrder("tree", "outside", "a.img", "out");
        assertThat(outside).isEmptyDirectory();
    }

    /** Aims at the fields that steer a reader: type, parent, name, size, links, shadows, shrink, and the tags. */
    private static byte[] mutate(byte[] sound, SplittableRandom random) {
        int[] fields = {0, 4, 10, 292, 296, 300, 496, 504, 508, 2048, 2052, 2056, 2060};
        int[] values = {0, 1, 2, 3, 4, 5, 257, 258, 259, 260, -1, 0x2E2E, 0x2F2E2E, 0x1001, 0x7FFFFFFF, 0xC0000001};
        ByteBuffer bytes = ByteBuffer.wrap(sound.clone()).order(ByteOrder.LITTLE_ENDIAN);
        for (int changes = random.nextInt(1, 6); changes > 0; changes--) {
            int at = random.nextInt(7) * RAW + fields[random.nextInt(fields.length)];
            bytes.putInt(
                    at,
                    random.nextInt(4) == 0
                            ? bytes.getInt(at) ^ (1 << random.nextInt(32))
                            : values[random.nextInt(values.length)]);
        }
        return Arrays.copyOf(bytes.array(), random.nextInt(8) == 0 ? random.nextInt(sound.length) : sound.length);
    }

    private void assertSalvaged(byte[] bytes, String path) throws IOException {
        try (Image opened = open(bytes)) {
            assertThatThrownBy(() -> opened.extract(out, name -> {})).isInstanceOf(DamagedImageException.class);
            assertThat(out).doesNotExist();
            opened.salvage(out, name -> {});
        }
        assertThat(out.resolve(path)).hasSameBinaryContentAs(tree.resolve("h"));
        assertThat(outside).isEmptyDirectory();
    }

    private void assertUnreadable(byte[] bytes, Class<? extends Exception> type, String cause) {
        assertThatThrownBy(() -> open(bytes)).isInstanceOf(type).hasMessageContainingAll(image.toString(), cause);
    }

    private byte[] create(String format, Path from, Geometry chip) throws IOException {
        Images.create(image, from, Images.format(format), chip, path -> {});
        return Files.readAllBytes(image);
    }

    private Image open(byte[] bytes) throws IOException {
        // An earlier image may still be mapped, so it is not overwritten in place.
        Files.deleteIfExists(image);
        return Images.open(Files.write(image, bytes));
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(packed)) {
            stream.write(bytes);
        }
        return packed.toByteArray();
    }
}
