package org.flashoracle.hunt;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Hunter.Tool;

/** Lets the ordinary {@code fuzz} go on past its first finding, and counts how many it makes of one bug. */
final class Census {
    static final int MOST_FINDINGS = 3;

    private Census() {}

    /** Prints a line for each bug, and says whether none had too many findings. */
    static boolean take(List<Bug> bugs, long seed, int traces, PrintWriter report) throws IOException {
        report.printf(
                "Seed %d; %d traces of fuzz for each bug.%n%n| Bug | Failures | Kinds | Findings | Causes |%n|---|--:|--:|--:|---|%n",
                seed, traces);
        int most = 0;
        try (Seeder seeder = new Seeder()) {
            for (Bug bug : bugs) {
                List<Finding> findings = new Checker(Outcome.subject(bug, seeder.seed(bug), Tool.FUZZ))
                        .fuzzer()
                        .atMost(traces)
                        .run(seed, Duration.ofDays(1))
                        .findings();
                report.printf(
                        "| %s | %d | %d | %d | %s |%n",
                        bug.name(),
                        findings.stream().mapToInt(Finding::sightings).sum(),
                        findings.stream()
                                .flatMap(finding -> finding.kindsSeen().stream())
                                .distinct()
                                .count(),
                        findings.size(),
                        findings.stream()
                                .map(finding -> finding.cause() + " ("
                                        + finding.trace().steps().size() + ")")
                                .collect(Collectors.joining("; ")));
                report.flush();
                most = Math.max(most, findings.size());
            }
        }
        return most <= MOST_FINDINGS;
    }
}
