package org.flashoracle.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.List;
import java.util.function.Consumer;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Stat;
import org.flashoracle.spec.Target;

/** Formats a chip and copies a tree onto it. */
final class Packer {
    /** The real time would make two images of one tree differ. */
    private static final Host STOPPED_CLOCK = () -> 0;

    private final FileSystem volume;
    private final Capabilities capabilities;
    private final byte[] buffer = new byte[Holes.BUFFER_BYTES];

    private Packer(FileSystem volume, Capabilities capabilities) {
        this.volume = volume;
        this.capabilities = capabilities;
    }

    static void pack(List<Source> sources, Target target, Flash flash, Consumer<String> progress) throws IOException {
        Capabilities capabilities = target.capabilities(flash.geometry());
        Source current = sources.get(0);
        try {
            target.format(flash, STOPPED_CLOCK);
            Packer packer = new Packer(target.mount(flash, STOPPED_CLOCK), capabilities);
            for (Source source : sources.subList(1, sources.size())) {
                current = source;
                progress.accept(source.path());
                packer.store(source);
            }
            // Each new name changes its directory's time, so directories come last.
            for (Source source : sources) {
                if (source.stat().type() == FileType.DIRECTORY) {
                    current = source;
                    packer.setAttributes(source);
                }
            }
            packer.volume.unmount();
        } catch (FsException e) {
            if (e.errno() != Errno.ENOSPC) {
                throw new BadInputException(
                        current.file() + ": " + target.name() + " cannot store it: " + e.getMessage(), e);
            }
            throw new BadInputException(
                    "the tree does not fit: it has " + (sources.size() - 1) + " names and " + fileBytes(sources)
                            + " bytes in files, and " + target.name() + " on " + flash.geometry() + " holds "
                            + capabilities.capacity().bytes() + " bytes, in units of "
                            + capabilities.capacity().unitBytes() + "; choose a larger chip",
                    e);
        }
    }

    private static long fileBytes(List<Source> sources) {
        return sources.stream()
                .filter(Source::bringsData)
                .mapToLong(source -> source.stat().size())
                .sum();
    }

    private void store(Source source) throws FsException, IOException {
        Stat stat = source.stat();
        if (source.sameAs() != null) {
            volume.link(source.sameAs(), source.path());
        } else if (stat.type() == FileType.DIRECTORY) {
            volume.mkdir(source.path());
        } else {
            switch (stat.type()) {
                case FILE -> copy(source);
                case SYMLINK -> volume.symlink(source.linkTarget(), source.path());
                default -> volume.mknod(source.path(), stat.type(), stat.device());
            }
            setAttributes(source);
        }
    }

    private void copy(Source source) throws FsException, IOException {
        boolean sparse = capabilities.has(Feature.SPARSE) && capabilities.has(Feature.TRUNCATE);
        volume.create(source.path());
        int handle = volume.open(source.path());
        long size = 0;
        try (InputStream in = Files.newInputStream(source.file(), LinkOption.NOFOLLOW_LINKS)) {
            for (int count = fill(source, in); count > 0; count = fill(source, in)) {
                long position = size;
                Holes.Run<FsException> run = (offset, length) -> write(handle, position + offset, offset, length);
                if (sparse) {
                    Holes.forEachRun(buffer, count, capabilities.capacity().unitBytes(), run);
                } else {
                    run.accept(0, count);
                }
                size += count;
            }
        }
        if (size != source.stat().size()) {
            throw new BadInputException(source.file() + ": its size changed while it was being read");
        }
        if (sparse && volume.stat(source.path()).size() < size) {
            volume.truncate(handle, size);
        }
        volume.close(handle);
    }

    private int fill(Source source, InputStream in) throws IOException {
        try {
            return in.readNBytes(buffer, 0, buffer.length);
        } catch (IOException e) {
            throw new IOException(source.file() + ": " + e.getMessage(), e);
        }
    }

    private void write(int handle, long position, int offset, int length) throws FsException {
        int done = 0;
        // After a short write, the next one tells the cause.
        while (done < length) {
            int count = volume.write(handle, position + done, buffer, offset + done, length - done);
            if (count <= 0) {
                throw new FsException(Errno.ENOSPC);
            }
            done += count;
        }
    }

    private void setAttributes(Source source) throws FsException {
        Stat stat = source.stat();
        boolean owned = capabilities.has(Feature.OWNER);
        Attributes attributes = new Attributes(
                capabilities.has(Feature.MODE) && stat.type() != FileType.SYMLINK ? stat.mode() : null,
                owned ? stat.uid() : null,
                owned ? stat.gid() : null,
                capabilities.has(Feature.TIMESTAMPS) ? stat.mtime() : null);
        if (!attributes.equals(new Attributes(null, null, null, null))) {
            volume.setAttributes(source.path(), attributes);
        }
    }
}
