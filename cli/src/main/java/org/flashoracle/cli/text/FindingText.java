package org.flashoracle.cli.text;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flashoracle.check.Finding;
import org.flashoracle.report.FindingReport;
import org.flashoracle.report.PlainText;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;

/** A finding on the screen, with the command that replays it. */
public final class FindingText {
    private static final int BRIEF_LINES = 16;
    private static final int MOST_CALLS = 20;

    private FindingText() {}

    /** Its steps without their header, what was found, and how to see the rest. */
    public static String brief(Finding finding, Path file) {
        Trace bare = new Trace(
                Map.of(), Map.of(), finding.trace().steps(), finding.trace().setUp());
        List<String> lines = TraceText.write(bare).lines().skip(2).toList();
        return PlainText.field(
                        "trace",
                        lines.size() <= BRIEF_LINES ? lines : List.of(CoverageText.count(lines.size(), "line")))
                + PlainText.field("allowed", finding.violation().allowed())
                + PlainText.field("found", List.of(finding.violation().found()))
                + PlainText.field("replay", List.of(replayCommand(file)));
    }

    static String text(Finding finding, SavedFinding saved, boolean replayed) {
        return (replayed
                        ? FindingReport.withLine(finding)
                        : FindingReport.withTrace(finding, replayCommand(saved.trace())))
                + PlainText.field("cut write", shortened(saved.stackAtCut()))
                + PlainText.field("failed in", shortened(saved.stackAtFailure()))
                + fileField("page", saved.page())
                + fileField("image", saved.image())
                + fileField("input", saved.input())
                + PlainText.field(
                        "related", saved.related().stream().map(Path::toString).toList());
    }

    private static List<String> shortened(List<String> calls) {
        return calls.size() <= MOST_CALLS
                ? calls
                : Stream.concat(
                                calls.stream().limit(MOST_CALLS - 1),
                                Stream.of("(" + (calls.size() - MOST_CALLS + 1) + " more)"))
                        .toList();
    }

    private static String fileField(String label, Optional<Path> file) {
        return PlainText.field(label, file.stream().map(Path::toString).toList());
    }

    public static String replayCommand(Path file) {
        return launcher() + " replay " + forShell(file.toString());
    }

    /** The command that has these arguments. */
    public static String command(List<String> arguments) {
        return launcher() + arguments.stream().map(word -> " " + quoted(word)).collect(Collectors.joining());
    }

    static void field(PrintWriter out, String label, List<String> lines) {
        out.print(PlainText.field(label, lines));
    }

    /** The launcher says how it was called, so that the command works where the user is. */
    private static String launcher() {
        return forShell(System.getenv()
                .getOrDefault("FLASHORACLE_COMMAND", System.getProperty("flashoracle.command", "flashoracle")));
    }

    private static String forShell(String word) {
        return quoted(word.startsWith("-") ? "./" + word : word);
    }

    private static String quoted(String word) {
        return word.matches("[\\w./+:,@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
