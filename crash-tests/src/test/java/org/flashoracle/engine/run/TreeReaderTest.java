package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.engine.device.WatchedFlashTest.assertBreaks;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flashoracle.check.Wrong;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.spec.Stat;
import org.flashoracle.spec.Tree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The observer and the driver pass on what a file system answers, however odd, and always end. */
class TreeReaderTest {
    private static final Capabilities DECLARED = Capabilities.of(Contract.STRICT, new Capacity(1, 9, 0));
    private static final FileRef PATH = new FileRef.Path("/f");

    private final Map<String, Wrong.Call> answers = new HashMap<>();
    private final List<String> calls = new ArrayList<>();
    private final FileSystem fs = (FileSystem) Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {FileSystem.class}, (proxy, method, args) -> {
                calls.add(method.getName());
                return answers.getOrDefault(method.getName(), Wrong.DO_NOTHING).run(null, args);
            });

    @ParameterizedTest
    @CsvSource({"3, 3, 3", "3, 2, 2", "3, 9, 4", "0, 0, 0", "0, 1, 1", "300000, 300000, 300000", "300000, 7, 7"})
    void aFileIsAsLongAsItReadsWhateverItsSizeSays(int size, int real, int seen) {
        holdsOneFile(size);
        answers.put("read", (unused, args) -> (int) Math.min((int) args[4], real - (long) args[1]));
        Tree tree = TreeReader.walk(fs, DECLARED, Set.of());
        assertThat(((Tree.Node) tree.entries().get(1)).content()).hasSize(seen);
        assertThat(TreeReader.fileBytes(tree)).isEqualTo(seen);
        assertThat(calls).endsWith("close");
    }

    @ParameterizedTest
    @CsvSource({"-5, 0", "99, 4"})
    void anImpossibleCountIsAWrongLength(int count, int seen) {
        holdsOneFile(3);
        answers.put("read", (unused, args) -> count);
        assertThat(TreeReader.fileBytes(TreeReader.walk(fs, DECLARED, Set.of())))
                .isEqualTo(seen);
    }

    @Test
    void aFileThatFailsToReadIsStillClosed() {
        holdsOneFile(3);
        answers.put("read", Wrong.answering(Errno.EIO));
        assertThat(lastEntry()).isEqualTo(new Tree.Unreadable("/f", Errno.EIO));
        assertThat(calls).endsWith("close");
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, (64 << 20) + 1})
    void aSizeThatNoTraceMakesIsNotRead(long size) {
        holdsOneFile(size);
        assertThat(lastEntry()).isEqualTo(new Tree.Unreadable("/f", Errno.EFBIG));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "..", "a/b"})
    void aDirectoryThatListsAnIllegalNameIsUnreadable(String name) {
        holdsDirectories(List.of(name));
        assertThat(lastEntry()).isEqualTo(new Tree.Unreadable("/", Errno.EINVAL));
    }

    @Test
    void aDirectoryThatHoldsItselfEndsAtTheLongestPath() {
        holdsDirectories(List.of("d".repeat(4095)));
        assertThat(lastEntry()).isEqualTo(new Tree.Unreadable(("/" + "d".repeat(4095)).repeat(5), Errno.ELOOP));
    }

    @Test
    void orSoonAfterItIsDeeperThanAllDirectoriesThatWereMade() {
        holdsDirectories(List.of("d"));
        assertThat(TreeReader.walk(fs, DECLARED, Set.of(), () -> 5, true).entries())
                .hasSize(39);

        holdsDirectories(List.of("d", "e"));
        calls.clear();
        assertBreaks("TREE-9", "names", () -> TreeReader.walk(fs, DECLARED, Set.of(), () -> 5, true));
        assertThat(calls).hasSizeLessThan(5000);
    }

    @Test
    void norHasOneWithFarMoreNamesThanWereMade() {
        holdsDirectories(Collections.nCopies(300, "d"));
        assertBreaks("TREE-9", "over 1 names", () -> TreeReader.walk(fs, DECLARED, Set.of(), () -> 5, false));
    }

    @Test
    void aTreeOfTooManyNamesHasNoEnd() {
        holdsDirectories(Collections.nCopies(1_100_000, "d"));
        assertBreaks("TREE-9", "over 1 names", () -> TreeReader.walk(fs, DECLARED, Set.of()));
    }

    @Test
    void freeSpaceIsAskedForIfItIsDeclaredAndARefusalIsNone() {
        Capabilities withSpace = DECLARED.withFeatures(List.of(Feature.SPACE));
        holdsDirectories(List.of());
        answers.put("space", (unused, args) -> 7L);
        assertThat(TreeReader.walk(fs, DECLARED, Set.of()).freeBytes()).isEmpty();
        assertThat(TreeReader.walk(fs, withSpace, Set.of()).freeBytes()).hasValue(7);
        answers.put("space", Wrong.answering(Errno.EIO));
        assertThat(TreeReader.walk(fs, withSpace, Set.of()).freeBytes().getAsLong())
                .isNegative();
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 4})
    void aReadWithAnImpossibleCountBreaksARule(int count) {
        holdsOneFile(3);
        answers.put("read", (unused, args) -> count);
        assertBreaks("READ-1", "" + count, () -> new OpDriver(fs, DECLARED).apply(new Op.Read(PATH, 0, 3)));
    }

    @Test
    void anOperationOnAPathAnswersWithItsFirstErrorAndAlwaysCloses() {
        holdsOneFile(3);
        OpDriver driver = new OpDriver(fs, DECLARED);
        answers.put("close", Wrong.answering(Errno.ENOSPC));
        assertThat(driver.apply(new Op.Fsync(PATH))).isEqualTo(new Result.Failed(Errno.ENOSPC));
        answers.put("fsync", Wrong.answering(Errno.EIO));
        assertThat(driver.apply(new Op.Fsync(PATH))).isEqualTo(new Result.Failed(Errno.EIO));
        driver.apply(new Op.Sync());
        driver.apply(new Op.Idle());
        assertThat(calls).containsExactly("open", "fsync", "close", "open", "fsync", "close", "sync", "idle");
    }

    @Test
    void nothingOfAnEarlierReadIsLeftAndWhatWasKeptNeverChanges() {
        ReadBuffers buffers = new ReadBuffers();
        byte[] first = buffers.take(3);
        Arrays.fill(first, (byte) 7);
        byte[] kept = buffers.keep("/f", first, 3);
        assertThat(buffers.keep("/f", first, 3)).isSameAs(kept);
        assertThat(Arrays.copyOf(buffers.take(3), 3)).doesNotContain(0, 7);
        assertThat(kept).containsExactly(7, 7, 7);
    }

    private Tree.Entry lastEntry() {
        List<Tree.Entry> entries = TreeReader.walk(fs, DECLARED, Set.of()).entries();
        return entries.get(entries.size() - 1);
    }

    private void holdsOneFile(long size) {
        answers.put("list", (unused, args) -> List.of("f"));
        answers.put("stat", (unused, args) -> stat(args[0].equals("/") ? FileType.DIRECTORY : FileType.FILE, size));
        answers.put("open", (unused, args) -> 0);
    }

    private void holdsDirectories(List<String> names) {
        answers.put("list", (unused, args) -> names);
        answers.put("stat", (unused, args) -> stat(FileType.DIRECTORY, 0));
    }

    private static Stat stat(FileType type, long size) {
        return new Stat(type, 0, size, 1, 0, 0, 0, 0, 0);
    }
}
