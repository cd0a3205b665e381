package org.flashoracle.model;

import static org.flashoracle.model.Run.H1;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.chmod;
import static org.flashoracle.model.Run.failed;
import static org.flashoracle.model.Run.write;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.junit.jupiter.api.Test;

class AttributesTest {
    private final Run run = Run.strict();
    private final Run timed =
            new Run(Run.caps(Contract.STRICT).withFeatures(EnumSet.allOf(Feature.class))).file("/a", 1, 'a');

    private static Picture times(int root, int file) {
        return Picture.empty().file("/a", "a").with("/", "mtime", root).with("/a", "mtime", file);
    }

    @Test
    void aChoiceOnceSeenMustStay() {
        Picture owned = Picture.empty().file("/a", "").with("/a", "uid", 5);
        run.does(
                        new Op.Create("/a"),
                        chmod("/a", 06755),
                        new Op.SetAttributes("/a", new Attributes(null, 5, null, null)))
                .judges(owned.with("/a", "mode", 06755), "ok")
                .judges(owned.with("/a", "mode", 01755), "TREE-5")
                .gets(
                        new Op.GetStat("/a"),
                        new Result.Status(
                                owned.with("/a", "mode", 0755).node("/a").stat()))
                .judges(owned.with("/a", "mode", 06755), "TREE-5");
    }

    @Test
    void onlyASetGroupIdDirectoryPassesItsGroupOn() {
        Picture plain = Picture.empty().with("/", "gid", 9).dir("/d");
        Picture passing = plain.with("/", "mode", 02755).dir("/e");
        run.does(new Op.SetAttributes("/", new Attributes(null, null, 9, null)), new Op.Mkdir("/d"))
                .judges(plain.with("/d", "gid", 9), "TREE-5")
                .does(chmod("/", 02755), new Op.Mkdir("/e"))
                .judges(passing, "ok")
                .judges(passing.with("/e", "gid", 9).with("/e", "mode", 02755), "ok");
    }

    @Test
    void theModeOfALinkIsAChoice() {
        Picture link = Picture.empty().symlink("/s", "x");
        run.does(new Op.Symlink("x", "/s"))
                .judges(chmod("/s", 0600), failed(Errno.ENOTSUP), "ok")
                .does(chmod("/s", 0600))
                .judges(link, "ok")
                .judges(link.with("/s", "mode", 0600), "ok")
                .judges(link.with("/s", "mode", 0700), "TREE-5");
    }

    @Test
    void undeclaredFieldsAreIgnored() {
        Picture odd = Picture.empty().file("/a", "");
        for (String field : List.of("id", "links", "mode", "uid", "gid", "mtime", "device")) {
            odd = odd.with("/a", field, 3).with("/", field, 3);
        }
        Run.strict(Feature.values()).does(new Op.Create("/a")).sees(odd.free(0));
    }

    @Test
    void namesStampTheDirectoryAndBytesTheFile() {
        timed.judges(times(0, 2), "TIME-1")
                .judges(times(1, 1), "TIME-1")
                .sees(times(1, 2))
                .does(chmod("/a", 0644), new Op.Rename("/a", "/b"), new Op.Rename("/b", "/a"))
                .sees(times(5, 2))
                .does(new Op.Truncate(at("/a"), 1), write(at("/a"), 0, 0, 'x'))
                .judges(times(5, 2), "ok")
                .judges(times(5, 6), "ok")
                .judges(times(5, 7), "ok")
                .judges(times(5, 5), "TIME-1");
    }

    @Test
    void timesLagAtACutButNotBehindASync() {
        timed.does(chmod("/a", 0644), write(at("/a"), 0, 1, 'a'))
                .judgesCut(null, times(0, 1), "ok")
                .judgesCut(null, times(0, 3), "TIME-3")
                .does(new Op.Fsync(at("/a")))
                .judgesCut(null, times(0, 2), "TIME-3")
                .judgesCut(null, times(0, 4), "ok")
                .does(new Op.Sync())
                .judgesCut(null, times(0, 4), "TIME-3");
    }

    @Test
    void aRecoveredTimeIsDurable() {
        timed.recovers(null, times(0, 1))
                .judges(times(1, 2), "TIME-1")
                .judgesCut(null, times(1, 1), "TIME-3")
                .sees(times(0, 1));
    }

    @Test
    void aTruncateStampsAFileThatItResizes() {
        timed.does(new Op.Truncate(at("/a"), 0), new Op.Sync())
                .judges(Picture.empty().file("/a", "").with("/", "mtime", 1).with("/a", "mtime", 2), "TIME-1");
    }

    @Test
    void onlyAFlushOfHiddenChangesMayStampAFile() {
        for (boolean coherent : new boolean[] {true, false}) {
            stamping(Contract.STRICT, coherent)
                    .does(new Op.Open(1, "/a"), write(H1, 0, 1, 'a'), new Op.Close(1))
                    .judges(times(1, 5), coherent ? "TIME-1" : "ok");
        }
    }

    @Test
    void onlyUnderSyncedMayTheTimeOfAnAbsentOperationShow() {
        Op create = new Op.Create("/b");
        stamping(Contract.SYNCED, true).judgesCut(create, times(3, 2), "ok");
        timed.judgesCut(create, times(3, 2), "TIME-3");
        stamping(Contract.STRICT, false)
                .does(new Op.Open(1, "/a"), write(H1, 0, 1, 'a'))
                .judgesCut(new Op.Close(1), times(1, 5), "ok");
    }

    @Test
    void aTimeThatWasSeenMayStillLagUntilACutShowsIt() {
        timed.sees(times(1, 2)).recovers(null, times(1, 2)).judgesCut(null, times(1, 1), "TIME-3");
        stamping(Contract.STRICT, true).sees(times(1, 2)).judgesCut(null, times(1, 1), "ok");
    }

    @Test
    void aTimeFallsBackOnlyWithDataThatIsLost() {
        for (Contract contract : List.of(Contract.STRICT, Contract.SYNCED)) {
            stamping(contract, true)
                    .does(new Op.Open(1, "/a"), write(H1, 0, 1, 'a'))
                    .suffersFault()
                    .gets(new Op.Close(1), failed(Errno.EIO))
                    .judges(times(1, 2), contract == Contract.STRICT ? "TIME-1" : "ok");
        }
    }

    @Test
    void aGroupOrATimeOnceSeenMustStay() {
        timed.does(write(at("/a"), 0, 0, 'a')).sees(times(1, 2)).judges(times(1, 3), "TIME-1");
        Picture passing =
                Picture.empty().with("/", "gid", 9).with("/", "mode", 02755).file("/a", "");
        run.does(new Op.SetAttributes("/", new Attributes(02755, null, 9, null)), new Op.Create("/a"))
                .sees(passing)
                .judges(passing.with("/a", "gid", 9), "TREE-5");
    }

    private static Run stamping(Contract contract, boolean coherent) {
        Set<Feature> features = EnumSet.allOf(Feature.class);
        features.removeIf(feature -> !coherent && feature == Feature.COHERENT_HANDLES);
        return new Run(Run.caps(contract).withFeatures(features)).file("/a", 1, 'a');
    }
}
