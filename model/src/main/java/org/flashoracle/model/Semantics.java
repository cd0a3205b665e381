package org.flashoracle.model;

import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.OpenMode;
import org.flashoracle.spec.Result;
import org.jspecify.annotations.Nullable;

/** Maps a state and an operation, as {@link Positions} has resolved it, to the set of allowed outcomes. */
final class Semantics {
    private Semantics() {}

    static Outcome of(Volume volume, Op op, long now) {
        Outcome outcome = fill(new Outcome(volume, now), op);
        outcome.rewrites = rewrites(op, outcome);
        return outcome;
    }

    /** An outcome that tells only why the operation is refused or not covered. */
    static Outcome refusals(Volume volume, Op op) {
        Outcome outcome = new Outcome(volume, 0);
        outcome.refusalsOnly = true;
        return fill(outcome, op);
    }

    private static boolean rewrites(Op op, Outcome outcome) {
        if (op instanceof Op.Unlink || op instanceof Op.Rmdir || op instanceof Op.Format || isQuery(op)) {
            return false;
        }
        boolean flushesAll = op instanceof Op.Sync || op instanceof Op.Fsync || op instanceof Op.Remount;
        boolean flushesFile =
                outcome.subject != null && outcome.subject.body() instanceof Body.File file && file.unflushed() != null;
        return outcome.changes()
                || flushesFile
                || (flushesAll && outcome.before.contract().buffersChanges());
    }

    private static Outcome fill(Outcome outcome, Op op) {
        Volume volume = outcome.before;
        if (op instanceof Op.Write write) {
            FileOps.write(outcome, write);
        } else if (op instanceof Op.Read read) {
            FileOps.read(outcome, read);
        } else if (op instanceof Op.Truncate truncate) {
            FileOps.truncate(outcome, truncate);
        } else if (op instanceof Op.Open open) {
            HandleOps.open(outcome, open.slot(), open.path(), OpenMode.READ_WRITE);
        } else if (op instanceof Op.OpenWith open) {
            HandleOps.open(outcome, open.slot(), open.path(), open.mode());
        } else if (op instanceof Op.ReadNext read) {
            HandleOps.nowhere(outcome, read.slot());
        } else if (op instanceof Op.WriteNext write) {
            HandleOps.nowhere(outcome, write.slot());
        } else if (op instanceof Op.Size size) {
            HandleOps.size(outcome, size.slot());
        } else if (op instanceof Op.Opendir open) {
            DirectoryOps.open(outcome, open);
        } else if (op instanceof Op.Readdir read) {
            DirectoryOps.read(outcome, read.slot());
        } else if (op instanceof Op.Closedir close) {
            DirectoryOps.close(outcome, close.slot());
        } else if (op instanceof Op.Put put) {
            ValueOps.put(outcome, put);
        } else if (op instanceof Op.Get get) {
            ValueOps.get(outcome, get.path());
        } else if (op instanceof Op.Close close) {
            HandleOps.close(outcome, close.slot());
        } else if (op instanceof Op.Fsync fsync) {
            HandleOps.fsync(outcome, fsync.file());
        } else if (op instanceof Op.Sync || op instanceof Op.Remount) {
            HandleOps.sync(outcome, op instanceof Op.Remount);
        } else if (op instanceof Op.Create create) {
            NameOps.create(outcome, create.path());
        } else if (op instanceof Op.Mkdir mkdir) {
            NameOps.mkdir(outcome, mkdir.path());
        } else if (op instanceof Op.Symlink symlink) {
            NameOps.symlink(outcome, symlink);
        } else if (op instanceof Op.Mknod mknod) {
            NameOps.mknod(outcome, mknod);
        } else if (op instanceof Op.Link link) {
            NameOps.link(outcome, link);
        } else if (op instanceof Op.Unlink unlink) {
            ValueOps.delete(outcome, unlink.path());
        } else if (op instanceof Op.Rmdir rmdir) {
            NameOps.rmdir(outcome, rmdir.path());
        } else if (op instanceof Op.Rename rename) {
            NameOps.rename(outcome, rename);
        } else if (op instanceof Op.SetAttributes set) {
            setAttributes(outcome, set.path(), set.attributes());
        } else if (op instanceof Op.GetStat stat) {
            examine(outcome, Rule.STAT_1, Resolver.object(outcome, stat.path()));
        } else if (op instanceof Op.Readlink readlink) {
            readlink(outcome, readlink.path());
        } else if (op instanceof Op.ListDirectory list) {
            list(outcome, list.path());
        } else if (op instanceof Op.Space) {
            outcome.need(Feature.SPACE);
            outcome.succeed(Rule.SPACE_3, volume);
        } else if (op instanceof Op.Format) {
            outcome.succeed(Rule.MOUNT_1, Volume.formatted(volume.caps(), outcome.now, volume.faulty()));
        } else if (op instanceof Op.Idle) {
            outcome.succeed(Rule.SYNC_1, volume);
        } else {
            throw new IllegalStateException("no semantics for " + op);
        }
        return outcome;
    }

    /** Whether an operation only looks, and opens or uses no file. */
    static boolean isQuery(Op op) {
        return op instanceof Op.GetStat
                || op instanceof Op.Readlink
                || op instanceof Op.ListDirectory
                || op instanceof Op.Readdir
                || op instanceof Op.Space;
    }

    /** The file whose contents or size an operation is about, or null. */
    static @Nullable FileRef fileOf(Op op) {
        if (op instanceof Op.Write o) {
            return o.file();
        } else if (op instanceof Op.Read o) {
            return o.file();
        } else if (op instanceof Op.Truncate o) {
            return o.file();
        } else if (op instanceof Op.Fsync o) {
            return o.file();
        } else if (op instanceof Op.WriteNext o) {
            return new FileRef.Handle(o.slot());
        } else if (op instanceof Op.ReadNext o) {
            return new FileRef.Handle(o.slot());
        }
        return op instanceof Op.Size o ? new FileRef.Handle(o.slot()) : null;
    }

    /** The result of a change that succeeds in full. */
    static Result success(Op op) {
        return op instanceof Op.Write write ? new Result.Count(write.length()) : new Result.Done();
    }

    /** The same write, cut short. */
    static Op.Write prefix(Op.Write write, int length) {
        return new Op.Write(write.file(), write.offset(), length, write.fill());
    }

    private static void readlink(Outcome outcome, String path) {
        outcome.need(Feature.SYMLINKS);
        Inode inode = Resolver.object(outcome, path);
        if (inode != null && inode.type() != FileType.SYMLINK) {
            outcome.refuse(Rule.SYMLINK_2, Errno.EINVAL);
        }
        examine(outcome, Rule.SYMLINK_2, inode);
    }

    private static void list(Outcome outcome, String path) {
        Inode inode = Resolver.followed(outcome, path);
        if (inode != null && !inode.isDirectory()) {
            outcome.refuse(Rule.LIST_1, Errno.ENOTDIR);
        }
        examine(outcome, Rule.LIST_1, inode);
    }

    private static void examine(Outcome outcome, Rule rule, @Nullable Inode inode) {
        outcome.subject = inode;
        outcome.succeed(rule, outcome.before);
    }

    private static void setAttributes(Outcome outcome, String path, Attributes given) {
        boolean owner = given.uid() != null || given.gid() != null;
        if (given.mode() != null) {
            outcome.need(Feature.MODE);
        }
        if (owner) {
            outcome.need(Feature.OWNER);
        }
        if (given.mtime() != null) {
            outcome.need(Feature.TIMESTAMPS);
        }
        if (given.mode() == null && !owner && given.mtime() == null && !hasAttributes(outcome.before)) {
            outcome.covered = false;
            outcome.mayRefuse(Errno.ENOTSUP);
        }
        Inode inode = Resolver.object(outcome, path);
        if (inode == null) {
            return;
        }
        Meta meta = owner && !inode.isDirectory() ? inode.meta().mayLoseSetId() : inode.meta();
        Ranges mode = given.mode() == null ? meta.mode() : Ranges.of(given.mode() & 07777);
        boolean linkMode = given.mode() != null && inode.type() == FileType.SYMLINK;
        if (linkMode) {
            outcome.mayRefuse(Errno.ENOTSUP, Errno.EPERM, Errno.EINVAL);
            mode = mode.with(meta.mode());
        }
        meta = meta.withAccess(mode, orElse(given.uid(), meta.uid()), orElse(given.gid(), meta.gid()));
        if (given.mtime() != null) {
            meta = meta.stamped(given.mtime(), outcome.before.epoch());
        }
        Draft draft = new Draft(outcome.before);
        // Touching a directory would give up the files below it, which its attributes do not concern.
        Draft changed = inode.isDirectory() ? draft.put(inode.with(meta)) : draft.touch(inode.with(meta));
        outcome.succeed(linkMode ? Rule.ATTR_2 : Rule.ATTR_1, changed.done());
    }

    private static boolean hasAttributes(Volume volume) {
        return volume.has(Feature.MODE) || volume.has(Feature.OWNER) || volume.has(Feature.TIMESTAMPS);
    }

    private static Ranges orElse(@Nullable Integer given, Ranges old) {
        return given == null ? old : Ranges.of(given);
    }
}
