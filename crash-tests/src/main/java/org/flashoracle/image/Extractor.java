package org.flashoracle.image;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flashoracle.image.Image.Entry;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Stat;

/**
 * Copies a volume to the host. Nothing can land outside: the tree is built in a fresh private directory, from the plain
 * names of {@link VolumeScan}, by calls that fail if a name exists. So every parent is a directory that we made.
 */
final class Extractor {
    private static final int HOST_BLOCK_BYTES = 4096;
    private static final int SET_ID_BITS = 06000;

    private record Identity(FileType type, long id) {
        Identity(Stat stat) {
            this(stat.type(), stat.id());
        }
    }

    private final Path image;
    private final FileSystem volume;
    private final boolean timed;
    private final List<Entry> entries;
    private final Path directory;
    private final boolean fresh;
    private final Map<Identity, Path> written = new HashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final byte[] buffer = new byte[Holes.BUFFER_BYTES];

    /** Refuses at once what it can tell will fail. */
    Extractor(Path image, FileSystem volume, Capabilities capabilities, List<Entry> entries, Path directory) {
        HostFiles.requireUnix();
        this.image = image;
        this.volume = volume;
        this.timed = capabilities.has(Feature.TIMESTAMPS);
        this.entries = entries;
        this.directory = directory;
        fresh = !Files.exists(directory, NOFOLLOW_LINKS);
        if (!fresh && !Files.isDirectory(directory)) {
            throw new BadInputException(directory + " exists and is not a directory");
        }
        for (Entry entry : entries.subList(1, entries.size())) {
            if (entry.path().lastIndexOf('/') == 0 && Files.exists(place(directory, entry), NOFOLLOW_LINKS)) {
                throw new BadInputException(place(directory, entry)
                        + " exists already, and extract never overwrites: give a new or empty directory");
            }
        }
        Map<Identity, Long> sizes =
                entries.stream().map(Entry::stat).collect(Collectors.toMap(Identity::new, Stat::size, Math::max));
        if (sizes.values().stream().mapToDouble(Long::doubleValue).sum() > (double) Limits.TREE_BYTES) {
            throw new BadInputException(image + ": " + Limits.TREE_TOO_LARGE);
        }
    }

    List<String> run(Consumer<String> progress) throws IOException {
        try (Scratch scratch = fresh ? Scratch.beside(directory) : new Scratch(directory)) {
            for (Entry entry : entries.subList(1, entries.size())) {
                progress.accept(entry.path());
                write(entry, place(scratch.directory(), entry));
            }
            if (fresh) {
                Files.move(scratch.directory(), directory);
            } else {
                moveChildren(scratch.directory());
            }
        }
        // Directories come last, from the leaves up: a read-only one could not have been filled, moved or removed.
        for (int i = entries.size() - 1; i >= (fresh ? 0 : 1); i--) {
            Entry entry = entries.get(i);
            if (entry.stat().type() == FileType.DIRECTORY) {
                setTime(place(directory, entry), entry.stat());
                HostFiles.setMode(place(directory, entry), entry.stat().mode());
            }
        }
        return List.copyOf(notes);
    }

    private static Path place(Path root, Entry entry) {
        return root.resolve(entry.path().substring(1));
    }

    private void write(Entry entry, Path file) throws IOException {
        Stat stat = entry.stat();
        switch (stat.type()) {
            case DIRECTORY -> Files.createDirectory(file);
            case SYMLINK -> {
                // Never a hard link to an earlier one: on some systems that would follow it.
                HostFiles.symlink(Objects.requireNonNull(entry.linkTarget()), file);
                setTime(file, stat);
            }
            case FILE, FIFO -> {
                Path first = written.putIfAbsent(new Identity(stat), file);
                if (first != null) {
                    Files.createLink(file, first);
                } else if (stat.type() == FileType.FIFO) {
                    HostFiles.mkfifo(file, stat.mode());
                    setTime(file, stat);
                } else {
                    writeFile(entry, file);
                }
            }
            default ->
                notes.add("skipped the "
                        + stat.type().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + entry.path());
        }
    }

    private void writeFile(Entry entry, Path file) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(Files.createFile(file).toFile(), "rw")) {
            copy(entry, out);
        } catch (FsException e) {
            throw new DamagedImageException(image, entry.path() + " cannot be read: " + e.getMessage());
        }
        setTime(file, entry.stat());
        // The file now belongs to whoever extracts it, and must not run with their rights.
        HostFiles.setMode(file, entry.stat().mode() & ~SET_ID_BITS);
        if ((entry.stat().mode() & SET_ID_BITS) != 0) {
            notes.add("skipped the set-user-id or set-group-id bit of " + entry.path());
        }
    }

    private void copy(Entry entry, RandomAccessFile out) throws FsException, IOException {
        long size = entry.stat().size();
        int handle = volume.open(entry.path());
        for (long at = 0; at < size; at += buffer.length) {
            int count = (int) Math.min(buffer.length, size - at);
            if (volume.read(handle, at, buffer, 0, count) != count) {
                throw new DamagedImageException(image, entry.path() + " ends before its size of " + size + " bytes");
            }
            long position = at;
            Holes.forEachRun(buffer, count, HOST_BLOCK_BYTES, (offset, length) -> {
                out.seek(position + offset);
                out.write(buffer, offset, length);
            });
        }
        volume.close(handle);
        out.setLength(size);
    }

    private void setTime(Path file, Stat stat) throws IOException {
        if (timed) {
            HostFiles.setTime(file, stat.type(), stat.mtime());
        }
    }

    private void moveChildren(Path staging) throws IOException {
        List<Path> moved = new ArrayList<>();
        try (Stream<Path> children = Files.list(staging)) {
            for (Path child : children.sorted().toList()) {
                moved.add(Files.move(child, directory.resolve(child.getFileName())));
            }
        } catch (IOException e) {
            for (Path child : moved) {
                Files.move(child, staging.resolve(child.getFileName()));
            }
            throw e;
        }
    }
}
