package org.flashoracle.trace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.spec.Stat;
import org.jspecify.annotations.Nullable;

/**
 * A run that was recorded elsewhere, as {@code spec/log-format.md} defines it.
 *
 * @param source what stands before the line number in a refusal
 * @param hasCapacity whether the capacity was declared; if not, it is too large to reach
 */
public record Log(String source, String target, Capabilities capabilities, boolean hasCapacity, List<Event> events) {
    public Log {
        events = List.copyOf(events);
    }

    /**
     * Reads a file in UTF-8 or UTF-16.
     *
     * @throws BadInputException with the file, the line and the word, if it is no log or exceeds a limit
     */
    public static Log read(Path file) throws IOException {
        return LogParser.parse(file + ": ", TextFile.read(file));
    }

    /** Reads a log from memory, and refuses what {@link #read} refuses. */
    public static Log parse(String text) {
        TextFile.requireSize("the log", text.length());
        return LogParser.parse("", text);
    }

    /** The error for a line that reads well and cannot be judged. */
    public BadInputException refusal(int line, String cause) {
        return Line.refusal(source, line, cause);
    }

    /** One thing that happened. */
    public sealed interface Event {
        int line();
    }

    /** An operation that returned. For a read that succeeded, {@code bytes} stands in place of the result. */
    public record Returned(
            int line,
            Op op,
            long clock,
            Result result,
            @Nullable Contents bytes) implements Event {}

    /** An operation with no result. A {@link PowerCut} follows, or the log ends. */
    public record Interrupted(int line, Op op, long clock) implements Event {}

    public record PowerCut(int line, long clock) implements Event {}

    /** The mount after a cut failed. */
    public record MountFailed(int line, Errno errno) implements Event {}

    /** The file system's own check objected. */
    public record FsckFailed(int line, String problem) implements Event {}

    /** The whole volume, with its entries in the order of a {@link org.flashoracle.spec.Tree}. */
    public record Seen(int line, List<Entry> entries, OptionalLong freeBytes) implements Event {}

    /** One name in a tree. */
    public sealed interface Entry {
        String path();
    }

    public record Node(int line, String path, Stat stat, Contents contents) implements Entry {}

    public record Unreadable(String path, Errno errno) implements Entry {}
}
