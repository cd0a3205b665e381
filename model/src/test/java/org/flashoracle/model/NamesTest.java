package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Run.DONE;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.bytes;
import static org.flashoracle.model.Run.failed;
import static org.flashoracle.model.Run.write;

import java.util.List;
import java.util.Map;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
    private final Run run = Run.strict()
            .does(new Op.Mkdir("/d"), new Op.Mkdir("/e"))
            .file("/d/a", 3, 'a')
            .file("/f", 2, 'f');
    private final Picture start =
            Picture.empty().dir("/d").dir("/e").file("/d/a", "aaa").file("/f", "ff");

    @Test
    void pathsFailByTheirCause() {
        run.refuses(new Op.Create("/x/a"), "PATH-1", Errno.ENOENT)
                .refuses(new Op.Create("/f/a"), "PATH-2", Errno.ENOTDIR)
                .refuses(new Op.Unlink("/x"), "PATH-3", Errno.ENOENT)
                .refuses(new Op.Rename("/x", "/f/a"), "PATH-3", Errno.ENOENT, Errno.ENOTDIR)
                .judges(new Op.Create("/x"), failed(Errno.EEXIST), "CREATE-1");
    }

    @Test
    void withoutPosixErrorsAnyOrdinaryErrorRefuses() {
        Run.strict(Feature.POSIX_ERRORS)
                .judges(new Op.Unlink("/x"), failed(Errno.EINVAL), "ok")
                .judges(new Op.Unlink("/x"), failed(Errno.ENOSPC), "PATH-3")
                .judges(new Op.Unlink("/x"), failed(Errno.EIO), "ERROR-4")
                .judges(new Op.Create("/x"), failed(Errno.EINVAL), "CREATE-1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../d/a", "/d/a", "..//d/./a", "../../../d/a", "/e/../d//a"})
    void targetsResolve(String target) {
        run.does(new Op.Symlink(target, "/e/s"))
                .gets(new Op.Read(at("/e/s"), 0, 9), bytes("aaa"))
                .gets(new Op.Readlink("/e/s"), new Result.Text(target))
                .judges(new Op.Readlink("/e/s"), new Result.Text("x"), "SYMLINK-2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"f/", "f/.", "f/../f"})
    void onlyADirectoryComesBeforeASlash(String target) {
        run.does(new Op.Symlink(target, "/s")).refuses(new Op.Open(1, "/s"), "PATH-2", Errno.ENOTDIR);
    }

    @Test
    void dotDotIsTheParentOfWhereALinkLed() {
        run.does(new Op.Symlink("e", "/s"), new Op.Rename("/d", "/e/d"), new Op.Symlink("..", "/s/d/up"))
                .gets(new Op.ListDirectory("/e/d/up"), new Result.Names(List.of("d")));
    }

    @Test
    void theLastLinkIsNotFollowedByNameOperations() {
        run.does(new Op.Symlink("gone", "/s"), new Op.Symlink("e", "/t"), new Op.Link("/s", "/u"))
                .refuses(new Op.Create("/s"), "CREATE-2", Errno.EEXIST)
                .refuses(new Op.Open(1, "/s"), "PATH-3", Errno.ENOENT)
                .refuses(new Op.Rmdir("/t"), "RMDIR-3", Errno.ENOTDIR)
                .does(new Op.Unlink("/t"))
                .sees(start.symlink("/s", "gone").link("/s", "/u"));
    }

    @Test
    void loopsAreDetectedBetweenEightAndFortyLinks() {
        for (int i = 1; i <= 41; i++) {
            run.does(new Op.Symlink(i == 1 ? "f" : "s" + (i - 1), "/s" + i));
            Op open = new Op.Open(1, "/s" + i);
            run.judges(open, DONE, i <= 40 ? "ok" : "PATH-6")
                    .judges(open, failed(Errno.ELOOP), i > 8 ? "ok" : "HANDLE-1");
        }
        run.does(new Op.Symlink("l", "/l")).refuses(new Op.Create("/l/a"), "PATH-6", Errno.ELOOP);
    }

    @Test
    void makingAndRemovingRefuse() {
        run.refuses(new Op.Mkdir("/f"), "CREATE-2", Errno.EEXIST)
                .refuses(new Op.Create("/d"), "CREATE-2", Errno.EEXIST, Errno.EISDIR)
                .refuses(new Op.Mknod("/n", FileType.FILE, 0), "MKNOD-1", Errno.EINVAL)
                .refuses(new Op.Link("/d", "/f"), "LINK-2", Errno.EPERM, Errno.EEXIST)
                .refuses(new Op.Unlink("/d"), "UNLINK-2", Errno.EISDIR, Errno.EPERM)
                .refuses(new Op.Rmdir("/d"), "RMDIR-2", Errno.ENOTEMPTY, Errno.EEXIST)
                .refuses(new Op.Readlink("/f"), "SYMLINK-2", Errno.EINVAL)
                .sees(start);
        Run.strict().refuses(new Op.Rmdir("/"), "RMDIR-4", Errno.EBUSY, Errno.EINVAL);
    }

    @Test
    void renameRefuses() {
        run.refuses(new Op.Rename("/d", "/f"), "RENAME-4", Errno.ENOTDIR)
                .refuses(new Op.Rename("/f", "/e"), "RENAME-4", Errno.EISDIR)
                .refuses(new Op.Rename("/d/a", "/d"), "RENAME-4", Errno.EISDIR, Errno.ENOTEMPTY, Errno.EEXIST)
                .refuses(new Op.Rename("/e", "/d"), "RENAME-5", Errno.ENOTEMPTY, Errno.EEXIST)
                .refuses(new Op.Rename("/d", "/d/x"), "RENAME-6", Errno.EINVAL)
                .refuses(new Op.Rename("/", "/x"), "RENAME-7", Errno.EBUSY, Errno.EINVAL);
    }

    @Test
    void renameMovesAndReplaces() {
        run.does(new Op.Rename("/d", "/e"), new Op.Rename("/f", "/e/a"))
                .sees(Picture.empty().dir("/e").file("/e/a", "ff"));
        assertThat(run.oracle.objects())
                .containsExactly(new Known("/e", FileType.DIRECTORY, 0), new Known("/e/a", FileType.FILE, 2));
    }

    @Test
    void hardLinksShareOneObject() {
        run.does(new Op.Link("/f", "/g"), new Op.Rename("/f", "/g"), write(at("/g"), 2, 1, 'g'))
                .sees(start.file("/f", "ffg").link("/f", "/g"))
                .does(new Op.Unlink("/f"))
                .sees(start.without("/f").file("/g", "ffg"));
    }

    @Test
    void listGivesEachNameOnce() {
        Op list = new Op.ListDirectory("/");
        run.judges(list, new Result.Names(List.of("f", "d", "e")), "ok")
                .judges(list, new Result.Names(List.of("f", "d")), "LIST-1")
                .judges(list, new Result.Names(List.of("f", "d", "e", "e")), "LIST-1")
                .judges(list, new Result.Names(List.of("f", "d", "e", ".")), "LIST-1")
                .refuses(new Op.ListDirectory("/f"), "LIST-1", Errno.ENOTDIR);
    }

    @Test
    void theTreeIsDepthFirstEvenWhereWholePathsSortOtherwise() {
        run.does(new Op.Create("/d.x")).sees(start.file("/d.x", ""));
    }

    @Test
    void formatEmptiesTheVolume() {
        run.judges(new Op.Remount(), failed(Errno.EIO), "MOUNT-1")
                .does(new Op.Format())
                .judges(start, "TREE-1")
                .sees(Picture.empty());
    }

    @Test
    void rmdirRemovesAnEmptyDirectory() {
        assertThat(run.oracle.objects()).hasSize(4);
        run.does(new Op.Rmdir("/e")).sees(start.without("/e"));
    }

    @Test
    void theRootMayBeBusy() {
        run.refuses(new Op.Unlink("/"), "UNLINK-2", Errno.EISDIR, Errno.EPERM, Errno.EBUSY)
                .judges(new Op.Rename("/", "/"), DONE, "ok")
                .judges(new Op.Rename("/", "/"), failed(Errno.EBUSY), "ok");
    }

    @Test
    void aLegalOperationThatIsRefusedBreaksItsOwnRule() {
        run.does(new Op.Symlink("f", "/s"));
        Map.of(
                        new Op.Rename("/f", "/g"),
                        "RENAME-1",
                        new Op.Rename("/f", "/d/a"),
                        "RENAME-2",
                        new Op.Rename("/f", "/f"),
                        "RENAME-3",
                        new Op.Truncate(at("/f"), 1),
                        "TRUNCATE-1",
                        new Op.Truncate(at("/f"), 3),
                        "TRUNCATE-2",
                        write(at("/f"), 3, 1, 'a'),
                        "WRITE-2",
                        Run.chmod("/f", 0),
                        "ATTR-1",
                        Run.chmod("/s", 0),
                        "ATTR-2")
                .forEach((op, rule) -> run.judges(op, failed(Errno.EBUSY), rule));
    }

    @Test
    void onlyADeviceNodeKeepsItsNumber() {
        run.does(new Op.Mknod("/b", FileType.BLOCK_DEVICE, 7), new Op.Mknod("/p", FileType.FIFO, 7))
                .sees(start.node("/b", FileType.BLOCK_DEVICE, 0644, new byte[0])
                        .with("/b", "device", 7)
                        .node("/p", FileType.FIFO, 0644, new byte[0]));
    }
}
