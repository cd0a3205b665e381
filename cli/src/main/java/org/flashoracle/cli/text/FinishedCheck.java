package org.flashoracle.cli.text;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.check.Coverage;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Phase;
import org.flashoracle.check.Report;
import org.flashoracle.cli.text.JunitXml.Case;
import org.flashoracle.cli.text.JunitXml.Ending;

/**
 * A finished check, in each form that a command gives it.
 *
 * @param files those of each finding
 * @param replayed whether the files are the user's own
 * @param notSeen the entries of the known findings that did not occur
 */
public record FinishedCheck(
        Report report, List<SavedFinding> files, boolean replayed, List<String> notSeen, double seconds) {
    String verdict() {
        return report.passed() ? "pass" : report.findings().isEmpty() ? "inconclusive" : "fail";
    }

    public int status() {
        return report.passed()
                ? ExitStatus.PASS
                : report.findings().isEmpty() ? ExitStatus.NO_VERDICT : ExitStatus.FAIL;
    }

    public String asText(Map<String, String> details) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        for (int i = 0; i < files.size(); i++) {
            out.println();
            out.print(text(i));
        }
        CoverageText.print(out, report, verdict(), seconds, details);
        FindingText.field(
                out,
                "not seen",
                notSeen.stream().map(entry -> entry + " (listed as known)").toList());
        return text.toString();
    }

    /** A case for each finding, new or known, and one for the rest of the check. */
    public List<Case> asCases() {
        List<Case> cases = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            Finding finding = report.findings().get(i);
            String rule = finding.violation().rule();
            boolean taken = cases.stream().anyMatch(earlier -> earlier.name().equals(rule));
            cases.add(new Case(
                    taken ? rule + " (" + finding.cause() + ")" : rule,
                    Ending.FAILURE,
                    finding.violation().message(),
                    text(i)));
        }
        for (String kind : report.coverage().known().keySet()) {
            cases.add(new Case(kind, Ending.SKIPPED, "a known finding", ""));
        }
        if (files.isEmpty()) {
            Ending ending = report.passed() ? Ending.PASSED : Ending.ERROR;
            cases.add(new Case("verdict", ending, CoverageText.outcome(report), ""));
        }
        return cases;
    }

    public Map<String, Object> asJson(long seed, Map<String, Object> extraKeys) {
        Coverage coverage = report.coverage();
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("verdict", verdict());
        object.put("seed", seed);
        object.put("traces", coverage.traces());
        object.put("operations", coverage.operations());
        object.put("skipped", coverage.skipped());
        object.put("unjudged", coverage.unjudged());
        object.put("crashStates", coverage.crashStates());
        object.put("excused", coverage.excused());
        object.put("seconds", seconds);
        Map<String, Long> cuts = new LinkedHashMap<>();
        for (Phase phase : Phase.values()) {
            cuts.put(phase.toString(), coverage.cuts(phase));
        }
        object.put("cuts", cuts);
        object.putAll(extraKeys);
        List<Map<String, Object>> findings = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            findings.add(asJson(report.findings().get(i), files.get(i)));
        }
        object.put("findings", findings);
        object.put("known", coverage.known());
        object.put("knownNotSeen", notSeen);
        return object;
    }

    private String text(int finding) {
        return FindingText.text(report.findings().get(finding), files.get(finding), replayed);
    }

    public static Map<String, Object> asJson(Finding finding, SavedFinding saved) {
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("rule", finding.violation().rule());
        object.put("message", finding.violation().message());
        object.putAll(saved.asJson());
        object.put("operations", finding.trace().steps().size());
        object.put("cuts", finding.cuts());
        object.put("allowed", finding.violation().allowed());
        object.put("found", finding.violation().found());
        object.put("claimed", finding.claimed());
        object.put("cause", finding.cause());
        object.put("causes", finding.causes());
        object.put("kinds", finding.kinds());
        object.put("kindsSeen", finding.kindsSeen());
        object.put("trial", finding.trial());
        return object;
    }
}
