package org.flashoracle.impl.fat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Stat;

/** A mounted volume. Nothing is buffered: a call that returns is on flash. One lock covers every call. */
final class FatFs implements FileSystem {
    static final int MAX_HANDLES = 64;

    private final TableStore store;
    private final FileData data;
    private final Directories directories;

    /** From each handle to the number of its file. */
    private final Map<Integer, Integer> handles = new HashMap<>();

    FatFs(TableStore store) {
        this.store = store;
        this.data = new FileData(store);
        this.directories = new Directories(store, handles::containsValue);
    }

    /** Finishes what a cut interrupted. A volume too worn for that still mounts, read-only. */
    synchronized void recover() {
        store.settle();
        dropOrphans();
    }

    @Override
    public synchronized void create(String path) throws FsException {
        directories.make(path, false);
    }

    @Override
    public synchronized void mkdir(String path) throws FsException {
        directories.make(path, true);
    }

    @Override
    public synchronized void rmdir(String path) throws FsException {
        directories.remove(path, true);
    }

    @Override
    public synchronized void unlink(String path) throws FsException {
        directories.remove(path, false);
    }

    @Override
    public synchronized void rename(String from, String to) throws FsException {
        directories.rename(from, to);
    }

    @Override
    public synchronized Stat stat(String path) throws FsException {
        return directories.find(path).stat();
    }

    @Override
    public synchronized void setAttributes(String path, Attributes attributes) throws FsException {
        store.commit(List.of(new Edit.Put(directories.find(path).with(attributes))));
    }

    @Override
    public synchronized List<String> list(String path) throws FsException {
        return directories.list(path);
    }

    @Override
    public synchronized int open(String path) throws FsException {
        Entry entry = directories.find(path);
        if (entry.isDirectory()) {
            throw new FsException(Errno.EISDIR);
        }
        for (int handle = 0; handle < MAX_HANDLES; handle++) {
            if (handles.putIfAbsent(handle, entry.number()) == null) {
                return handle;
            }
        }
        throw new FsException(Errno.EMFILE);
    }

    @Override
    public synchronized void close(int handle) throws FsException {
        Entry file = file(handle);
        handles.remove(handle);
        if (file.isOrphan()) {
            dropOrphans();
        }
    }

    @Override
    public synchronized int read(int handle, long position, byte[] into, int offset, int length) throws FsException {
        requireRange(position, into, offset, length);
        return data.read(file(handle), position, into, offset, length);
    }

    @Override
    public synchronized int write(int handle, long position, byte[] from, int offset, int length) throws FsException {
        requireRange(position, from, offset, length);
        return data.write(file(handle).number(), position, from, offset, length);
    }

    @Override
    public synchronized void truncate(int handle, long size) throws FsException {
        if (size < 0) {
            throw new FsException(Errno.EINVAL);
        }
        data.truncate(file(handle), size);
    }

    @Override
    public synchronized void fsync(int handle) throws FsException {
        file(handle);
    }

    @Override
    public synchronized void sync() {
        store.sync();
    }

    @Override
    public synchronized long space() {
        return (long) data.freeBlocks() * store.layout.blockBytes();
    }

    /** Consolidates, because damage to the last record of a log could not be told from a tear. */
    @Override
    public synchronized void unmount() {
        handles.clear();
        dropOrphans();
        store.sync();
    }

    @Override
    public synchronized List<String> fsck() {
        return Fsck.everything(store);
    }

    @Override
    public synchronized List<String> notices() {
        return store.movesLeft() > 0
                ? List.of()
                : List.of("the tables have moved " + store.state().moves()
                        + " times, and now stay until their block fails");
    }

    private Entry file(int handle) throws FsException {
        Integer number = handles.get(handle);
        if (number == null) {
            throw new FsException(Errno.EBADF);
        }
        return store.tables().entry(number);
    }

    synchronized void dropOrphans() {
        List<Edit> edits = store.tables().entries().stream()
                .filter(entry -> entry.isOrphan() && !handles.containsValue(entry.number()))
                .<Edit>map(entry -> new Edit.Remove(entry.number()))
                .toList();
        if (!edits.isEmpty()) {
            store.commitOrPretend(edits);
        }
    }

    private static void requireRange(long position, byte[] buffer, int offset, int length) throws FsException {
        if (position < 0 || offset < 0 || length < 0 || length > buffer.length - offset) {
            throw new FsException(Errno.EINVAL);
        }
    }
}
