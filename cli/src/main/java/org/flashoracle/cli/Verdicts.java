package org.flashoracle.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flashoracle.check.Coverage;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Phase;
import org.flashoracle.check.Report;
import org.flashoracle.check.Subject;
import org.flashoracle.spec.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The output of every checking command, and the flags that shape it. */
final class Verdicts {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--out", paramLabel = "DIR", description = "Where findings are saved (default: flashoracle-out).")
    private Path directory = Path.of("flashoracle-out");

    @Option(names = "--json", description = "Print one JSON object and nothing else.")
    private boolean json;

    private final Map<String, String> details = new LinkedHashMap<>();
    private final Map<String, Object> extraKeys = new LinkedHashMap<>();
    private long seed;
    private long started;

    Progress progress() {
        return Progress.on(command.commandLine().getErr());
    }

    /** Says what is about to be checked, so that a run that is killed has still shown its seed. */
    void begin(Subject subject, long usedSeed) {
        requireUsableDirectory();
        seed = usedSeed;
        started = System.nanoTime();
        if (!json) {
            String settings = new TreeMap<>(subject.settings())
                    .entrySet().stream()
                            .map(setting -> setting.getKey() + " " + setting.getValue())
                            .collect(Collectors.joining(", "));
            out().println(Terminal.escape(subject.target().name() + (settings.isEmpty() ? "" : " (" + settings + ")")
                    + " on " + subject.geometry() + ", "
                    + subject.capabilities().contract() + " contract, "
                    + subject.faults() + " faults, seed " + seed));
        }
    }

    /** Adds a line to the summary for people. */
    void detail(String label, String text) {
        details.put(label, text);
    }

    /** Adds a key to the JSON object. */
    void key(String name, Object value) {
        extraKeys.put(name, value);
    }

    /** Saves the findings, prints the report, and returns the exit status. */
    int conclude(Report report) throws IOException {
        List<Path> files = new ArrayList<>();
        for (Finding finding : report.findings()) {
            files.add(FindingText.save(finding, directory));
        }
        return print(report, files, false);
    }

    /** The same for the replay of a file, which is the trace of its own finding. */
    int concludeReplay(Report report, Path file) throws IOException {
        return print(report, report.findings().stream().map(finding -> file).toList(), true);
    }

    private int print(Report report, List<Path> files, boolean replayed) throws IOException {
        double seconds = Math.round((System.nanoTime() - started) / 1e6) / 1e3;
        String verdict = report.passed() ? "pass" : report.findings().isEmpty() ? "inconclusive" : "fail";
        if (json) {
            Json.print(out(), asJson(report, files, verdict, seconds));
        } else {
            for (int i = 0; i < files.size(); i++) {
                FindingText.print(out(), report.findings().get(i), files.get(i), replayed);
            }
            CoverageText.print(out(), report, verdict, seconds, details);
        }
        return report.passed() ? Exit.PASS : report.findings().isEmpty() ? Exit.NO_VERDICT : Exit.FAIL;
    }

    private Map<String, Object> asJson(Report report, List<Path> files, String verdict, double seconds) {
        Coverage coverage = report.coverage();
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("verdict", verdict);
        object.put("seed", seed);
        object.put("traces", coverage.traces());
        object.put("operations", coverage.operations());
        object.put("skipped", coverage.skipped());
        object.put("crashStates", coverage.crashStates());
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
        return object;
    }

    private static Map<String, Object> asJson(Finding finding, Path file) {
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("rule", finding.violation().rule());
        object.put("message", finding.violation().message());
        object.put("trace", file.toAbsolutePath().normalize().toString());
        object.put("operations", finding.trace().steps().size());
        object.put("cuts", finding.cuts());
        object.put("allowed", finding.violation().allowed());
        object.put("found", finding.violation().found());
        object.put("claimed", finding.claimed());
        return object;
    }

    /** Better to learn this now than when a long search has something to save. */
    private void requireUsableDirectory() {
        Path existing = directory.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        boolean given = command.commandLine().getParseResult().hasMatchedOption("--out");
        if (!Files.isDirectory(existing) || (given && !Files.isWritable(existing))) {
            throw new BadInputException("findings cannot be saved in " + directory + ": " + existing
                    + " is not a directory that can be written");
        }
    }

    private PrintWriter out() {
        return command.commandLine().getOut();
    }
}
