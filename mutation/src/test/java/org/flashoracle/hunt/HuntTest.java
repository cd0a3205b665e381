package org.flashoracle.hunt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flashoracle.check.Hunter.Tool;
import org.flashoracle.hunt.Outcome.Verdict;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HuntTest {
    private final StringWriter printed = new StringWriter();

    @Test
    void eachToolFindsAnEasyBugAndItsTraceIsSaved(@TempDir Path out) throws IOException {
        assertThat(hunt("erased-by-spare-alone", "--seed=1", "--seeds=1", "--out=" + out))
                .isZero();
        assertThat(printed.toString())
                .contains("Seeds 1 to 1", "| check | 1/1 |", "| explore | 1/1 |", "| fuzz | 1/1 |");
        assertThat(Files.readAllLines(out.resolve("hunts.csv"))).hasSize(4);
        assertThat(TraceText.read(out.resolve("found/erased-by-spare-alone-check-1.trace"))
                        .steps())
                .hasSizeBetween(1, 6);
    }

    @Test
    void aHarmlessChangeIsMissed() throws IOException {
        Bug harmless = CatalogueTest.bug("fat/Pages.java", "final class Pages", "class Pages");
        try (Seeder seeder = new Seeder()) {
            Outcome outcome = Outcome.of(harmless, seeder.seed(harmless), Tool.CHECK, 1, Duration.ofNanos(1), true);
            assertThat(outcome.verdict()).isEqualTo(Verdict.MISSED);
            assertThat(outcome.crashStates()).isPositive();
        }
    }

    @Test
    void badInputIsNamed() {
        assertThat(hunt("no-such-bug")).isEqualTo(2);
        assertThat(hunt("--seeds=0")).isEqualTo(2);
        assertThat(printed.toString()).contains("has no no-such-bug.bug", "--seeds must be from 1");
    }

    @Test
    void onlyLeadingCreatesAndWritesOfTheSetUpBlockAreSetUp() {
        assertThat(setUpOf("setup\ncreate /a\nwrite /a 0 9 1\nunlink /a\ncreate /b\nend\nsync"))
                .isEqualTo(2);
        assertThat(setUpOf("setup\ncreate /a\nwrite /a 0 9 1\nend")).isEqualTo(1);
        assertThat(setUpOf("create /a\nwrite /a 0 9 1\nsync")).isZero();
    }

    @Test
    void oneToolMustWinNineHuntsOfTenAndARealBugIsNoWin() {
        List<Outcome> outcomes = new ArrayList<>();
        for (int seed = 0; seed < 10; seed++) {
            outcomes.add(outcome("nine", Tool.CHECK, seed < 9 ? Verdict.FOUND : Verdict.MISSED, 3));
            outcomes.add(outcome("nine", Tool.FUZZ, Verdict.MISSED, 3));
            outcomes.add(outcome("eight", Tool.CHECK, seed < 8 ? Verdict.FOUND : Verdict.REAL, 1));
            outcomes.add(outcome("eight", Tool.FUZZ, seed > 1 ? Verdict.FOUND : Verdict.MISSED, 6));
        }
        Tally tally = new Tally(outcomes, 60);
        assertThat(tally.missed()).extracting(Bug::name).containsExactly("eight");
        assertThat(tally.hardest()).extracting(Bug::name).containsExactly("eight", "nine");
        assertThat(tally.markdown()).contains("| All | 17/20 | 2.00 | 8/20 | 4.50 |");
        assertThat(new Tally(outcomes, 4).markdown()).contains("| All | 17/20 | 2.00 | 0/20 | 3.50 |");
    }

    private int hunt(String... arguments) {
        PrintWriter writer = new PrintWriter(printed);
        return HuntCommand.commandLine().setOut(writer).setErr(writer).execute(arguments);
    }

    private static int setUpOf(String trace) {
        return Outcome.setUpOf(TraceText.parse(trace));
    }

    private static Outcome outcome(String name, Tool tool, Verdict verdict, double seconds) {
        return new Outcome(
                new Bug(name, "k", "f", Map.of(), List.of()), tool, 0, verdict, 1, seconds, "R", null, false);
    }
}
