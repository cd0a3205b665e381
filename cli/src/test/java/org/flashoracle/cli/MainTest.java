package org.flashoracle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import org.flashoracle.spec.BadInputException;
import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void everyCommandHasHelpAndAVersion() {
        assertThat(Run.of("--help").assertPassed()).contains("image", "Exit status");
        assertThat(Run.of("image", "create", "--help").assertPassed()).contains("--from");
        assertThat(Run.of("image", "--version").assertPassed()).startsWith("flashoracle ");
        assertThat(Run.of().status()).isEqualTo(2);
    }

    @Test
    void badUsageIsOneLine() {
        Run.of("imag").assertRefused(2, "did you mean 'image'?");
        Run.of("image").assertRefused(2, "see 'flashoracle image --help'");
        Run.of("image", "create", "a.img").assertRefused(2, "--from");
        Run.of("image", "ls", "@missing").assertRefused(2, "@missing: no such file or directory");
    }

    @Test
    void everyFailureIsOneLineWithItsStatus() {
        report(new CompletionException(new BadInputException("a\n\033[2Jb"))).assertRefused(2, "a\\n\\u001b[2Jb");
        report(new UncheckedIOException(new AccessDeniedException("a"))).assertRefused(2, "a: permission denied");
        report(new IllegalStateException(new OutOfMemoryError())).assertRefused(3, "JAVA_OPTS=-Xmx");
        report(new StackOverflowError()).assertRefused(3, "internal error");
    }

    @Test
    void lostOutputIsNoSuccess() {
        PrintWriter closed = new PrintWriter(new StringWriter());
        closed.close();
        StringWriter err = new StringWriter();

        int status = Main.run(new String[] {"--version"}, closed, new PrintWriter(err));

        new Run(status, "", err.toString()).assertRefused(2, "output is incomplete");
    }

    @Test
    void progressIsRedrawnSeldomAndErased() {
        assertThat(progress(true)).isEqualTo("\r\033[Kstep 2\r\033[Kstep 4\r\033[K");
        assertThat(progress(false)).isEmpty();
    }

    private static String progress(boolean terminal) {
        StringWriter err = new StringWriter();
        AtomicLong tenths = new AtomicLong();
        try (Progress progress = new Progress(new PrintWriter(err), terminal, () -> tenths.get() * 100_000_000)) {
            while (tenths.incrementAndGet() <= 5) {
                progress.update(() -> "step " + tenths);
            }
        }
        return err.toString();
    }

    private static Run report(Throwable failure) {
        StringWriter err = new StringWriter();
        return new Run(Failures.report(failure, new PrintWriter(err, true)), "", err.toString());
    }
}
