package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Run.DONE;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.bytes;
import static org.flashoracle.model.Run.chmod;
import static org.flashoracle.model.Run.failed;
import static org.flashoracle.model.Run.write;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The edges of what a target declares. */
class LimitsTest {
    private static final Result FULL = failed(Errno.ENOSPC);

    private final Run small = new Run(Run.caps(Contract.STRICT).withLimits(4, 9, 6)).file("/a", 2, 'a');

    static Stream<Arguments> needs() {
        return Stream.of(
                arguments(Feature.TRUNCATE, new Op.Truncate(at("/a"), 0)),
                arguments(Feature.SYMLINKS, new Op.Symlink("a", "/s")),
                arguments(Feature.SPECIAL_FILES, new Op.Mknod("/n", FileType.FIFO, 0)),
                arguments(Feature.SPACE, new Op.Space()),
                arguments(Feature.OWNER, set(null, 1, null, null)),
                arguments(Feature.OWNER, set(null, null, 1, null)),
                arguments(Feature.TIMESTAMPS, set(null, null, null, 1L)));
    }

    @ParameterizedTest
    @MethodSource("needs")
    void anOperationNeedsItsFeature(Feature feature, Op op) {
        Run.strict(feature).does(new Op.Create("/a")).exceeds(op, "LIMIT-1", Errno.ENOTSUP);
    }

    @Test
    void readlinkAndReplacingAnOpenFileNeedTheirs() {
        Run.strict(Feature.SYMLINKS, Feature.UNLINK_OPEN)
                .does(new Op.Create("/a"), new Op.Create("/b"), new Op.Open(1, "/b"))
                .exceeds(new Op.Readlink("/a"), "LIMIT-1", Errno.ENOTSUP, Errno.EINVAL)
                .exceeds(new Op.Rename("/a", "/b"), "LIMIT-1", Errno.ENOTSUP, Errno.EBUSY);
    }

    @Test
    void settingNoAttributeNeedsOneThatCouldBeSet() {
        Op nothing = set(null, null, null, null);
        for (Feature only : List.of(Feature.MODE, Feature.OWNER, Feature.TIMESTAMPS)) {
            new Run(Run.caps(Contract.STRICT).withFeatures(List.of(only))).does(new Op.Create("/a"), nothing);
        }
        mayBeRefused(Run.strict(Feature.MODE, Feature.OWNER).does(new Op.Create("/a")), nothing, DONE, Errno.ENOTSUP);
        Run.strict(Feature.OWNER).does(chmod("/", 0700));
    }

    @Test
    void aWriteOfNothingOrARenameWithinOneObjectMaySucceedOutsideTheFeatures() {
        Run plain = Run.strict(Feature.GAPS, Feature.RENAME_OVER).file("/a", 2, 'a');
        mayBeRefused(plain, write(at("/a"), 3, 0, 'a'), new Result.Count(0), Errno.ENOTSUP);
        mayBeRefused(plain, new Op.Rename("/a", "/a"), DONE, Errno.EEXIST);
        mayBeRefused(small, write(at("/a"), 7, 0, 'a'), new Result.Count(0), Errno.EFBIG);
        small.does(write(at("/a"), 6, 0, 'a'));
    }

    @Test
    void theEndOfAFileIsNoGap() {
        Run.strict(Feature.GAPS)
                .file("/a", 2, 'a')
                .does(write(at("/a"), 2, 1, 'a'), new Op.Truncate(at("/a"), 3), new Op.Truncate(at("/a"), 2));
    }

    @Test
    void negativeNumbersAreInvalid() {
        small.gets(new Op.Read(at("/a"), 0, 0), bytes(""))
                .refuses(new Op.Read(at("/a"), -1, 1), "WRITE-1", Errno.EINVAL)
                .refuses(new Op.Read(at("/a"), 0, -1), "WRITE-1", Errno.EINVAL)
                .refuses(new Op.Truncate(at("/a"), -1), "WRITE-1", Errno.EINVAL);
    }

    @Test
    void aFileMayHaveExactlyTheLargestSize() {
        small.exceeds(new Op.Truncate(at("/a"), 7), "LIMIT-3", Errno.EFBIG, Errno.EINVAL)
                .does(new Op.Truncate(at("/a"), 6));
        Run.strict().does(new Op.Create("/a"), new Op.Truncate(at("/a"), Integer.MAX_VALUE));
    }

    @Test
    void aCutInAWriteAcrossTheLargestSizeMayLeaveWhatFits() {
        Picture picture = Picture.empty();
        small.judgesCut(write(at("/a"), 2, 9, 'b'), picture.file("/a", "aabbbb"), "ok")
                .judgesCut(write(at("/a"), 2, 9, 'b'), picture.file("/a", "aabbbbb"), "STRICT-3")
                .judgesCut(write(at("/a"), 6, 1, 'b'), picture.file("/a", "aa"), "ok")
                .judgesCut(write(at("/a"), 4, 0, 'b'), picture.file("/a", "aa\0\0"), "STRICT-1");
    }

    @Test
    void aNameThatIsTooLongIsSoWhereverItIsLookedUp() {
        small.does(new Op.Symlink("longer", "/s"))
                .exceeds(new Op.Open(1, "/s"), "LIMIT-2", Errno.ENAMETOOLONG, Errno.ENOENT)
                .exceeds(new Op.Open(1, "/x/longer"), "LIMIT-2", Errno.ENAMETOOLONG, Errno.ENOENT);
    }

    @Test
    void aVolumeCanBeWalkedWhileAHandleIsFreeAndNoNamedFileIsBlocked() {
        Run run = new Run(Run.caps(Contract.STRICT).withHandles(2, 1))
                .does(new Op.Create("/a"), new Op.Create("/b"), new Op.Open(1, "/a"), new Op.Unlink("/a"));
        assertThat(run.oracle.observable()).isTrue();
        assertThat(run.does(new Op.Open(2, "/b"), new Op.Unlink("/b")).oracle.observable())
                .isFalse();
    }

    @Test
    void onlyAFurtherUnitIsGrowth() {
        Run dense = Run.strict(Feature.SPARSE).file("/a", 990, 'a');
        dense.judges(new Op.Truncate(at("/a"), 991), FULL, "ok")
                .judges(write(at("/a"), 990, 1, 'a'), FULL, "ok")
                .does(new Op.Truncate(at("/a"), 1005))
                .judges(new Op.Truncate(at("/a"), 1010), FULL, "SPACE-2")
                .judges(write(at("/a"), 1007, 3, 'a'), FULL, "SPACE-2")
                .judges(write(at("/a"), 1007, 4, 'a'), FULL, "ok");
        Run.strict()
                .does(new Op.Create("/a"), write(at("/a"), 10, 1000, 'a'))
                .judges(new Op.Truncate(at("/a"), 2000), FULL, "SPACE-2")
                .judges(write(at("/a"), 9, 1, 'a'), FULL, "ok");
    }

    @Test
    void anObjectCostsWhatIsDeclared() {
        assertThat(costing(3).does(new Op.Create("/a")).oracle.freeUnits()).isEqualTo(7);
        Run free = costing(0).file("/a", 100, 'a').judges(new Op.Create("/b"), FULL, "SPACE-2");
        assertThat(free.oracle.assume(new Op.Create("/b"), 9).objects()).hasSize(2);
    }

    @Test
    void aTornWriteTakesTheUnitsThatItMayHaveReached() {
        Run run = Run.strict().does(new Op.Create("/a"), new Op.Truncate(at("/a"), 50));
        byte[] left = new byte[50];
        Arrays.fill(left, 10, 25, (byte) 'b');
        run.recovers(write(at("/a"), 10, 40, 'b'), Picture.empty().file("/a", left));
        assertThat(run.oracle.freeUnits()).isEqualTo(97);
        run.file("/full", 2000, 'a')
                .judges(write(at("/a"), 20, 1, 'c'), FULL, "SPACE-2")
                .judges(write(at("/a"), 30, 1, 'c'), FULL, "ok");
    }

    private static Run costing(int unitsPerObject) {
        return new Run(Capabilities.of(Contract.STRICT, new Capacity(10, 10, unitsPerObject)));
    }

    private static void mayBeRefused(Run run, Op op, Result success, Errno errno) {
        assertThat(run.oracle.covers(op)).isFalse();
        run.judges(op, success, "ok").judges(op, failed(errno), "ok");
    }

    private static Op set(Integer mode, Integer uid, Integer gid, Long mtime) {
        return new Op.SetAttributes("/a", new Attributes(mode, uid, gid, mtime));
    }
}
