package org.flashoracle.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flashoracle.check.Fuzzer;
import org.flashoracle.check.Report;
import org.flashoracle.check.Subject;
import org.flashoracle.cli.option.Quantities;
import org.flashoracle.cli.option.SearchOptions;
import org.flashoracle.cli.option.ShardOption;
import org.flashoracle.cli.option.SubjectOptions;
import org.flashoracle.cli.option.VerdictOutput;
import org.flashoracle.cli.text.CoverageText;
import org.flashoracle.cli.text.Progress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code flashoracle fuzz}. */
@Command(name = "fuzz", description = "Search for a time, guided by what is new. Ctrl-C keeps the results so far.")
public final class FuzzCommand implements Callable<Integer> {
    /** How long Ctrl-C waits for the traces under way to end, and for the report. */
    private static final int SECONDS_TO_FINISH = 60;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "How long, shrinking included, such as 90s, 10m or 2h (default: 60s).")
    private @Nullable String time;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Stop after this many traces. With the same seed and corpus, that repeats a search exactly.")
    private @Nullable String runs;

    @Option(
            names = "--corpus",
            paramLabel = "DIR",
            description = "Resume from the traces in this folder, and add to it.")
    private @Nullable Path corpus;

    @Option(names = "--no-damage", description = "Do not try damaged images.")
    private boolean noDamage;

    @Mixin
    private SubjectOptions subjectOptions;

    @Mixin
    private SearchOptions search;

    @Mixin
    private ShardOption shard;

    @Mixin
    private VerdictOutput output;

    @Override
    public Integer call() throws IOException {
        Duration duration = Quantities.time("--time", time != null ? time : runs != null ? "100000h" : "60s");
        long seed = search.seedOr(SearchOptions.freshSeed());
        Subject subject = subjectOptions.subject().scaledForChecking();
        CompletableFuture<Boolean> reported = new CompletableFuture<>();
        try {
            return output.conclude(fuzz(subject, seed, duration, reported));
        } finally {
            reported.complete(true);
        }
    }

    private Report fuzz(Subject subject, long seed, Duration duration, CompletableFuture<Boolean> reported) {
        try (Progress progress = output.progress()) {
            Fuzzer fuzzer = configure(
                    shard.of(search.checker(subject, progress), output).fuzzer());
            output.begin(subject, seed);
            output.announceFindings();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                fuzzer.stop();
                reported.completeOnTimeout(false, SECONDS_TO_FINISH, TimeUnit.SECONDS)
                        .join();
            }));
            Report report = fuzzer.run(seed, duration);
            describe(fuzzer, report);
            return report;
        }
    }

    private Fuzzer configure(Fuzzer fuzzer) {
        if (corpus != null) {
            fuzzer.corpus(corpus);
        }
        if (runs != null) {
            fuzzer.atMost(Quantities.count("--runs", runs));
        }
        return noDamage ? fuzzer.withoutDamage() : fuzzer;
    }

    private void describeCode(Fuzzer fuzzer) {
        SortedMap<String, Boolean> ran = fuzzer.functions();
        List<String> neverRun = ran.keySet().stream()
                .filter(name -> !ran.getOrDefault(name, false))
                .toList();
        String edges = CoverageText.count(fuzzer.edges(), "edge");
        output.key("edges", fuzzer.edges());
        if (ran.isEmpty()) {
            output.detail("code", edges + "; naming its functions takes binutils, and a program with symbols");
            return;
        }
        output.key("functionsNeverRun", neverRun);
        output.detail(
                "code",
                edges + " in " + (ran.size() - neverRun.size()) + " of " + CoverageText.count(ran.size(), "function"));
        if (!neverRun.isEmpty()) {
            output.detail("never ran", String.join(", ", neverRun));
        }
    }

    private void describe(Fuzzer fuzzer, Report report) {
        long damaged = report.coverage().damagedImages();
        output.key("corpus", fuzzer.corpusSize());
        output.key("combinations", fuzzer.combinations());
        output.key("storms", fuzzer.storms());
        output.key("nearWrap", fuzzer.nearWrap());
        output.key("damagedImages", damaged);
        output.detail(
                "corpus",
                CoverageText.count(fuzzer.corpusSize(), "trace") + " that met "
                        + CoverageText.count(fuzzer.combinations(), "combination"));
        output.key("varied", fuzzer.varied());
        output.key("configurations", fuzzer.configurations());
        if (!fuzzer.varied().isEmpty()) {
            output.detail(
                    "varied",
                    String.join(", ", fuzzer.varied()) + ", in "
                            + CoverageText.count(fuzzer.configurations(), "configuration"));
        }
        if (fuzzer.edges() > 0) {
            describeCode(fuzzer);
        }
        output.detail(
                "also tried",
                CoverageText.count(fuzzer.storms(), "storm") + " of cuts; "
                        + CoverageText.count(fuzzer.nearWrap(), "trace") + " with counters near their wrap; "
                        + CoverageText.count(damaged, "damaged image"));
    }
}
