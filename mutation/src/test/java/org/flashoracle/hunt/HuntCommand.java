package org.flashoracle.hunt;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.flashoracle.check.Hunter.Tool;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Target;
import org.flashoracle.trace.TraceText;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What {@code mutation/hunt} runs. */
@Command(
        name = "mutation/hunt",
        showDefaultValues = true,
        description = "Hunts seeded bugs, and tabulates how soon each tool finds them. Exits with 1 if a bug is missed"
                + " or a real one is found, and with 2 for bad input.")
public final class HuntCommand implements Callable<Integer> {
    private static final int MOST_SECONDS = 86_400;
    private static final int MOST_SEEDS = 1000;

    @Parameters(paramLabel = "BUG", description = "Names from mutation/bugs, without .bug; all if none is given.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--tools", split = ",", paramLabel = "TOOL", description = "The searches to try.")
    private List<Tool> tools = List.of(Tool.values());

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The first seed, fresh at each run. The others follow it.")
    private long firstSeed = new SecureRandom().nextInt(1_000_000_000);

    @Option(names = "--seeds", paramLabel = "N", description = "Hunts with check and with fuzz; explore has one.")
    private int seeds = 10;

    @Option(names = "--seconds", paramLabel = "N", description = "CPU time for each hunt with check or fuzz.")
    private int seconds = 60;

    @Option(
            names = "--check-seconds",
            paramLabel = "N",
            description = "A lower limit for check. The comparison with fuzz holds both to it.")
    private int checkSeconds = MOST_SECONDS;

    @Option(names = "--explore-seconds", paramLabel = "N", description = "CPU time for each hunt with explore.")
    private int exploreSeconds = 10;

    @Option(names = "--shrink", paramLabel = "N", description = "Shrink the findings of only the first N seeds.")
    private int shrunkSeeds = MOST_SEEDS;

    @Option(
            names = "--count",
            paramLabel = "N",
            description =
                    "In place of hunting, fuzz each bug with N traces and count its findings; more than three exit with 1.")
    private int countTraces;

    @Option(names = "--out", paramLabel = "DIR", description = "Where hunts.csv and the traces go.")
    private Path out = Catalogue.ROOT.resolve("mutation/target/hunt");

    @Option(names = "--help", usageHelp = true, description = "Show this.")
    boolean help;

    @Spec
    private CommandSpec spec;

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new HuntCommand())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((e, line, parsed) -> {
                    if (!(e instanceof BadInputException || e instanceof IOException)) {
                        throw e;
                    }
                    line.getErr().println("hunt: " + (e instanceof IOException ? e : e.getMessage()));
                    return 2;
                });
    }

    @Override
    public Integer call() throws IOException {
        requireRange("--seeds", seeds, MOST_SEEDS);
        requireRange("--seconds", seconds, MOST_SECONDS);
        requireRange("--explore-seconds", exploreSeconds, MOST_SECONDS);
        requireRange("--check-seconds", checkSeconds, MOST_SECONDS);
        checkSeconds = Math.min(checkSeconds, seconds);
        List<Bug> bugs = chosen();
        if (countTraces != 0) {
            requireRange("--count", countTraces, Integer.MAX_VALUE);
            return Census.take(bugs, firstSeed, countTraces, spec.commandLine().getOut()) ? 0 : 1;
        }
        Files.createDirectories(out);
        PrintWriter report = spec.commandLine().getOut();
        report.printf(
                "Seeds %d to %d; CPU time for a hunt: check %d s, explore %d s, fuzz %d s.%n%n",
                firstSeed, firstSeed + seeds - 1, checkSeconds, exploreSeconds, seconds);
        List<Outcome> outcomes = new ArrayList<>();
        try (Seeder seeder = new Seeder()) {
            for (Bug bug : bugs) {
                hunt(bug, seeder.seed(bug), outcomes);
                save(outcomes);
            }
        }
        Tally tally = new Tally(outcomes, checkSeconds);
        report.print(tally.markdown());
        List<Outcome> real = outcomes.stream()
                .filter(outcome -> outcome.verdict() == Outcome.Verdict.REAL)
                .toList();
        real.forEach(outcome -> report.println("Fails without its seeded bug too: " + traceFile(outcome)));
        report.flush();
        return tally.missed().isEmpty() && real.isEmpty() ? 0 : 1;
    }

    private List<Bug> chosen() throws IOException {
        List<Bug> all = Catalogue.bugs();
        for (String name : names) {
            if (all.stream().noneMatch(bug -> bug.name().equals(name))) {
                throw new BadInputException("mutation/bugs has no " + name + ".bug");
            }
        }
        return all.stream()
                .filter(bug -> names.isEmpty() || names.contains(bug.name()))
                .toList();
    }

    /** The tools take turns to go first, since whichever does runs code that is not compiled yet. */
    private void hunt(Bug bug, Target seeded, List<Outcome> outcomes) throws IOException {
        List<Tool> random = new ArrayList<>(
                tools.stream().distinct().filter(tool -> tool != Tool.EXPLORE).toList());
        for (int i = 0; i < seeds; i++) {
            for (Tool tool : random) {
                int limit = tool == Tool.CHECK ? checkSeconds : seconds;
                outcomes.add(hunt(bug, seeded, tool, firstSeed + i, limit, i < shrunkSeeds));
            }
            Collections.reverse(random);
        }
        if (tools.contains(Tool.EXPLORE)) {
            outcomes.add(hunt(bug, seeded, Tool.EXPLORE, 1, exploreSeconds, shrunkSeeds > 0));
        }
    }

    private Outcome hunt(Bug bug, Target seeded, Tool tool, long seed, int limit, boolean shrink) throws IOException {
        Outcome outcome = Outcome.of(bug, seeded, tool, seed, Duration.ofSeconds(limit), shrink);
        spec.commandLine().getErr().println(outcome.csv());
        if (outcome.trace() != null) {
            Files.createDirectories(traceFile(outcome).getParent());
            Files.writeString(traceFile(outcome), TraceText.write(outcome.trace()));
        }
        return outcome;
    }

    private void save(List<Outcome> outcomes) throws IOException {
        List<String> lines = new ArrayList<>(List.of(Outcome.CSV_HEADER));
        outcomes.forEach(outcome -> lines.add(outcome.csv()));
        Files.write(out.resolve("hunts.csv"), lines);
    }

    private Path traceFile(Outcome outcome) {
        return out.resolve(outcome.found() ? "found" : "real")
                .resolve(outcome.bug().name() + "-" + outcome.tool() + "-" + outcome.seed() + ".trace");
    }

    private static void requireRange(String flag, int value, int most) {
        if (value < 1 || value > most) {
            throw new BadInputException(flag + " must be from 1 to " + most + ", not " + value);
        }
    }
}
