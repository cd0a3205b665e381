package org.flashoracle.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.flashoracle.check.Finding;
import org.flashoracle.report.FindingReport;
import org.flashoracle.report.PlainText;

/** A finding on the screen, with the command that replays it. */
final class FindingText {
    private FindingText() {}

    static Path save(Finding finding, Path directory) throws IOException {
        return FindingReport.save(finding, directory);
    }

    static void print(PrintWriter out, Finding finding, Path file, boolean replayed) {
        out.println();
        out.print(text(finding, file, replayed));
    }

    static String text(Finding finding, Path file, boolean replayed) {
        return replayed
                ? FindingReport.withLine(finding)
                : FindingReport.withTrace(finding, launcher() + " replay " + forShell(file.toString()));
    }

    static void field(PrintWriter out, String label, List<String> lines) {
        out.print(PlainText.field(label, lines));
    }

    /** The launcher says how it was called, so that the command works where the user is. */
    private static String launcher() {
        return forShell(System.getProperty("flashoracle.command", "flashoracle"));
    }

    private static String forShell(String word) {
        String safe = word.startsWith("-") ? "./" + word : word;
        return safe.matches("[\\w./+:,@-]+") ? safe : "'" + safe.replace("'", "'\\''") + "'";
    }
}
