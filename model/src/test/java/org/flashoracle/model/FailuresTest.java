package org.flashoracle.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Picture.holding;
import static org.flashoracle.model.Run.H1;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.bytes;
import static org.flashoracle.model.Run.failed;
import static org.flashoracle.model.Run.write;

import java.util.List;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an operation that fails for want of space or through a fault leaves behind (ERROR-1, SYNCED-5). */
class FailuresTest {
    private static final Result FULL = failed(Errno.ENOSPC);
    private static final Result FAULT = failed(Errno.EIO);
    private static final Op READ = new Op.Read(H1, 0, 9);

    private final Run run = open(Run.of(Contract.SYNCED));

    @ParameterizedTest
    @CsvSource({
        "STRICT, true, false, false",
        "STRICT, false, false, false",
        "SYNCED, true, true, true",
        "SYNCED, false, true, false",
        "SYNCED, false, false, true",
        "ISOLATED, true, true, true"
    })
    void aChangeThatFailsMayHaveBeenBuffered(Contract contract, boolean byPath, boolean coherent, boolean mayStay) {
        Run failing = (coherent ? Run.of(contract) : Run.of(contract, Feature.COHERENT_HANDLES))
                .file("/a", 3, 'a')
                .suffersFault();
        if (!byPath) {
            failing.does(new Op.Open(1, "/a"));
        }
        FileRef file = byPath ? at("/a") : H1;
        failing.gets(write(file, 0, 2, 'b'), FAULT)
                .judges(new Op.Read(file, 0, 9), bytes("aaa"), "ok")
                .judges(new Op.Read(file, 0, 9), bytes("aba"), mayStay ? "ok" : "READ-1");
    }

    @Test
    void aFlushThatFailsMayLoseWhatWasNotFlushed() {
        for (Op flush : List.of(new Op.Sync(), new Op.Fsync(H1), new Op.Remount())) {
            Run failing =
                    open(Run.of(Contract.SYNCED)).does(write(H1, 3, 2000, 'b')).gets(flush, FULL);
            failing.judges(new Op.Read(at("/a"), 0, 9), bytes("aaa"), "ok");
            assertThat(failing.oracle.handles().isEmpty()).isEqualTo(flush instanceof Op.Remount);
        }
    }

    @Test
    void aFileInDoubtMayShowAnyMixFromAnyOffset() {
        run.does(new Op.Write(H1, 2, 4, new Fill.Random(1))).suffersFault().gets(new Op.Fsync(H1), FAULT);
        byte[] written = new Fill.Random(1).bytes(4);
        run.judges(new Op.Read(H1, 1, 9), new Result.Bytes(new byte[] {'a', 'a', written[1], 0, written[3]}), "ok")
                .judges(new Op.Read(H1, 4, 9), new Result.Bytes(new byte[] {0, written[3]}), "ok")
                .judges(new Op.Read(H1, 4, 9), new Result.Bytes(new byte[] {written[0]}), "READ-1")
                .judges(new Op.GetStat("/a"), sized(4), "ok")
                .judges(new Op.GetStat("/a"), sized(2), "STAT-1");
    }

    @Test
    void aFileInDoubtIsSettledOnlyOnceItIsSeenWholeAndClosed() {
        run.does(new Op.Truncate(H1, 1))
                .suffersFault()
                .gets(new Op.Fsync(H1), FAULT)
                .judges(new Op.Read(H1, 1, 9), bytes("aa"), "ok")
                .sees(holding("aa"))
                .judges(READ, bytes("aaa"), "ok")
                .does(new Op.Close(1))
                .sees(holding("aa"))
                .judges(holding("aaa"), "TREE-3");
    }

    @Test
    void withoutGapsAFileInDoubtMayBeWrittenUpToItsLeastSize() {
        Run doubtful = open(Run.of(Contract.SYNCED, Feature.GAPS))
                .does(write(H1, 3, 2000, 'b'))
                .gets(new Op.Fsync(H1), FULL);
        assertThat(doubtful.oracle.covers(write(H1, 3, 1, 'c'))).isTrue();
        assertThat(doubtful.oracle.covers(write(H1, 4, 1, 'c'))).isFalse();
    }

    @Test
    void aFailedCloseEndsTheHidingOfChangesAndAFailedFsyncDoesNot() {
        for (Op op : List.of(new Op.Close(1), new Op.Fsync(H1))) {
            Run buffered = open(Run.of(Contract.SYNCED, Feature.COHERENT_HANDLES))
                    .does(write(H1, 3, 2000, 'b'))
                    .gets(op, FULL);
            assertThat(buffered.oracle.covers(new Op.Open(2, "/a"))).isEqualTo(op instanceof Op.Close);
        }
    }

    @Test
    void aCutEndsTheHidingOfChanges() {
        open(Run.strict(Feature.COHERENT_HANDLES))
                .does(write(H1, 0, 1, 'b'))
                .recovers(null, holding("baa"))
                .does(new Op.Open(1, "/a"), new Op.Close(1));
    }

    @Test
    void afterAFaultAChangeMayAnswerNoSpaceOrReadOnlyButNoOtherError() {
        run.suffersFault()
                .judges(new Op.Unlink("/a"), FULL, "ok")
                .judges(new Op.Unlink("/a"), failed(Errno.EPERM), "UNLINK-3");
    }

    @Test
    void theVersionsOfAFileAreWhatItHoldsAndWhatWasLastFlushed() {
        assertThat(run.oracle.versions(H1)).containsExactly("aaa".getBytes(UTF_8));
        assertThat(run.does(write(H1, 4, 1, 'b')).oracle.versions(at("/a")))
                .containsExactly("aaa\0b".getBytes(UTF_8), "aaa".getBytes(UTF_8));
        assertThat(run.oracle.versions(at("/"))).isEmpty();
    }

    @Test
    void theBytesUnderTheLast4096WritesAreAlwaysJudged() {
        run.does(new Op.Truncate(H1, 0));
        for (int i = 0; i <= 8192; i++) {
            run.oracle = run.oracle.assume(write(H1, i < 4096 ? 0 : i == 4096 ? 1 : 2, 1, i == 4097 ? 'c' : 'b'), i);
        }
        run.judgesCut(null, holding("xbc"), "ok").judgesCut(null, holding("bxb"), "SYNCED-4");
    }

    @Test
    void theFlushOfAnOverwriteTakesNoSpaceWithinTheCapacity() {
        Run overwritten = run.does(write(H1, 0, 3, 'b'));
        int rest = 10 * ((int) overwritten.oracle.freeUnits() - 1);
        overwritten.file("/full", rest, 'f').judges(new Op.Close(1), FULL, "SPACE-2");
        overwritten.file("/more", 1, 'f').judges(new Op.Close(1), FULL, "ok");
    }

    @ParameterizedTest
    @CsvSource({"ORDERED", "JOURNALED"})
    void whereCloseIsNoFlushASyncMayMeetTheErrorOfAClosedFile(Contract contract) {
        for (Op flush : List.of(new Op.Sync(), new Op.Remount())) {
            Run.of(contract)
                    .file("/b", 1, 'b')
                    .does(new Op.Sync())
                    .judges(flush, FULL, flush instanceof Op.Sync ? "SPACE-2" : "MOUNT-1")
                    .file("/a", 2000, 'a')
                    .gets(flush, FULL)
                    .judges(holding("aa").file("/b", ""), "TREE-3")
                    .sees(holding("aa").file("/b", "b"))
                    .judges(holding("a").file("/b", "b"), "TREE-3")
                    .judgesCut(null, holding("a").file("/b", "b"), "ok");
        }
    }

    private static Run open(Run run) {
        return run.file("/a", 3, 'a').does(new Op.Open(1, "/a"));
    }

    private static Result sized(int size) {
        return new Result.Status(holding("a".repeat(size)).node("/a").stat());
    }
}
