package org.flashoracle.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A shell command that runs, with all the processes that it starts and the end of what they write to standard error. */
final class Child {
    /** For a process to tidy up, before it is made to go. */
    static final Duration GRACE = Duration.ofSeconds(1);

    private static final int KEPT_CHARS = 600;
    private static final int KEPT_LINES = 5;
    private static final boolean ECHO =
            !Objects.requireNonNullElse(System.getenv("FLASHORACLE_DEBUG"), "").isEmpty();

    /** In a process group of its own, even what an adapter has disowned can be found and ended. */
    private static final Optional<Path> SETSID = Arrays.stream(
                    Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
            .map(directory -> Path.of(directory, "setsid"))
            .filter(path -> path.isAbsolute() && Files.isExecutable(path))
            .findFirst();

    final Process process;

    private final Future<?> listening;
    private final Future<?> gone;
    private volatile String words = "";

    Child(String command) {
        List<String> line = new ArrayList<>(List.of("/bin/sh", "-c", command));
        SETSID.ifPresent(setsid -> line.add(0, setsid.toString()));
        try {
            process = new ProcessBuilder(line).start();
        } catch (IOException e) {
            throw new AdapterException("the adapter `" + command + "` cannot be started: " + e.getMessage());
        }
        listening = inBackground(this::listen);
        gone = inBackground(this::sweepUp);
    }

    /** Runs something that may block for ever. */
    static Future<?> inBackground(Runnable work) {
        return CompletableFuture.runAsync(work, task -> {
            Thread thread = new Thread(task, "adapter");
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** Returns whether the work ended in time. */
    static boolean await(Future<?> work, Duration most) {
        try {
            work.get(most.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    boolean isGone() {
        return gone.isDone();
    }

    /** Closes its input, which asks it to leave, and ends it if it stays. */
    void dismiss() {
        Future<?> unused = inBackground(() -> {
            try {
                process.getOutputStream().close();
            } catch (IOException e) {
                // It has left already.
            }
        });
        if (!await(gone, GRACE)) {
            kill();
        }
    }

    void kill() {
        // Those that tidy up are the last to be told, since the whole group goes when its leader does.
        List<ProcessHandle> family = Stream.concat(
                        process.isAlive() ? process.descendants() : Stream.empty(), Stream.of(process.toHandle()))
                .toList();
        List<ProcessHandle> descendants = family.subList(0, family.size() - 1);
        descendants.forEach(ProcessHandle::destroy);
        if (descendants.isEmpty() || !await(gone, GRACE.dividedBy(2))) {
            process.toHandle().destroy();
            await(gone, GRACE.dividedBy(2));
        }
        family.forEach(ProcessHandle::destroyForcibly);
        await(gone, GRACE);
    }

    /** What became of it, once its output has ended. */
    String fate() {
        return await(gone, GRACE) ? "it exited with status " + process.exitValue() : "it closed its input or output";
    }

    /** The end of its standard error, as a clause to append. Call it once it is gone. */
    String lastWords() {
        await(listening, GRACE.dividedBy(4));
        // "Terminated" is the shell's remark on our own signal.
        List<String> lines = words.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.equals("Terminated"))
                .toList();
        return lines.isEmpty()
                ? ""
                : lines.stream()
                        .skip(Math.max(0, lines.size() - KEPT_LINES))
                        .collect(Collectors.joining(" | ", "; its last words: ", ""));
    }

    private void listen() {
        byte[] buffer = new byte[8192];
        try (InputStream in = process.getErrorStream()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                String all = words + new String(buffer, 0, count, UTF_8);
                words = all.substring(Math.max(0, all.length() - KEPT_CHARS));
                if (ECHO) {
                    System.err.write(buffer, 0, count);
                }
            }
        } catch (IOException e) {
            // There is no more to hear.
        }
    }

    /** At once when the leader exits, because later its number could belong to another group. */
    private void sweepUp() {
        try {
            process.waitFor();
            if (SETSID.isPresent()) {
                new ProcessBuilder("/bin/sh", "-c", "kill -s KILL -- -" + process.pid())
                        .redirectError(Redirect.DISCARD)
                        .start()
                        .waitFor();
            }
        } catch (IOException e) {
            // No process can be started now. What was left of the group has at least lost its input.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
