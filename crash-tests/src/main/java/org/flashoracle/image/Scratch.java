package org.flashoracle.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.flashoracle.spec.BadInputException;

/**
 * A private directory in which output is built, beside its destination so that a rename can publish it. What is still
 * in it disappears when it is closed, or when the program is interrupted.
 */
final class Scratch implements AutoCloseable {
    private static final String PREFIX = ".flashoracle-";

    private final Path directory;
    private final Thread onShutdown = new Thread(this::discard);

    Scratch(Path parent) throws IOException {
        if (!Files.isDirectory(parent)) {
            throw new BadInputException(parent + ": no such directory");
        }
        if (!Files.isWritable(parent)) {
            throw new BadInputException(parent + ": no permission to write in this directory");
        }
        directory = Files.createTempDirectory(parent, PREFIX);
        // A program that is being stopped can do no more about a failure here.
        onShutdown.setUncaughtExceptionHandler((thread, e) -> {});
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    static Scratch beside(Path destination) throws IOException {
        return new Scratch(destination.toAbsolutePath().resolveSibling(""));
    }

    Path directory() {
        return directory;
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and finds nothing left.
        }
    }

    private synchronized void discard() {
        if (!Files.exists(directory, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        // At a shutdown the writer still runs. The rename takes its paths away, so it adds nothing behind us.
        // The new name is no longer than the old, or the deepest paths could pass the host's limit.
        Path gone = directory.resolveSibling(directory.getFileName().toString().replace(PREFIX, ".flashoracle~"));
        try (Stream<Path> tree = Files.walk(Files.move(directory, gone))) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
