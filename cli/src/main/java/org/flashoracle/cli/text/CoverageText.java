package org.flashoracle.cli.text;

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
public final class CoverageText {
    private CoverageText() {}

    static void print(PrintWriter out, Report report, String verdict, double seconds, Map<String, String> details) {
        Coverage coverage = report.coverage();
        out.println();
        out.printf(Locale.ROOT, "%s: %s (%.1f s)%n", verdict.toUpperCase(Locale.ROOT), outcome(report), seconds);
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
        }
        if (!coverage.excused().isEmpty()) {
            line(
                    out,
                    "excused",
                    "of those, not judged in full: "
                            + counts(
                                    List.copyOf(coverage.excused().keySet()),
                                    reason -> coverage.excused().getOrDefault(reason, 0L)));
        }
        if (Arrays.stream(Tear.values()).anyMatch(tear -> coverage.tears(tear) > 0)) {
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
                    "at most " + coverage.peakSpread() + ", checked after " + count(coverage.erasesChecked(), "erase")
                            + (coverage.peakSpreadWithForced() > coverage.peakSpread()
                                    ? "; " + coverage.peakSpreadWithForced() + " with those that cuts forced"
                                    : ""));
        }
        if (coverage.failedBlocks() > 0) {
            line(out, "failed blocks", number(coverage.failedBlocks()));
        }
        if (coverage.unjudged() > 0) {
            line(out, "unjudged", count(coverage.unjudged(), "operation") + " behind a finding");
        }
        details.forEach((label, text) -> line(out, label, text));
        FindingText.field(
                out,
                "known",
                coverage.known().entrySet().stream()
                        .map(kind -> kind.getKey() + " (" + count(kind.getValue(), "time") + ")")
                        .toList());
    }

    public static String outcome(Report report) {
        if (!report.findings().isEmpty()) {
            return count(report.findings().size(), "finding");
        } else if (report.passed()) {
            return report.coverage().known().isEmpty() ? "no rule was broken" : "only known findings";
        }
        return report.coverage().unjudged() > 0 ? "a known finding hides what follows it" : "nothing was checked";
    }

    public static String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static String number(long value) {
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
