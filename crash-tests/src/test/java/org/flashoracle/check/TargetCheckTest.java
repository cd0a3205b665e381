package org.flashoracle.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flashoracle.impl.logfs.LogFsTarget;
import org.flashoracle.junit.TargetCheck;
import org.flashoracle.spec.Errno;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TargetCheckTest {
    @Test
    void aFailureTellsAllAndItsFileReplays(@TempDir Path out) throws IOException {
        TargetCheck wrong = TargetCheck.of(Wrong.in("create", Wrong.answering(Errno.EIO)))
                .seed(5)
                .out(out);

        assertThatThrownBy(() -> wrong.check(1, 30))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("seed 5", "ERROR-4 is broken", "allowed", "found", "create /", out.toString());
        try (Stream<Path> files = Files.list(out)) {
            Path saved = files.findFirst().orElseThrow();
            assertThatThrownBy(() -> wrong.replay(saved)).hasMessageContaining("ERROR-4 is broken");
            assertThat(TargetCheck.of(new LogFsTarget()).replay(saved).passed()).isTrue();
        }
    }

    @Test
    void checkingNothingFails() {
        assertThatThrownBy(() -> TargetCheck.of(new LogFsTarget()).check(0, 30)).hasMessageContaining("no verdict");
    }
}
