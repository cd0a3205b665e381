package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.impl.yaffs2.Nand.tree;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Stat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public face: settings, and writing. */
class Yaffs2Test {
    private static final Geometry CHIP = Geometry.nand(512, 32, 8, 2);
    private static final Stat DIRECTORY = stat(FileType.DIRECTORY, 4096);

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Yaffs2Writer writer = new Yaffs2().writer(CHIP, out);

    @ParameterizedTest
    @CsvSource({"0, little, on", "2, big, on", "2, little, off", "0, big, off"})
    void whatIsWrittenIsFoundAndRead(String offset, String order, String ecc, @TempDir Path sandbox) throws Exception {
        Map<String, String> settings = Map.of("tag-offset", offset, "byte-order", order, "tag-ecc", ecc);
        Yaffs2Writer image = new Yaffs2().configure(settings).writer(CHIP, out);
        image.add("/d", DIRECTORY, "", bytes(0));
        image.add("/d/é", stat(FileType.FILE, 1025), "", bytes(1025));
        image.add("/e", stat(FileType.FILE, 512), "", bytes(512));
        image.link("/d/é", "/h", stat(FileType.FILE, 1025));
        image.add("/lost+found", DIRECTORY, "", bytes(0));
        image.add("/n", stat(FileType.CHAR_DEVICE, 0), "", bytes(0));
        image.add("/s", stat(FileType.SYMLINK, 1), "d", bytes(0));
        image.finish(DIRECTORY);

        Yaffs2.Opened opened = Yaffs2.open(Files.write(sandbox.resolve("a"), out.toByteArray()))
                .orElseThrow();
        Volume volume = (Volume) opened.volume();
        assertThat(out.size()).isEqualTo(16 * 544);
        assertThat(opened.format().settings()).isEqualTo(settings);
        assertThat(opened.geometry().rawPageSize()).isEqualTo(544);
        assertThat(tree(volume))
                .containsExactly("/d/", "/d/é=x1025", "/e=x512", "/h=x1025", "/lost+found/", "/n:CHAR_DEVICE", "/s->d");
        assertThat(volume.fsck()).isEmpty();
        assertThat(volume.stat("/n")).isEqualTo(new Stat(FileType.CHAR_DEVICE, 261, 0, 1, 0750, 5, 6, 7, 8));
        assertThat(volume.stat("/lost+found").id()).isEqualTo(2);
        assertThat(volume.stat("/").mode()).isEqualTo(0750);
    }

    @ParameterizedTest
    @CsvSource({"1024+64, 30, on", "1024+64, inband, off", "1024+0, inband, off"})
    void writesTagsInTheirOwnOrderAndPlace(String page, String offset, String ecc, @TempDir Path sandbox)
            throws Exception {
        Map<String, String> settings =
                Map.of("tag-offset", offset, "byte-order", "big", "tag-order", "little", "tag-ecc", ecc);
        Yaffs2Writer image = new Yaffs2().configure(settings).writer(Geometry.parse("nand:" + page + "x8x1"), out);
        image.add("/a", stat(FileType.FILE, 2040), "", bytes(2040));
        image.finish(DIRECTORY);

        Yaffs2.Opened opened = Yaffs2.open(Files.write(sandbox.resolve("a"), out.toByteArray()))
                .orElseThrow();
        assertThat(opened.format().settings()).isEqualTo(settings);
        assertThat(tree((Volume) opened.volume())).containsExactly("/a=x2040");
        assertThat(opened.volume().fsck()).isEmpty();
    }

    @Test
    void writesTheBytesOfABuiltImage() throws IOException {
        writer.add("/a", stat(FileType.FILE, 2), "", bytes(2));
        writer.finish(DIRECTORY);

        Nand expected = new Nand(Nand.SMALL, 8, 2).block(0, 0x1000);
        attributes(expected.file(257, 1, "a" + "\0".repeat(254), 2), 0100750).data(257, 1, "xx");
        attributes(expected.directory(1, 0, "\0".repeat(255)), 040750);
        assertThat(out.toByteArray()).isEqualTo(expected.bytes);
    }

    @Test
    void aSizeHasTwoWords() {
        ByteBuffer page = new Nand().page(0);
        new Header(Header.FILE, 1, "a", 0, 0, 0, 0, 0x3_8000_0001L, 0, "", 0, 0, false).encode(page);

        assertThat(List.of(page.getInt(292), page.getInt(496))).containsExactly(0x8000_0001, 3);
    }

    @Test
    void refusesWhatTheFormatCannotHold() throws IOException {
        Stat link = stat(FileType.SYMLINK, 0);
        writer.add("/" + "n".repeat(255), link, "t".repeat(159), bytes(0));
        writer.add("/first", dated(0), "", bytes(0));
        writer.add("/last", dated(0xFFFF_FFFFL), "", bytes(0));

        assertRefused("its name has 256 bytes", () -> writer.add("/" + "é".repeat(128), link, "t", bytes(0)));
        assertRefused("its target has 160 bytes", () -> writer.add("/a", link, "t".repeat(160), bytes(0)));
        assertRefused("1970 to 2106", () -> writer.add("/a", dated(-1), "", bytes(0)));
        assertRefused("1970 to 2106", () -> writer.add("/a", dated(1L << 32), "", bytes(0)));
        assertRefused("for a directory", () -> writer.add("/lost+found", link, "t", bytes(0)));
        assertRefused("/b must be added first", () -> writer.add("/b/a", link, "t", bytes(0)));
        assertRefused("size changed", () -> writer.add("/a", stat(FileType.FILE, 2), "", bytes(1)));
        assertRefused(
                "size changed",
                () -> writer.add("/a", stat(FileType.FILE, 0), "", new ByteArrayInputStream(new byte[1])));
    }

    @Test
    void fillsAChipToItsLastPage() throws IOException {
        writer.add("/a", stat(FileType.FILE, 15 * 512), "", bytes(15 * 512));

        assertRefused("the chip is full", () -> writer.finish(DIRECTORY));
        assertThat(out.size()).isEqualTo(16 * 544);
    }

    @Test
    void refusesPathsThatCouldNotBeReadBack() {
        Yaffs2Writer large = new Yaffs2().writer(Geometry.nand(512, 32, 8, 100), OutputStream.nullOutputStream());

        assertRefused("limit of 64 MiB", () -> {
            for (int depth = 1; depth <= 724; depth++) {
                large.add(("/" + "n".repeat(255)).repeat(depth), DIRECTORY, "", bytes(0));
            }
        });
    }

    @Test
    void statesItsLimits() {
        Yaffs2 format = new Yaffs2();
        Capabilities capabilities = format.capabilities(Geometry.nand(512, 28, 8, 2));

        assertThat(format.name()).isEqualTo("yaffs2");
        assertThat(capabilities.capacity()).isEqualTo(new Capacity(512, 15, 1));
        assertThat(capabilities.maxFileSize()).isEqualTo((1L << 40) - 512);
        assertThat(capabilities.has(Feature.HARD_LINKS)).isTrue();
        assertThatThrownBy(() -> format.format(null, null)).hasMessage("not supported");
        assertThatThrownBy(() -> format.mount(null, null)).hasMessage("not supported");
    }

    @Test
    void refusesChipsAndSettingsThatItCannotUse() {
        Yaffs2 format = new Yaffs2();
        Yaffs2 plain = format.configure(Map.of("tag-ecc", "OFF")).configure(Map.of("tag-offset", "2"));
        Geometry small = Geometry.parse("small-page");

        assertRefused("needs NAND", () -> format.capabilities(Geometry.parse("nor:512x16x16")));
        assertRefused("512 bytes or more", () -> format.capabilities(Geometry.nand(256, 64, 8, 8)));
        assertRefused("has 16; the setting tag-ecc=off saves 12", () -> format.capabilities(small));
        assertThatThrownBy(() -> plain.capabilities(small))
                .hasMessage("yaffs2 needs 18 spare bytes a page, and nand:512+16x32x1024 has 16");
        assertRefused("it has byte-order, tag-ecc, tag-offset", () -> format.configure(Map.of("colour", "red")));
        assertRefused("or inband, not '-1'", () -> format.configure(Map.of("tag-offset", "-1")));
        assertRefused("tag-order must be little or big", () -> format.configure(Map.of("tag-order", "")));
        assertRefused("must be off", () -> format.configure(Map.of("tag-offset", "inband", "tag-ecc", "on")));
        assertRefused(
                "1024 bytes or more",
                () -> format.configure(Map.of("tag-offset", "inband")).writer(CHIP, out));
    }

    private static Nand attributes(Nand nand, int mode) {
        return nand.set(268, mode)
                .set(272, 5)
                .set(276, 6)
                .set(280, 7)
                .set(284, 7)
                .set(288, 7)
                .set(460, 8);
    }

    private static Stat stat(FileType type, long size) {
        return new Stat(type, 0, size, 1, 0750, 5, 6, 7, 8);
    }

    private static Stat dated(long mtime) {
        return new Stat(FileType.FIFO, 0, 0, 1, 0, 0, 0, mtime, 0);
    }

    private static InputStream bytes(int count) {
        return new ByteArrayInputStream(new Fill.Constant('x').bytes(count));
    }

    private static void assertRefused(String cause, ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(cause);
    }
}
