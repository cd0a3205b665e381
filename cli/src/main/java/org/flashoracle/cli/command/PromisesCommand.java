package org.flashoracle.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Promises;
import org.flashoracle.check.Promises.Promise;
import org.flashoracle.check.Report;
import org.flashoracle.check.Subject;
import org.flashoracle.cli.option.SearchOptions;
import org.flashoracle.cli.option.SubjectOptions;
import org.flashoracle.cli.option.TraceOptions;
import org.flashoracle.cli.option.VerdictOutput;
import org.flashoracle.cli.text.CoverageText;
import org.flashoracle.cli.text.FindingText;
import org.flashoracle.cli.text.FinishedCheck;
import org.flashoracle.cli.text.JunitXml.Case;
import org.flashoracle.cli.text.JunitXml.Ending;
import org.flashoracle.cli.text.Progress;
import org.flashoracle.cli.text.SavedFinding;
import org.flashoracle.trace.ContractName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code flashoracle promises}. */
@Command(
        name = "promises",
        description = "Find out which contracts a target keeps. The exit status follows the one that it declares.")
public final class PromisesCommand implements Callable<Integer> {
    @Mixin
    private TraceOptions traces;

    @Mixin
    private SubjectOptions subjectOptions;

    @Mixin
    private SearchOptions search;

    @Mixin
    private VerdictOutput output;

    private final Map<String, String> contracts = new LinkedHashMap<>();
    private final Map<String, Object> counterexamples = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException {
        int operations = traces.operations();
        long seed = search.seedOr(1);
        Subject subject = subjectOptions.subject().scaledForChecking();
        long runs = traces.runs(subject);

        Promises promises;
        try (Progress progress = output.progress()) {
            Checker checker = search.checker(subject, progress);
            output.begin(subject, seed);
            promises = checker.promises(seed, runs, operations);
        }
        output.say("");
        for (Promise promise : promises.all()) {
            tabulate(promise);
        }
        for (Promise promise : promises.all()) {
            if (!promise.report().findings().isEmpty()) {
                showCounterexample(promise);
            }
        }
        output.key("safeAppend", Objects.requireNonNull(contracts.remove(ContractName.SAFE_APPEND)));
        output.key("contracts", contracts);
        output.key("counterexamples", counterexamples);
        output.detail(
                "declared", ContractName.of(subject.capabilities()) + ", which this verdict and these counts are of");
        return output.conclude(promises.declared());
    }

    private void tabulate(Promise promise) {
        String verdict = promise.kept() ? "pass" : promise.report().findings().isEmpty() ? "inconclusive" : "fail";
        String why = reason(promise);
        contracts.put(promise.name(), verdict);
        output.say(String.format("  %-13s %-13s %s", promise.name(), verdict, why));
        // A contract that was never promised is no failure. The declared one has the cases of any check.
        output.testCase(
                new Case(promise.name(), promise.kept() ? Ending.PASSED : Ending.SKIPPED, verdict + ": " + why, ""));
    }

    private static String reason(Promise promise) {
        Report report = promise.report();
        if (!report.findings().isEmpty()) {
            Finding shortest = report.findings().get(0);
            return shortest.violation().rule() + ", in "
                    + CoverageText.count(shortest.trace().steps().size(), "operation");
        } else if (!promise.kept()) {
            return report.coverage().unjudged() > 0
                    ? CoverageText.outcome(report)
                    : promise.name().equals(ContractName.SAFE_APPEND)
                            ? "it only narrows synced and journaled"
                            : "no crash state was judged";
        }
        return promise.impliedBy()
                        .map(stronger -> "follows from " + stronger)
                        .orElse(CoverageText.count(report.coverage().crashStates(), "crash state"))
                + (report.coverage().known().isEmpty() ? "" : ", apart from known findings");
    }

    private void showCounterexample(Promise promise) throws IOException {
        Finding shortest = promise.report().findings().get(0);
        Path file = output.save(shortest);
        counterexamples.put(promise.name(), FinishedCheck.asJson(shortest, SavedFinding.of(file)));
        output.say("");
        output.say("Not " + promise.name() + ": " + shortest.violation().message());
        FindingText.brief(shortest, file).lines().forEach(output::say);
    }
}
