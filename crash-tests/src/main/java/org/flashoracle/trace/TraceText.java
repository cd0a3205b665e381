package org.flashoracle.trace;

import java.io.IOException;
import java.nio.file.Path;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Op;

/** Reads and writes the text of a trace, as {@code spec/trace-format.md} defines it. */
public final class TraceText {
    private TraceText() {}

    /**
     * Reads a file in UTF-8 or UTF-16.
     *
     * @throws BadInputException with the file, the line and the word, if it is no trace or exceeds a limit
     */
    public static Trace read(Path file) throws IOException {
        return TraceParser.parse(file + ": ", TextFile.read(file));
    }

    /** Reads a trace from memory, and refuses what {@link #read} refuses. */
    public static Trace parse(String text) {
        TextFile.requireSize("the trace", text.length());
        return TraceParser.parse("", text);
    }

    /** Text that reads back as this trace, but for its line numbers, provided that it keeps to the limits. */
    public static String write(Trace trace) {
        return TraceWriter.write(trace);
    }

    /** The line for one operation, without a line break. */
    public static String line(Op op) {
        return OpWriter.line(op);
    }
}
