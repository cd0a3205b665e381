package org.flashoracle.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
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

/** A finding as a person reads it, on the screen and in its file. The wording may change between releases. */
public final class FindingReport {
    private static final int MOST_TRACE_LINES = 40;
    private static final int MOST_CUTS = 6;

    private FindingReport() {}

    /** Saves its trace. The name holds a hash of the text, so that one finding never overwrites another. */
    public static Path save(Finding finding, Path directory) throws IOException {
        Violation violation = finding.violation();
        String text = "# " + PlainText.escape(violation.rule() + ": " + violation.message()) + "\n"
                + TraceText.write(finding.trace());
        CRC32 hash = new CRC32();
        hash.update(text.getBytes(UTF_8));
        Files.createDirectories(directory);
        String name = violation.rule() + "-" + HexFormat.of().toHexDigits((int) hash.getValue()) + ".trace";
        return Files.writeString(directory.resolve(name), text);
    }

    /** A finding of a search, with its trace and the command or code that replays it. */
    public static String withTrace(Finding finding, String replay) {
        List<String> trace = TraceText.write(finding.trace()).lines().toList();
        return describe(finding, List.of())
                + PlainText.field("trace", last(trace, MOST_TRACE_LINES))
                + PlainText.field("replay", List.of(replay));
    }

    /** A finding in a file that the reader has, with its line there. */
    public static String withLine(Finding finding) {
        List<Step> steps = finding.trace().steps();
        if (steps.isEmpty()) {
            return describe(finding, List.of());
        }
        Step last = steps.get(steps.size() - 1);
        return describe(finding, List.of("line " + last.line() + ": " + TraceText.line(last.op())));
    }

    private static String describe(Finding finding, List<String> at) {
        Violation violation = finding.violation();
        List<String> note =
                finding.claimed() ? List.of() : List.of("the target met a fault that it never claimed to survive");
        return PlainText.escape(violation.rule() + " is broken: " + violation.message()) + "\n"
                + PlainText.field("rule", List.of(Rules.text(violation.rule())))
                + PlainText.field("note", note)
                + PlainText.field("at", at)
                + PlainText.field("cut", finding.cuts().isEmpty() ? List.of("none") : last(finding.cuts(), MOST_CUTS))
                + PlainText.field("allowed", violation.allowed())
                + PlainText.field("found", List.of(violation.found()))
                + PlainText.field("causes", finding.causes()) + PlainText.field("kinds", finding.kinds());
    }

    private static List<String> last(List<String> lines, int most) {
        if (lines.size() <= most) {
            return lines;
        }
        List<String> tail = new ArrayList<>(lines.subList(lines.size() - most, lines.size()));
        tail.add(0, "(" + (lines.size() - most) + " more before these)");
        return tail;
    }
}
