package org.flashoracle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.flashoracle.check.Finding;
import org.flashoracle.spec.Rules;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.TraceText;

/** A finding as a person reads it, on the screen and in its file. */
final class FindingText {
    private static final int MOST_TRACE_LINES = 40;
    private static final int MOST_CUTS = 6;

    private FindingText() {}

    /** The name holds a hash of the text, so that one finding never overwrites another. */
    static Path save(Finding finding, Path directory) throws IOException {
        Violation violation = finding.violation();
        String text = "# " + Terminal.escape(violation.rule() + ": " + violation.message()) + "\n"
                + TraceText.write(finding.trace());
        CRC32 hash = new CRC32();
        hash.update(text.getBytes(UTF_8));
        Files.createDirectories(directory);
        String name = violation.rule() + "-" + HexFormat.of().toHexDigits((int) hash.getValue()) + ".trace";
        return Files.writeString(directory.resolve(name), text);
    }

    static void print(PrintWriter out, Finding finding, Path file, boolean replayed) {
        Violation violation = finding.violation();
        List<Step> steps = finding.trace().steps();
        out.println();
        out.println(Terminal.escape(violation.rule() + " is broken: " + violation.message()));
        field(out, "rule", List.of(Rules.text(violation.rule())));
        if (!finding.claimed()) {
            field(out, "note", List.of("the target met a fault that it never claimed to survive"));
        }
        if (replayed && !steps.isEmpty()) {
            Step last = steps.get(steps.size() - 1);
            field(out, "at", List.of("line " + last.line() + ": " + TraceText.line(last.op())));
        }
        field(out, "cut", finding.cuts().isEmpty() ? List.of("none") : last(finding.cuts(), MOST_CUTS));
        field(out, "allowed", violation.allowed());
        field(out, "found", List.of(violation.found()));
        if (!replayed) {
            field(out, "trace", last(TraceText.write(finding.trace()).lines().toList(), MOST_TRACE_LINES));
            field(out, "replay", List.of(launcher() + " replay " + forShell(file.toString())));
        }
    }

    static void field(PrintWriter out, String label, List<String> lines) {
        for (int i = 0; i < lines.size(); i++) {
            out.println(String.format("  %-13s %s", i == 0 ? label : "", Terminal.escape(lines.get(i)))
                    .stripTrailing());
        }
    }

    private static List<String> last(List<String> lines, int most) {
        if (lines.size() <= most) {
            return lines;
        }
        List<String> tail = new ArrayList<>(lines.subList(lines.size() - most, lines.size()));
        tail.add(0, "(" + (lines.size() - most) + " more before these)");
        return tail;
    }

    /** The launcher says how it was called, so that the command works where the user is. */
    private static String launcher() {
        return forShell(System.getenv().getOrDefault("FLASHORACLE_COMMAND", "flashoracle"));
    }

    private static String forShell(String word) {
        String safe = word.startsWith("-") ? "./" + word : word;
        return safe.matches("[\\w./+:,@-]+") ? safe : "'" + safe.replace("'", "'\\''") + "'";
    }
}
