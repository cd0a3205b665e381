package org.flashoracle.cli.html;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Recording;
import org.flashoracle.cli.text.CoverageText;
import org.flashoracle.cli.text.SavedFinding;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Rules;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;

/**
 * A finding as one HTML page that needs no other file and no script.
 *
 * @param finding null for a replay that found nothing new
 * @param subject what was checked, in words
 * @param command replays the trace
 */
record FindingPage(@Nullable Finding finding, Trace trace, String subject, Geometry geometry, String command) {
    private static final int MOST_CUTS = 6;
    private static final int FIRST_LINES = 100;
    private static final int LAST_LINES = 900;

    /** The page with all that a replay showed, if that met the same rule. */
    String render(Recording recording, SavedFinding saved) throws IOException {
        Violation again = recording.finding().map(Finding::violation).orElse(null);
        if (finding == null) {
            Optional<Finding> known = recording.finding();
            String note =
                    known.isEmpty() ? "" : "The verdict does not count this finding, as with one listed as known.";
            return page(known.orElse(null), note, recording, "");
        } else if (again == null || !again.rule().equals(finding.violation().rule())) {
            return render("the replay " + (again == null ? "broke no rule" : "broke " + again.rule() + " instead"));
        }
        String note = again.equals(finding.violation())
                ? ""
                : "The replay, which is shown below, broke the rule in another way: " + again.message() + "; found: "
                        + again.found() + ".";
        return page(finding, note, recording, leads(saved));
    }

    /** The page with only what the finding itself holds, and why. */
    String render(String reason) throws IOException {
        return page(finding, "The trees, the writes and the blocks are missing, because " + reason + ".", null, "");
    }

    private String page(@Nullable Finding shown, String note, @Nullable Recording recording, String leads)
            throws IOException {
        String title = shown != null
                ? shown.violation().rule() + " is broken"
                : recording != null ? "No rule was broken" : "A replay";
        StringBuilder html = new StringBuilder("<title>" + title + "</title>\n<h1>" + title + "</h1>\n");
        if (shown != null) {
            html.append("<p class=lead>" + Html.brief(shown.violation().message()) + "</p>\n");
        }
        if (!note.isEmpty()) {
            html.append("<p class=note>" + Html.brief(note) + "</p>\n");
        }
        html.append("<dl>\n").append(shown == null ? "" : facts(shown));
        html.append(fact("Checked", List.of(subject)));
        html.append("<dt>Replay<dd><code class=command>" + Html.text(command) + "</code>\n" + leads + "</dl>\n");
        if (recording != null) {
            recording.trees().ifPresent(trees -> html.append(TreesSection.render(trees)));
            html.append(StepsSection.render(recording.passages(), geometry));
            recording.maps().forEach(map -> html.append(BlocksSection.render(map, geometry)));
        }
        return Html.page("finding.html", html.append(traceSection()).toString());
    }

    private static String facts(Finding finding) {
        Violation violation = finding.violation();
        List<String> cuts = finding.cuts();
        int earlier = Math.max(0, cuts.size() - MOST_CUTS);
        return fact("Rule", List.of(Rules.text(violation.rule())))
                + (finding.claimed()
                        ? ""
                        : fact("Note", List.of("The target met a fault that it never claimed to survive.")))
                + fact(
                        earlier > 0 ? "Last " + MOST_CUTS + " of " + CoverageText.count(cuts.size(), "cut") : "Cut",
                        cuts.isEmpty() ? List.of("none") : cuts.subList(earlier, cuts.size()))
                + fact("Allowed", violation.allowed())
                + fact("Found", List.of(violation.found()))
                + fact("Kinds", List.of(String.join(", ", finding.kinds())));
    }

    /** What leads from the finding to a line of the target. */
    private static String leads(SavedFinding saved) {
        return code("Cut write", saved.stackAtCut())
                + code("Failed in", saved.stackAtFailure())
                + code("Image", saved.image().stream().map(Path::toString).toList())
                + code("Input", saved.input().stream().map(Path::toString).toList());
    }

    private static String code(String label, List<String> lines) {
        return lines.isEmpty()
                ? ""
                : lines.stream()
                        .map(Html::brief)
                        .collect(Collectors.joining("\n", "<dt>" + label + "<dd><code>", "</code>\n"));
    }

    private static String fact(String label, List<String> lines) {
        StringBuilder html = new StringBuilder("<dt>" + label);
        lines.forEach(line -> html.append("<dd>").append(Html.brief(line)).append("</dd>"));
        return html.append('\n').toString();
    }

    private String traceSection() {
        List<String> lines = TraceText.write(trace).lines().toList();
        int omitted = Math.max(0, lines.size() - FIRST_LINES - LAST_LINES);
        StringBuilder html = new StringBuilder("<h2>Trace</h2>\n<pre>");
        for (int i = 0; i < lines.size(); i++) {
            if (i == FIRST_LINES && omitted > 0) {
                html.append("<em class=quiet>[" + CoverageText.count(omitted, "line")
                        + " left out; the trace file has them all]</em>\n");
                i += omitted;
            }
            html.append(Html.brief(lines.get(i))).append('\n');
        }
        return html.append("</pre>\n").toString();
    }
}
