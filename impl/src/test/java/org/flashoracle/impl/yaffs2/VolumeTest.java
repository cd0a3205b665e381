package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VolumeTest {
    private final Nand nand =
            new Nand().data(257, 1, 'a').data(257, 3, "bb").data(257, 4, 'c').file(257, 1, "f", 1600);
    private final Volume volume = nand.mount();

    @Test
    void readsAnyRange() throws FsException {
        String whole = "a".repeat(512) + "\0".repeat(512) + "bb" + "\0".repeat(510) + "c".repeat(64);
        int[] edges = {0, 1, 511, 512, 513, 1024, 1025, 1030, 1536, 1537, 1600, 1601, 5000};
        for (int from : edges) {
            for (int to : edges) {
                if (from <= to) {
                    assertThat(Nand.read(volume, "/f", from, to - from))
                            .isEqualTo(whole.substring(Math.min(from, 1600), Math.min(to, 1600)));
                }
            }
        }
    }

    @Test
    void refusesWhatIsNotThereAndEveryChange() {
        assertFails(Errno.ENOENT, () -> volume.stat("/f/g"));
        assertFails(Errno.ENOTDIR, () -> volume.list("/f"));
        assertFails(Errno.EINVAL, () -> volume.readlink("/f"), () -> volume.open("/"));
        assertFails(Errno.EBADF, () -> volume.read(9, 0, new byte[1], 0, 1));
        assertFails(
                Errno.EROFS,
                () -> volume.create("/a"),
                () -> volume.mkdir("/a"),
                () -> volume.rmdir("/a"),
                () -> volume.unlink("/f"),
                () -> volume.rename("/f", "/a"),
                () -> volume.write(257, 0, new byte[1], 0, 1),
                () -> volume.truncate(257, 0));
    }

    @Test
    void refusesAChipBeyondTheLimitsBeforeReadingIt() {
        assertThatThrownBy(() -> new Volume(new Pages(new Dump(1L << 50), Nand.SMALL)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("the limits are");
    }

    @Test
    void aViewMaySpanTwoMappings(@TempDir Path sandbox) throws IOException {
        Path file = sandbox.resolve("sparse");
        long edge = 1L << 30;
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(edge - 4);
            out.writeLong(0x0102030405060708L);
        }
        Dump dump = Dump.map(file);

        assertThat(dump.view(edge - 4, 8, ByteOrder.BIG_ENDIAN).getLong()).isEqualTo(0x0102030405060708L);
        assertThat(dump.view(edge + 2, 2, ByteOrder.BIG_ENDIAN).getShort()).isEqualTo((short) 0x0708);
        assertThat(dump.get(edge + 1)).isEqualTo((byte) 6);
    }

    private static void assertFails(Errno errno, ThrowingCallable... calls) {
        for (ThrowingCallable call : calls) {
            assertThatThrownBy(call)
                    .isInstanceOfSatisfying(
                            FsException.class, e -> assertThat(e.errno()).isEqualTo(errno));
        }
    }
}
