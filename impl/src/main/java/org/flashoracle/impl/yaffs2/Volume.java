package org.flashoracle.impl.yaffs2;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Stat;

/** The tree of an image, read-only. It follows no symbolic link, and a handle is just the file's id. */
final class Volume implements FileSystem {
    private final Pages pages;
    private final Report report = new Report();
    private final Geometry geometry;
    private final Map<Integer, Node> nodes;
    private final Node root;

    Volume(Pages pages) {
        this.pages = pages;
        // A geometry refuses a chip that is too large, before any memory goes into its pages.
        Geometry unused = geometry(pages, 1);
        Blocks blocks = new Blocks(pages, report);
        geometry = geometry(pages, blocks.size());
        nodes = Scan.of(pages, blocks, report);
        root = Names.join(nodes, report);
    }

    private static Geometry geometry(Pages pages, int pagesPerBlock) {
        long blocks = Math.min(Integer.MAX_VALUE, (pages.count() + pagesPerBlock - 1) / pagesPerBlock);
        return Geometry.nand(pages.layout().pageSize(), pages.layout().spareSize(), pagesPerBlock, (int) blocks);
    }

    Geometry geometry() {
        return geometry;
    }

    @Override
    public Stat stat(String path) throws FsException {
        return find(path).stat();
    }

    @Override
    public List<String> list(String path) throws FsException {
        return List.copyOf(
                find(path, FileType.DIRECTORY, Errno.ENOTDIR).children.keySet());
    }

    @Override
    public String readlink(String path) throws FsException {
        return find(path, FileType.SYMLINK, Errno.EINVAL).linkTarget;
    }

    @Override
    public int open(String path) throws FsException {
        return find(path, FileType.FILE, Errno.EINVAL).id;
    }

    @Override
    public int read(int handle, long position, byte[] into, int offset, int length) throws FsException {
        Node file = nodes.get(handle);
        if (file == null) {
            throw new FsException(Errno.EBADF);
        }
        int chunkSize = pages.layout().chunkSize();
        int count = (int) Math.max(0, Math.min(length, file.size - position));
        long end = position + count;
        Arrays.fill(into, offset, offset + count, (byte) 0);
        int stop = file.chunks.countUpTo((end + chunkSize - 1) / chunkSize);
        for (int i = file.chunks.countUpTo(position / chunkSize); i < stop; i++) {
            int page = file.chunks.page(i);
            long start = (file.chunks.chunk(i) - 1L) * chunkSize;
            long from = Math.max(start, position);
            // What lies behind a chunk's byte count is padding, and reads as part of a hole.
            long to = Math.min(start + pages.tags(page).byteCount(), end);
            pages.data(page)
                    .get((int) (from - start), into, offset + (int) (from - position), (int) Math.max(0, to - from));
        }
        return count;
    }

    @Override
    public List<String> fsck() {
        return report.problems().lines();
    }

    @Override
    public List<String> notices() {
        return report.notices().lines();
    }

    private Node find(String path, FileType type, Errno otherwise) throws FsException {
        Node node = find(path);
        if (node.type() != type) {
            throw new FsException(otherwise);
        }
        return node;
    }

    private Node find(String path) throws FsException {
        Node node = root;
        for (String name : path.split("/", -1)) {
            node = name.isEmpty() ? node : node.children.get(name);
            if (node == null) {
                throw new FsException(Errno.ENOENT);
            }
        }
        return node;
    }

    @Override
    public void close(int handle) {}

    @Override
    public void fsync(int handle) {}

    @Override
    public void sync() {}

    @Override
    public void unmount() {}

    @Override
    public void create(String path) throws FsException {
        throw new FsException(Errno.EROFS);
    }

    @Override
    public void mkdir(String path) throws FsException {
        throw new FsException(Errno.EROFS);
    }

    @Override
    public void rmdir(String path) throws FsException {
        throw new FsException(Errno.EROFS);
    }

    @Override
    public void unlink(String path) throws FsException {
        throw new FsException(Errno.EROFS);
    }

    @Override
    public void rename(String from, String to) throws FsException {
        throw new FsException(Errno.EROFS);
    }

    @Override
    public int write(int handle, long position, byte[] from, int offset, int length) throws FsException {
        throw new FsException(Errno.EROFS);
    }

    @Override
    public void truncate(int handle, long size) throws FsException {
        throw new FsException(Errno.EROFS);
    }
}
