package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;

/** The POSIX calls that Java hides or lacks. None of them follows a symbolic link. */
final class HostFiles {
    private static final int TYPE_BITS = 0170000;
    private static final Map<Integer, FileType> TYPES = Map.of(
            0010000, FileType.FIFO,
            0020000, FileType.CHAR_DEVICE,
            0040000, FileType.DIRECTORY,
            0060000, FileType.BLOCK_DEVICE,
            0100000, FileType.FILE,
            0120000, FileType.SYMLINK,
            0140000, FileType.SOCKET);

    /** Java hands times to the system in nanoseconds. */
    private static final long LATEST_TIME = Long.MAX_VALUE / 1_000_000_000;

    private HostFiles() {}

    static boolean isUnix() {
        return FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    }

    static void requireUnix() {
        if (!isUnix()) {
            throw new BadInputException("copying a tree into or out of an image needs Linux, macOS or another Unix");
        }
    }

    /** The encoding in which Java reads and writes names, which follows the locale. */
    static String nameEncoding() {
        return System.getProperty("sun.jnu.encoding", "UTF-8");
    }

    static Stat stat(Path file) throws IOException {
        Map<String, Object> unix =
                Files.readAttributes(file, "unix:mode,ino,size,nlink,uid,gid,rdev,lastModifiedTime", NOFOLLOW_LINKS);
        int mode = (int) number(unix, "mode");
        FileType type = TYPES.get(mode & TYPE_BITS);
        long device = type == FileType.CHAR_DEVICE || type == FileType.BLOCK_DEVICE ? number(unix, "rdev") : 0;
        if (type == null || device >>> Integer.SIZE != 0) {
            throw new BadInputException(file + ": an image cannot hold its type or its device number");
        }
        FileTime mtime = (FileTime) Objects.requireNonNull(unix.get("lastModifiedTime"));
        return new Stat(
                type,
                number(unix, "ino"),
                number(unix, "size"),
                (int) number(unix, "nlink"),
                mode & 07777,
                (int) number(unix, "uid"),
                (int) number(unix, "gid"),
                mtime.toInstant().getEpochSecond(),
                (int) device);
    }

    /** Equal for the hard links to one file, even in a tree that spans several devices. */
    static Object identity(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .fileKey();
    }

    static void symlink(String target, Path link) throws IOException {
        if (Path.of(target).toString().equals(target)) {
            Files.createSymbolicLink(link, Path.of(target));
        } else if (Files.exists(link, NOFOLLOW_LINKS)) {
            // Given a directory, or a link to one, ln would write into it.
            throw new FileAlreadyExistsException(link.toString());
        } else {
            // Java would drop the doubled and trailing slashes.
            run("ln", "-s", "--", target, link.toString());
        }
    }

    static void mkfifo(Path fifo, int mode) throws IOException {
        run("mkfifo", "-m", Integer.toOctalString(mode & 0777), "--", fifo.toString());
    }

    static void setMode(Path file, int mode) throws IOException {
        Files.setAttribute(file, "unix:mode", mode, NOFOLLOW_LINKS);
    }

    static void setTime(Path file, FileType type, long seconds) throws IOException {
        Instant time = Instant.ofEpochSecond(Math.max(-LATEST_TIME, Math.min(LATEST_TIME, seconds)));
        if (type == FileType.FIFO) {
            // Java opens a file to set its time, and opening a FIFO waits for a writer.
            run("touch", "-c", "-d", time.toString(), "--", file.toString());
        } else {
            Files.getFileAttributeView(file, BasicFileAttributeView.class, NOFOLLOW_LINKS)
                    .setTimes(FileTime.from(time), null, null);
        }
    }

    private static long number(Map<String, Object> attributes, String name) {
        return ((Number) Objects.requireNonNull(attributes.get(name))).longValue();
    }

    private static void run(String... command) throws IOException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        try {
            if (process.waitFor() != 0) {
                throw new IOException(command[0] + " failed: " + output.strip());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(command[0] + " was interrupted");
        }
    }
}
