package org.flashoracle.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.flashoracle.check.Coverage;
import org.flashoracle.check.Phase;
import org.flashoracle.check.Report;
import org.flashoracle.impl.chip.Tear;

/** The verdict for people, with what it rests on. */
final class CoverageText {
    private CoverageText() {}

    static void print(PrintWriter out, Report report, String verdict, double seconds, Map<String, String> details) {
        Coverage coverage = report.coverage();
        String outcome = report.passed()
                ? "no rule was broken"
                : report.findings().isEmpty()
                        ? "nothing was checked"
                        : count(report.findings().size(), "rule") + " broken";
        out.println();
        out.printf(Locale.ROOT, "%s: %s (%.1f s)%n", verdict.toUpperCase(Locale.ROOT), outcome, seconds);
        line(
                out,
                "operations",
                number(coverage.operations()) + " in " + count(coverage.traces(), "trace") + ", of "
                        + count(coverage.verbs().size(), "kind") + "; " + number(coverage.refused())
                        + " rightly refused");
        if (coverage.skipped() > 0) {
            line(out, "skipped", number(coverage.skipped()) + " that need what the target does not declare");
        }
        if (coverage.crashStates() == 0) {
            line(out, "crash states", "none");
        } else {
            line(
                    out,
                    "crash states",
                    number(coverage.crashStates()) + " mounted and judged, holding "
                            + count(coverage.recoveredBytes() / coverage.crashStates(), "byte") + " on average");
            line(out, "cuts in", counts(Arrays.asList(Phase.values()), coverage::cuts));
            List<Tear> seen = Arrays.stream(Tear.values())
                    .filter(tear -> coverage.tears(tear) > 0)
                    .toList();
            line(out, "tears", seen.stream().map(Tear::toString).collect(Collectors.joining(", ")));
        }
        if (coverage.erasesChecked() > 0) {
            line(
                    out,
                    "erase spread",
                    "at most " + coverage.peakSpread() + ", checked after " + count(coverage.erasesChecked(), "erase"));
        }
        if (coverage.failedBlocks() > 0) {
            line(out, "failed blocks", number(coverage.failedBlocks()));
        }
        details.forEach((label, text) -> line(out, label, text));
    }

    static String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    private static <T> String counts(List<T> kinds, ToLongFunction<T> count) {
        return kinds.stream()
                .map(kind -> kind + " " + number(count.applyAsLong(kind)))
                .collect(Collectors.joining("; "));
    }

    private static void line(PrintWriter out, String label, String text) {
        FindingText.field(out, label, List.of(text));
    }
}
