package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flashoracle.check.Behind;
import org.flashoracle.check.Wrong;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.generate.Alphabet;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the shrinker strings its passes together. */
class RoundsTest {
    private static final String LONG = "a b c d e f g[1]";

    @Test
    void thePlainPassesGoRoundUntilNoneGains() {
        assertThat(shrunk(Puzzle.matching("a[1] b[2] c", "a.[1R]. b.R. c"))).isEqualTo("a[R] b[R] c");
    }

    @Test
    void whatASearchForTheCutGainsIsFollowedByThePlainPassesAgain() {
        Puzzle puzzle = new Puzzle(
                Puzzle.trace("s t u | a[1] b[2]"),
                (candidate, plan) -> Puzzle.text(candidate).equals(plan.equals(CutPlan.NONE) ? "a[R] b" : "a[1] b"));
        assertThat(shrunk(puzzle)).isEqualTo("a[R] b");
    }

    @Test
    void aSimplerOperationIsFollowedByThemToo() {
        assertThat(shrunk(Puzzle.matching("a[1] b", "a.1. .create.*|a.R. .create.*")))
                .isEqualTo("a[R] (create /b)");
    }

    @Test
    void aLongTraceIsTriedOnARebuiltTreeAnAgedChipAndASmallTree() {
        Puzzle rigid = Puzzle.rigid(LONG);
        shrunk(rigid);
        assertThat(rigid.tried)
                .contains("g[1]", "g ?0 before", "a b c d e f ?0 before")
                .anyMatch(text -> text.contains("/hot"))
                .anyMatch(text -> text.contains("(symlink"));
        assertThat(rigid.tried.indexOf("g ?0 before")).isLessThan(10);
        assertThat(Collections.frequency(rigid.tried, "a b c d e f ?0 before"))
                .as("one round of searches")
                .isOne();
    }

    @Test
    void aShortTraceLosesTheMarkOfItsSetUp() {
        assertThat(shrunk(Puzzle.matching("a | b", "a (. )?b"))).isEqualTo("a b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {LONG + "; true", "a b c d e g[1]; false", "a b c d e f g[1,1]; false"})
    void aSmallTreeIsTriedOnlyForALongTraceThatEndsInOneCut(String steps, boolean tried) {
        Puzzle rigid = Puzzle.rigid(steps);
        new Substitutes(rigid.attempts).moveToSmallTree();
        assertThat(rigid.tried.isEmpty()).isNotEqualTo(tried);
    }

    @ParameterizedTest
    @CsvSource({"AFTER, true, true", "AFTER, false, false", "BITS, true, false"})
    void theSmallTreeIsKeptIfItShrinksFurtherAndNeedsNoMoreTears(Tear tear, boolean shrinks, boolean kept) {
        Counterexample original = Puzzle.finding("TREE-1", Puzzle.trace(LONG));
        Attempts attempts = new Attempts(
                new WorkerContext(TestSubject.of(Map.of(), Map.of())),
                original,
                1,
                () -> false,
                (context, candidate, plan) -> {
                    boolean searched = !plan.equals(CutPlan.NONE);
                    Trace cut = candidate.steps().isEmpty()
                            ? candidate
                            : TraceEdits.withLastCuts(candidate, List.of(new Cut(1, tear, 0)));
                    boolean fails = !cut.steps().isEmpty()
                            && (searched
                                    ? plan.from()
                                            == Alphabet.planted(context.base.capabilities())
                                                    .steps
                                                    .size()
                                    : shrinks);
                    return fails ? Optional.of(Puzzle.finding("TREE-1", cut)) : Optional.empty();
                });
        new Substitutes(attempts).moveToSmallTree();
        assertThat(attempts.best.equals(original)).isNotEqualTo(kept);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "shape TREE-1 uncut unlink | create /b; create /a; sync; unlink /a | true",
                "shape TREE-1 uncut unlink after truncate | create /a; truncate /a 1; unlink /a | false",
                "shape TREE-1 uncut rmdir | create /a; unlink /a | false",
                "tear program bits | cut 1 bits; create /b; create /a; unlink /a | false"
            })
    void aFailureIsKnownIfItShrinksToAListedShapeOrNeedsAListedTear(String entry, String lines, boolean known) {
        WorkerContext context = new WorkerContext(
                Behind.the(Wrong.in("unlink", Wrong.DO_NOTHING).subject()));
        Counterexample found =
                TraceCheck.attempt(context, Trials.trace(lines), CutPlan.NONE).orElseThrow();
        String listed = entry.replace("TREE-1", found.violation().rule());
        assertThat(new KnownCauses(KnownFindings.parse("version 1\n" + listed)).knownCause(context, found, true))
                .isEqualTo(Optional.of(listed).filter(any -> known));
    }

    private static String shrunk(Puzzle puzzle) {
        new Shrinker(puzzle.attempts, Shrinker.Effort.FULL).shrink();
        return puzzle.best();
    }
}
