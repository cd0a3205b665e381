package org.flashoracle.impl.logfs.ops;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.flashoracle.impl.handles.OpenDirectories;
import org.flashoracle.impl.handles.OpenFiles;
import org.flashoracle.impl.logfs.format.ObjectType;
import org.flashoracle.impl.logfs.index.FsObject;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.OpenMode;
import org.flashoracle.spec.Stat;
import org.jspecify.annotations.Nullable;

/** A mounted volume. One lock covers each whole call, so any thread may call, and each call is atomic. */
public final class LogFs implements FileSystem {
    private interface Query<T> {
        T run() throws FsException;
    }

    /** The most handles on files. */
    public static final int MAX_HANDLES = 1024;

    private final ReentrantLock lock = new ReentrantLock();
    private final Volume volume;
    private final Names names;
    private final Files files;
    private final OpenFiles<FsObject> handles;
    private final OpenDirectories streams = new OpenDirectories(MAX_HANDLES);
    private final @Nullable BackgroundCollector background;
    private boolean mounted = true;

    private LogFs(Volume volume, int backgroundMillis) {
        this.background = backgroundMillis > 0 ? new BackgroundCollector(volume, lock, backgroundMillis) : null;
        this.volume = volume;
        this.names = new Names(volume);
        this.handles = new OpenFiles<>(MAX_HANDLES, names, new FileData(volume));
        this.files = new Files(volume, names, handles);
    }

    /** With a thread that collects after this long without a call, or with none for 0. */
    public static LogFs over(Volume volume, int backgroundMillis) {
        LogFs fs = new LogFs(volume, backgroundMillis);
        if (fs.background != null) {
            fs.background.start();
        }
        return fs;
    }

    @Override
    public void create(String path) throws FsException {
        run(() -> names.createFile(path));
    }

    @Override
    public void mkdir(String path) throws FsException {
        run(() -> names.make(path, ObjectType.DIRECTORY, 0));
    }

    @Override
    public void mknod(String path, FileType type, int device) throws FsException {
        if (!type.isSpecial()) {
            throw new FsException(Errno.EINVAL, "not a type of special file");
        }
        boolean isDevice = type == FileType.CHAR_DEVICE || type == FileType.BLOCK_DEVICE;
        run(() -> names.make(path, ObjectType.of(type), isDevice ? device : 0));
    }

    @Override
    public void symlink(String target, String path) throws FsException {
        run(() -> names.symlink(target, path));
    }

    @Override
    public void link(String existing, String path) throws FsException {
        run(() -> names.link(existing, path));
    }

    @Override
    public void rmdir(String path) throws FsException {
        run(() -> names.rmdir(path));
    }

    @Override
    public void unlink(String path) throws FsException {
        run(() -> names.unlink(path));
    }

    @Override
    public void rename(String from, String to) throws FsException {
        run(() -> names.rename(from, to));
    }

    @Override
    public String readlink(String path) throws FsException {
        return ask(() -> files.readlink(path));
    }

    @Override
    public Stat stat(String path) throws FsException {
        return ask(() -> files.stat(path));
    }

    @Override
    public void setAttributes(String path, Attributes attributes) throws FsException {
        run(() -> files.setAttributes(path, attributes));
    }

    @Override
    public List<String> list(String path) throws FsException {
        return ask(() -> files.list(path));
    }

    @Override
    public int openDirectory(String path) throws FsException {
        return ask(() -> streams.open(files.list(path)));
    }

    @Override
    public Optional<String> nextName(int directory) throws FsException {
        return ask(() -> streams.nextName(directory));
    }

    @Override
    public void closeDirectory(int directory) throws FsException {
        run(() -> streams.close(directory));
    }

    @Override
    public int open(String path) throws FsException {
        return ask(() -> files.open(path));
    }

    @Override
    public int openWith(String path, OpenMode mode) throws FsException {
        return ask(() -> files.openWith(path, mode));
    }

    @Override
    public void close(int handle) throws FsException {
        run(() -> files.close(handle));
    }

    @Override
    public int read(int handle, long position, byte[] into, int offset, int length) throws FsException {
        Objects.checkFromIndexSize(offset, length, into.length);
        return ask(() -> handles.read(handle, position, into, offset, length));
    }

    @Override
    public int write(int handle, long position, byte[] from, int offset, int length) throws FsException {
        Objects.checkFromIndexSize(offset, length, from.length);
        return ask(() -> handles.write(handle, position, from, offset, length));
    }

    @Override
    public int readNext(int handle, byte[] into, int offset, int length) throws FsException {
        Objects.checkFromIndexSize(offset, length, into.length);
        return ask(() -> handles.readNext(handle, into, offset, length));
    }

    @Override
    public int writeNext(int handle, byte[] from, int offset, int length) throws FsException {
        Objects.checkFromIndexSize(offset, length, from.length);
        return ask(() -> handles.writeNext(handle, from, offset, length));
    }

    @Override
    public long sizeOf(int handle) throws FsException {
        return ask(() -> handles.sizeOf(handle));
    }

    @Override
    public void truncate(int handle, long size) throws FsException {
        run(() -> handles.truncate(handle, size));
    }

    @Override
    public void fsync(int handle) throws FsException {
        run(() -> files.flush(handles.fileOf(handle)));
    }

    @Override
    public void sync() throws FsException {
        run(files::flushAll);
    }

    @Override
    public long space() throws FsException {
        return ask(() -> (long) volume.freeChunks() * volume.layout.chunkSize);
    }

    @Override
    public void idle() throws FsException {
        run(() -> volume.unlessWornOut(volume::idlePass));
    }

    @Override
    public List<String> fsck() throws FsException {
        return ask(() -> Fsck.check(volume));
    }

    @Override
    public Optional<int[]> eraseCounts() {
        lock.lock();
        try {
            int[] counts = new int[volume.blocks.count()];
            Arrays.setAll(counts, volume.blocks::erases);
            return Optional.of(counts);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void powerOff() {
        stopBackground();
    }

    private void stopBackground() {
        if (background != null) {
            background.stop();
        }
    }

    @Override
    public void unmount() throws FsException {
        stopBackground();
        run(() -> {
            mounted = false;
            files.closeAll();
            files.flushAll();
            volume.unlessWornOut(volume::close);
        });
    }

    private void run(Volume.Work work) throws FsException {
        ask(() -> {
            work.run();
            return true;
        });
    }

    private <T> T ask(Query<T> query) throws FsException {
        lock.lock();
        try {
            if (!mounted) {
                throw new FsException(Errno.EBADF, "the volume is not mounted");
            }
            if (background != null) {
                background.noteCall();
            }
            return query.run();
        } finally {
            lock.unlock();
        }
    }
}
