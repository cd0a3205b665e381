package org.flashoracle.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each of these traces once broke a rule. */
class RegressionTest {
    static List<Path> traces() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../crash-tests/src/test/resources/regressions"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("traces")
    void passes(Path file) throws IOException {
        Trace trace = TraceText.read(file);
        Report report = new Checker(Subject.of(trace.header(), trace.settings())).replay(trace);
        assertThat(report.findings()).extracting(Finding::violation).isEmpty();
        assertThat(report.coverage().operations()).isPositive();
    }
}
