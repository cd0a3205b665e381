package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.impl.logfs.Disk.HOST;
import static org.flashoracle.impl.logfs.Disk.bytes;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.ecc.BchCode;
import org.flashoracle.impl.ecc.Hamming;
import org.flashoracle.impl.logfs.format.Bytes;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Digest;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.ObjectType;
import org.flashoracle.impl.logfs.format.Summary;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.ObjectTable;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.mount.Mount;
import org.flashoracle.impl.logfs.mount.Settings;
import org.flashoracle.impl.logfs.v1.OldTags;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes of {@code spec/logfs-format.md}, the limits of a layout, and finding a volume in a dump. */
class FormatTest {
    private static final Geometry TINY = Geometry.parse("tiny");
    private static final Tags TAGS =
            new Tags(0, 5, 0x030201, 0x060504, 0x0807, 0x0e0d0c0b0a09L, 0x1b1a1918, 0x1211100f, 0x151413, 0x17);

    @ParameterizedTest
    @CsvSource({
        "WIDE, 05 01020300 04050600 17000000 0708 090a0b0c0d0e 13141500 18191a1b 0f101112",
        "COMPACT, 05 010203 040506 17 0708 090a0b0c0d0e 131415 18191a1b 0f101112"
    })
    void tagsAndTheirParityLieWhereTheTablesSay(TagFormat format, String fields) {
        Chip chip = new Chip(TINY);
        Layout layout = new Layout(TINY, format, 1, false);
        new ChunkDevice(chip, layout, OldTags::decode).write(TAGS, bytes(1, 512), 0);
        int end = hex(fields).length;
        byte[] word = Arrays.copyOf(hex(fields), end + 6);
        Bytes.put32(word, end, Bytes.crc(word, 0, end) ^ (format == TagFormat.WIDE ? 0x40 : 0x48));
        BchCode.ofStrength(1).encode(word, 0, end + 4, word, end + 4);
        int trailer = 512 - layout.chunkSize;
        byte[] page = new Fill.Constant(0xFF).bytes(576);
        System.arraycopy(bytes(1, 512), 0, page, 0, layout.chunkSize);
        System.arraycopy(word, word.length - trailer, page, layout.chunkSize, trailer);
        System.arraycopy(word, 0, page, 513, word.length - trailer);
        Hamming.encode(page, 0, 256, page, 513 + word.length - trailer);
        Hamming.encode(page, 256, 256 - trailer, page, 516 + word.length - trailer);
        assertThat(chip.contents(0)).isEqualTo(page);
    }

    @ParameterizedTest
    @CsvSource({"0, 402360814", "1, 3382515274", "4194303, 775524012"})
    void theShareOfAChunkInTheDigestFollowsTheFormula(int address, long share) {
        assertThat(Integer.toUnsignedLong(Digest.of(address))).isEqualTo(share);
    }

    @Test
    void aSummaryLiesWhereTheTableSays() {
        byte[] data = new byte[512];
        Summary.encode(List.of(TAGS, TAGS), TagFormat.WIDE, data);
        assertThat(data).isEqualTo(hex("05 0708 090a0b0c0d0e 01020300 040506".repeat(2) + "ff".repeat(480)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mlc,blocks=16,pages=16", "w25n01gv,blocks=8", "k9f1208,blocks=8"})
    void aDumpGivesBackTheTraitsOfItsChip(String name) throws FsException, IOException {
        Chip chip = Disk.of(name, Map.of()).chip;
        ByteArrayOutputStream dump = new ByteArrayOutputStream();
        IntStream.range(0, chip.geometry().pages()).forEach(page -> dump.writeBytes(chip.contents(page)));
        assertThat(new LogFsTarget().recognize(new ByteArrayInputStream(dump.toByteArray())))
                .contains(chip.geometry());
    }

    @Test
    void aHeaderLiesWhereTheTableSays() {
        Header header = new Header(ObjectType.SYMLINK, 9, "é", 04755, 5, 6, -2, 3, 7, "abc");
        byte[] chunk = new byte[512];
        header.encode(chunk);
        assertThat(chunk)
                .isEqualTo(
                        hex("03 02 ed09 09000000 05000000 06000000 feffffffffffffff 0300000000000000 07000000 ffffffff"
                                + "0300 ffffffffffff c3a9 616263" + "ff".repeat(459)));
        assertThat(Header.decode(chunk, 3)).isEqualTo(header);
        assertThat(Header.decode(chunk, 2)).isNull();
        for (int at : new int[] {0, 48, 52}) {
            byte[] forged = chunk.clone();
            forged[at] = (byte) 0xFE;
            assertThat(Header.decode(forged, 3)).isNull();
        }
    }

    @Test
    void theCountersStartWhereTheyAreToldAndACleanMarkComesLast() throws FsException {
        Disk disk = Disk.of("tiny", Map.of("first-serial", "700", "first-sequence", "80", "first-object-id", "9"));
        assertThat(Arrays.copyOfRange(disk.chip.contents(disk.find(tags -> tags.objectId() == 1)), 48, 86))
                .isEqualTo(hex("464f2d6c6f676673 00020000 40000000 08000000 10000000 bd02000000000000 09000000 40 ff"));
        assertThat(disk.find(tags -> tags.serial() == 700 && tags.objectId() == 2 && tags.sequence() == 80))
                .isZero();
        disk.write("/a", 0, bytes(1, 3));
        assertThat(disk.fs.stat("/a").id()).isEqualTo(9);
        disk.remount();
        assertThat(Arrays.copyOf(disk.chip.contents(disk.find(tags -> tags.is(Tags.MARK))), 512))
                .containsOnly(0xFF);
    }

    @ParameterizedTest
    @CsvSource({"false, 4294967295", "true, 4194303"})
    void theSettingsNearTheWrapMakeIdsWrapToTheFirstFreeOne(boolean compact, long last) throws FsException {
        Target target = compact ? new LogFsTarget.Compact() : new LogFsTarget();
        Disk disk = new Disk(target.configure(target.settingsNearWrap()), new Chip(TINY));
        List<Long> ids = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            disk.fs.create("/" + i);
            ids.add(disk.fs.stat("/" + i).id());
        }
        assertThat(ids).containsExactly(last - 3, last - 2, last - 1, last, 3L);
    }

    @ParameterizedTest
    @CsvSource({
        "false, tiny, , 512, 78, 2, 209",
        "false, tiny, paired-pages=true, 512, 38, 2, 209",
        "false, nand:512+64x4x6, , 512, 2, 1, 209",
        "false, nand:512+64x8x50, , 512, 350, 2, 209",
        "false, nand:512+64x8x51, , 512, 350, 3, 209",
        "false, nand:512+64x8x129, , 512, 965, 4, 209",
        "false, nand:256+64x8x16, , 512, 38, 2, 209",
        "false, nand:512+16x16x16, , 2048, 38, 2, 1745",
        "false, nand:2048+64x64x16, chunk-pages=16, 32768, 38, 2, 4095",
        "false, nand:2048+64x64x16, max-width=6, 32768, 38, 2, 4095",
        "true, nand:512+16x8x16, , 488, 78, 2, 185",
        "true, nand:512+16x64x32768, , 488, 2054578, 657, 185"
    })
    void whatItDeclaresFollowsFromTheChip(
            boolean compact, String chip, String setting, int unit, long units, int bad, int target) {
        Map<String, String> settings =
                setting == null ? Map.of() : Map.of(setting.split("=", -1)[0], setting.split("=", -1)[1]);
        Capabilities declared = (compact ? new LogFsTarget.Compact() : new LogFsTarget())
                .configure(settings)
                .capabilities(Geometry.parse(chip));
        assertThat(declared.capacity()).isEqualTo(new Capacity(unit, units, 1));
        assertThat(List.of(declared.badBlocks(), declared.maxSymlinkBytes())).containsExactly(bad, target);
        assertThat(declared.survives()).isEqualTo(settings.containsKey("paired-pages") ? Faults.HARSH : Faults.MEDIA);
        assertThat(declared.maxFileSize()).isEqualTo(compact ? 1L << 30 : 1L << 32);
        assertThat(declared.eraseSpread()).hasValue(32);
    }

    @Test
    void theReserveShrinksAsTheAllowanceOfBadBlocksIsUsedUp() {
        Layout layout = new Layout(Geometry.nand(512, 64, 8, 150), TagFormat.WIDE, 1, false);
        assertThat(IntStream.rangeClosed(0, 4).map(layout::reserve)).containsExactly(7, 6, 5, 4, 3);
    }

    @Test
    void aCheckScalesThePolicyPairsPagesUnderHarshFaultsAndHasNoThread() {
        Target target = new LogFsTarget();
        assertThat(target.settingsForChecking(Map.of("background-ms", "0"), TINY, Faults.MEDIA))
                .isEqualTo(Map.of("policy", "bounded:b=2", "background-ms", "0"));
        assertThat(target.settingsForChecking(Map.of(), TINY, Faults.HARSH)).containsEntry("paired-pages", "true");
        assertThatThrownBy(() -> target.settingsForChecking(Map.of("background-ms", "1"), TINY, Faults.POWER))
                .hasMessageContaining("must replay");
        assertThat(List.of(target.name(), new LogFsTarget.Compact().name())).containsExactly("logfs", "logfs-compact");
    }

    @Test
    void aWearTableOfSeveralChunksKeepsEveryBlocksEntry() throws FsException {
        Chip chip = new Chip(Geometry.nand(512, 64, 4, 256));
        chip.markFactoryBad(200, 0);
        Disk disk = new Disk(new LogFsTarget(), chip);
        Settings settings = Settings.parse(TagFormat.WIDE, Map.of());
        Volume volume = new Mount(disk.chip, HOST, settings, settings.layout(chip.geometry()), true).volume;
        assertThat(volume.objects.wearTable.data.size()).isEqualTo(2);
        assertThat(IntStream.range(0, 256).filter(block -> volume.index.wear().entry(block) < 0))
                .containsExactly(200);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, true",
        "1820, 0, true",
        "1821, 0, true",
        "2275, 0, true",
        "4000, 0, true",
        "0, 1, false",
        "1821, 7, false"
    })
    void aRootIsFoundOnAnyPageOfADump(int pagesBefore, int bytesBefore, boolean found) throws FsException, IOException {
        byte[] dump = dump(pagesBefore * 576 + bytesBefore, root(Disk.tiny()));
        assertThat(new LogFsTarget().recognize(new ByteArrayInputStream(dump)))
                .isEqualTo(Optional.of(TINY).filter(g -> found));
    }

    @Test
    void aRootOfTheOtherFormatOrInsideAFileIsNotOursButOneOfALaterVersionIs() throws FsException, IOException {
        Disk disk = Disk.tiny();
        byte[] root = root(disk);
        assertThat(new LogFsTarget.Compact().recognize(new ByteArrayInputStream(root)))
                .isEmpty();
        disk.write("/image", 0, Arrays.copyOf(root, 512));
        byte[] stored = disk.chip
                .contents(disk.find(tags -> tags.is(Tags.DATA) && tags.objectId() == 3))
                .clone();
        assertThat(new LogFsTarget().recognize(new ByteArrayInputStream(stored)))
                .isEmpty();
        stored[84] = 0x47;
        assertThat(new LogFsTarget().recognize(new ByteArrayInputStream(stored)))
                .isEmpty();
        stored[84] = 0x60;
        assertThat(new LogFsTarget().recognize(new ByteArrayInputStream(stored)))
                .contains(TINY);
        assertThat(new LogFsTarget().recognize(new ByteArrayInputStream(root, 0, 520)))
                .isEmpty();
    }

    @Test
    void zeroBitsAreCountedInJustTheirRun() {
        for (int length : new int[] {1, 8, 17}) {
            for (int zero = 0; zero < length + 6; zero++) {
                byte[] bytes = new Fill.Constant(0xFF).bytes(length + 6);
                bytes[zero] = 0x1F;
                assertThat(Bytes.zeroBits(bytes, 3, 3 + length)).isEqualTo(zero < 3 || zero >= 3 + length ? 0 : 3);
            }
        }
    }

    private static byte[] root(Disk disk) {
        return disk.chip.contents(disk.find(tags -> tags.objectId() == ObjectTable.ROOT_ID));
    }

    private static byte[] dump(int offset, byte[] page) {
        byte[] dump = new byte[offset + page.length];
        System.arraycopy(page, 0, dump, offset, page.length);
        return dump;
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }
}
