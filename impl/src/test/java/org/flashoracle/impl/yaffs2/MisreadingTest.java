package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random dumps. One in a known layout must read right, and no other may give wrong files without a word. */
@Tag("slow")
class MisreadingTest {
    private static final long SEED = Long.getLong("yaffs2.seed", 1);
    private static final int ROUNDS = Integer.getInteger("yaffs2.rounds", 60);

    private final SplittableRandom random = new SplittableRandom(SEED);
    private final List<String> failures = new ArrayList<>();

    @Test
    void everyKnownLayoutReadsRight() throws FsException {
        for (int round = 0; round < 5 * ROUNDS; round++) {
            RandomDump dump = new RandomDump(random);
            Optional<Volume> volume = cleanVolume(dump.bytes);
            if (volume.isEmpty() || !RandomDump.files(volume.get()).equals(dump.files)) {
                failures.add(dump + " as " + outcome(dump.bytes));
            }
        }
        assertNoFailures();
    }

    @Test
    void tagsInTwoPiecesAreNotMisread() throws FsException {
        for (int round = 0; round < ROUNDS; round++) {
            RandomDump dump = withTagsInTheSpare();
            int cut = dump.layout.pageSize() + dump.layout.tagOffset() + random.nextInt(1, 16);
            int gap = random.nextInt(1, 9);
            byte filler = (byte) (random.nextBoolean() ? 0 : 0xFF);
            check(dump, "cut at " + cut + " by " + gap + " of " + filler, page -> {
                if (!isErased(page) && cut + gap < page.length) {
                    System.arraycopy(page, cut, page, cut + gap, page.length - cut - gap);
                    Arrays.fill(page, cut, cut + gap, filler);
                }
                return page;
            });
        }
        assertNoFailures();
    }

    @Test
    void aSpareThatIsCutShortOrLeftOutIsNotMisread() throws FsException {
        for (int round = 0; round < ROUNDS; round++) {
            RandomDump dump = withTagsInTheSpare();
            int kept = random.nextInt(2) * random.nextInt(dump.layout.spareSize());
            check(dump, "kept " + kept, page -> Arrays.copyOf(page, dump.layout.pageSize() + kept));
        }
        assertNoFailures();
    }

    @Test
    void aSpareThatIsSpreadBetweenTheSectorsIsNotMisread() throws FsException {
        for (int round = 0; round < ROUNDS; round++) {
            RandomDump dump = withTagsInTheSpare();
            int sector = 512 << random.nextInt(2);
            int sectors = Math.max(1, dump.layout.pageSize() / sector);
            int code = random.nextInt(3, 15);
            int rest = dump.layout.spareSize() - (sectors - 1) * code;
            check(dump, code + " bytes after each " + sector, page -> {
                if (isErased(page) || rest < dump.layout.spareNeeded()) {
                    return page;
                }
                byte[] spread = new byte[page.length];
                random.nextBytes(spread);
                int size = dump.layout.pageSize() / sectors;
                for (int i = 0; i < sectors; i++) {
                    System.arraycopy(page, i * size, spread, i * (size + code), size);
                }
                System.arraycopy(page, dump.layout.pageSize(), spread, page.length - rest, rest);
                return spread;
            });
        }
        assertNoFailures();
    }

    @Test
    void aSpareBeforeItsDataIsNotMisread() throws FsException {
        for (int round = 0; round < ROUNDS; round++) {
            RandomDump dump = withTagsInTheSpare();
            int size = dump.layout.pageSize();
            check(
                    dump,
                    "spare first",
                    page -> join(Arrays.copyOfRange(page, size, page.length), Arrays.copyOf(page, size)));
        }
        assertNoFailures();
    }

    @Test
    void aDumpBehindOtherBytesIsNotMisread() throws FsException {
        for (int round = 0; round < ROUNDS; round++) {
            RandomDump dump = new RandomDump(random);
            byte[] prefix = new byte[random.nextBoolean() ? 1 << random.nextInt(16) : random.nextInt(1 << 15)];
            Arrays.fill(prefix, (byte) -random.nextInt(3));
            check(dump + " behind " + prefix.length, join(prefix, dump.bytes), dump.files);
        }
        assertNoFailures();
    }

    @Test
    void aVolumeOfAnotherLayoutIsNotPassedOver() throws FsException {
        for (int round = 0; round < ROUNDS; round++) {
            RandomDump first = new RandomDump(random);
            Layout layout = RandomDump.layout(random);
            while (layout.rawPageSize() != first.layout.rawPageSize()
                    || layout.withTagEcc(false).equals(first.layout.withTagEcc(false))) {
                layout = RandomDump.layout(random);
            }
            RandomDump second = new RandomDump(random, layout);
            Map<String, String> both = new TreeMap<>(first.files);
            both.putAll(second.files);
            check(first + " and " + second, join(first.bytes, second.bytes), both);
        }
        assertNoFailures();
    }

    private RandomDump withTagsInTheSpare() {
        RandomDump dump = new RandomDump(random);
        return dump.layout.isInband() ? withTagsInTheSpare() : dump;
    }

    private void check(RandomDump dump, String how, UnaryOperator<byte[]> change) throws FsException {
        check(dump + ", " + how, join(dump.pages().stream().map(change).toArray(byte[][]::new)), dump.files);
    }

    private void check(String what, byte[] bytes, Map<String, String> files) throws FsException {
        Optional<Volume> volume = cleanVolume(bytes);
        if (volume.isPresent() && !RandomDump.files(volume.get()).equals(files)) {
            failures.add(what + " as " + outcome(bytes));
        }
    }

    private void assertNoFailures() {
        assertThat(failures)
                .as("seed " + SEED + ", " + failures.size() + " misread")
                .isEmpty();
    }

    private static Optional<Volume> cleanVolume(byte[] bytes) {
        try {
            Dump dump = Nand.dump(bytes);
            return Detector.find(dump)
                    .map(layout -> new Volume(new Pages(dump, layout)))
                    .filter(volume ->
                            volume.fsck().isEmpty() && volume.notices().isEmpty());
        } catch (BadInputException refused) {
            return Optional.empty();
        }
    }

    private static String outcome(byte[] bytes) {
        try {
            Dump dump = Nand.dump(bytes);
            Layout layout = Detector.find(dump).orElseThrow();
            Volume volume = new Volume(new Pages(dump, layout));
            return layout + " " + volume.fsck().stream().limit(1).toList()
                    + volume.notices().stream().limit(1).toList();
        } catch (BadInputException refused) {
            return refused.toString();
        }
    }

    private static boolean isErased(byte[] page) {
        return IntStream.range(0, page.length).allMatch(at -> page[at] == -1);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
