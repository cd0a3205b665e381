package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Run.DONE;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.bytes;
import static org.flashoracle.model.Run.failed;
import static org.flashoracle.model.Run.write;

import java.util.List;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.junit.jupiter.api.Test;

class IsolatedTest {
    private final Run run = Run.of(Contract.ISOLATED)
            .does(new Op.Mkdir("/d"))
            .file("/d/a", 2, 'a')
            .file("/b", 2, 'b')
            .does(new Op.Sync());
    private final Picture onlyA = Picture.empty().dir("/d").file("/d/a", "aa");
    private final Picture garbled = onlyA.file("/b", "???")
            .plus(onlyA.file("/b", "").node("/b"))
            .unreadable("/d/x")
            .dir("/junk")
            .file("/junk/y", "?");

    @Test
    void whatIsTouchedIsGivenUpUntilTheNextSync() {
        Op write = write(at("/b"), 0, 1, 'x');
        run.judgesCut(null, garbled, "ISOLATED-1")
                .judgesCut(write, garbled, "ok")
                .does(write)
                .judgesCut(null, onlyA, "ok")
                .judgesCut(null, onlyA.file("/d/a", "ax"), "ISOLATED-1")
                .judgesCut(new Op.Rename("/d", "/e"), Picture.empty().unreadable("/"), "ok")
                .does(new Op.Remount())
                .judgesCut(null, onlyA, "ISOLATED-1");
    }

    @Test
    void laterWorkMustKeepWholeAndNewFiles() {
        Picture later = onlyA.file("/new", "n").dir("/junk");
        run.recovers(new Op.Unlink("/b"), garbled)
                .judges(new Op.Create("/new"), failed(Errno.ENOSPC), "ok")
                .judges(new Op.Create("/new"), failed(Errno.EIO), "ERROR-4")
                .file("/new", 1, 'n')
                .does(new Op.Unlink("/b"), new Op.Remount())
                .judges(later.free(0), "ok")
                .judges(later.file("/b", ""), "ok")
                .judges(later.file("/d/a", "nn"), "ISOLATED-2")
                .judges(later.without("/new"), "ISOLATED-2")
                .judgesCut(null, onlyA, "ISOLATED-1")
                .judgesCut(null, later, "ok");
    }

    @Test
    void operationsOnRemainsMayHaveAnyResult() {
        run.recovers(new Op.Unlink("/b"), garbled);
        Op read = new Op.Read(at("/b"), 0, 9);
        assertThat(run.oracle.covers(read)).isFalse();
        assertThat(run.oracle.covers(new Op.Create("/junk/z"))).isFalse();
        run.gets(read, bytes("whatever"))
                .gets(new Op.Unlink("/d/x"), failed(Errno.EIO))
                .gets(new Op.ListDirectory("/"), new Result.Names(List.of("b", "b", "d")))
                .gets(new Op.Open(1, "/b"), DONE)
                .gets(write(Run.H1, 0, 1, 'x'), new Result.Count(1))
                .does(new Op.Close(1))
                .judges(onlyA.file("/d/a", ""), "ISOLATED-2")
                .gets(new Op.Rename("/b", "/d/a"), DONE)
                .sees(onlyA.file("/d/a", ""));
    }

    @Test
    void aRemovedRemnantFreesItsName() {
        run.recovers(new Op.Unlink("/b"), onlyA.file("/b", "?"))
                .does(new Op.Unlink("/b"))
                .file("/b", 1, 'n')
                .judges(onlyA.file("/b", "?"), "ISOLATED-2");
    }

    @Test
    void aWriteThroughAnUnknownLinkMayHaveGoneAnywhere() {
        Picture linked = onlyA.symlink("/b", "d/a");
        run.recovers(new Op.Unlink("/b"), linked)
                .gets(write(at("/b"), 0, 1, 'x'), new Result.Count(1))
                .sees(linked.file("/d/a", "xa"));
    }

    @Test
    void settingAttributesTouchesAFileButNotWhatADirectoryHolds() {
        run.does(Run.chmod("/b", 0), Run.chmod("/d", 0))
                .judgesCut(null, onlyA, "ok")
                .judgesCut(null, onlyA.without("/d/a"), "ISOLATED-1");
    }

    @Test
    void whatSurvivesACutStillTakesItsSpace() {
        assertThat(run.recovers(new Op.Unlink("/b"), onlyA).oracle.freeUnits()).isEqualTo(97);
    }

    @Test
    void workOnAVolumeThatKeptNothingIsJudgedIfItsRootCanBeRead() {
        Run.of(Contract.ISOLATED)
                .recovers(null, Picture.empty())
                .file("/new", 1, 'n')
                .judges(Picture.empty(), "ISOLATED-2");
    }

    @Test
    void aRemnantThatIsListedOnceIsGoneOnlyIfItsRemovalSucceeds() {
        run.recovers(new Op.Unlink("/b"), onlyA.dir("/junk").file("/junk/y", "?"));
        Op rmdir = new Op.Rmdir("/junk");
        assertThat(run.oracle.assume(rmdir, 9).objects()).hasSize(2);
        assertThat(run.oracle.assume(new Op.Rename("/junk", "/x"), 9)).isSameAs(run.oracle);
        run.gets(rmdir, failed(Errno.ENOTEMPTY))
                .judges(onlyA.dir("/junk"), "ok")
                .does(rmdir)
                .judges(onlyA.dir("/junk"), "ISOLATED-2");
    }

    @Test
    void aDirectoryThatHoldsOnlyRemnantsMayBeEmptyOrNot() {
        run.recovers(new Op.Unlink("/b"), onlyA.file("/d/x", "?"))
                .does(new Op.Unlink("/d/a"))
                .judges(new Op.Rmdir("/d"), DONE, "ok")
                .judges(new Op.Rmdir("/d"), failed(Errno.ENOTEMPTY), "ok");
    }

    @Test
    void aRemnantMayBeRenamedToANewNameAndItsHandleClosesEvenIfThatFails() {
        run.recovers(new Op.Unlink("/b"), onlyA.file("/b", "?"))
                .gets(new Op.Open(1, "/b"), DONE)
                .gets(new Op.Close(1), failed(Errno.EIO))
                .gets(new Op.Rename("/b", "/c"), DONE)
                .sees(onlyA.file("/c", "?"));
        assertThat(run.oracle.handles()).isEmpty();
    }

    @Test
    void aCutInARenameOfARemnantGivesUpWhatItMayHaveReplaced() {
        run.recovers(new Op.Unlink("/b"), onlyA.file("/b", "?"))
                .judgesCut(new Op.Rename("/b", "/d/a"), onlyA.file("/d/a", "?"), "ok");
    }
}
