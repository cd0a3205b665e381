package org.flashoracle.cli.option;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flashoracle.check.Finding;
import org.flashoracle.check.LogJudge;
import org.flashoracle.report.FindingReport;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Log;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterimTracesTest {
    @Test
    void aTraceGivesWayToItsSuccessorButOneOfAnEarlierRunStays(@TempDir Path directory) throws IOException {
        Path earlier = FindingReport.save(lost("/old"), directory);
        InterimTraces traces = new InterimTraces(directory);

        List<Path> first = traces.replaceWith(List.of(lost("/old"), lost("/long")));
        assertThat(first).allMatch(Files::exists).contains(earlier);
        List<Path> second = traces.replaceWith(List.of(lost("/a")));

        try (Stream<Path> left = Files.list(directory)) {
            assertThat(left).containsExactlyInAnyOrder(earlier, second.get(0));
        }
    }

    private static Finding lost(String path) {
        return LogJudge.judge(Log.parse("create " + path + " = ok\ncut\ntree\nend\n"), KnownFindings.NONE)
                .findings()
                .get(0);
    }
}
