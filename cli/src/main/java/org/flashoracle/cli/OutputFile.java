package org.flashoracle.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flashoracle.spec.BadInputException;
import org.jspecify.annotations.Nullable;

/** A report that a flag asks for. */
final class OutputFile {
    private OutputFile() {}

    /** Refuses a file that could not be written, before the work that it is to hold. */
    static void requireWritable(@Nullable Path file) {
        if (file == null) {
            return;
        }
        Path existing = file.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        boolean isItself = existing.equals(file.toAbsolutePath());
        if (Files.isDirectory(existing) == isItself || !Files.isWritable(existing)) {
            throw new BadInputException(file + " cannot be written: " + existing + " is "
                    + (!Files.isWritable(existing) ? "not writable" : isItself ? "a directory" : "not a directory"));
        }
    }

    static void write(Path file, String text) throws IOException {
        Path directory = file.toAbsolutePath().getParent();
        if (directory != null && !Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        Files.writeString(file, text);
    }
}
