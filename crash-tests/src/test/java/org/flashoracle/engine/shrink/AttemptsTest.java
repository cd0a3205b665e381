package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.Optional;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which candidates are taken, where a cut is searched for, and what takes the place of a history. */
class AttemptsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"a b; 4", "a a | a; 4", "a a; 4", "a[1] a[1] a[1,2]; 7", "a b b | b; 6"})
    void stepsThatFoldIntoARepeatWeighAsOne(String steps, long weight) {
        assertThat(Attempts.weight(Puzzle.trace(steps))).isEqualTo(weight);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"b c[1]; true", "a b[1]; false", "a b c[1]; false", "b[1t]; false"})
    void aCandidateIsTakenIfItIsAnotherNoHeavierAndNeedsNoNewTear(String candidate, boolean taken) {
        Puzzle puzzle = Puzzle.matching("a b[1]", ".*");
        assertThat(puzzle.attempts.attempt(Puzzle.trace(candidate), 2)).isEqualTo(taken);
        assertThat(puzzle.tried).containsExactly(candidate);
    }

    @Test
    void aHeavierOneOrOneOfAnotherRuleIsTakenOnlyOnPurpose() {
        Puzzle puzzle = Puzzle.matching("a", ".*");
        assertThat(puzzle.attempts.attemptAnyWeight(Puzzle.trace("a"))).isFalse();
        assertThat(puzzle.attempts.attemptAnyWeight(Puzzle.trace("a b"))).isTrue();
        assertThat(puzzle.best()).isEqualTo("a b");
        assertThat(puzzle.attempts.accept(Optional.of(Puzzle.finding("READ-1", Puzzle.trace("a")))))
                .isFalse();
        assertThat(puzzle.attempts.attemptAnyRule(Puzzle.trace("a b"))).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "a b[1]; x y z ?1 before",
                "a b[1,2]; x y z ?1 before recut",
                "a b c d e f[1t]; x y z ?1 null",
                "a b c d e f g[1t]; x y z ?1 bits"
            })
    void theSearchForACutUsesNoMoreTearsThanItMust(String steps, String search) {
        Puzzle puzzle = Puzzle.rigid(steps);
        assertThat(puzzle.attempts.attempt(Puzzle.trace("x y z[4]"), 2)).isFalse();
        assertThat(puzzle.tried).containsExactly("x y z[4]", search);
        assertThat(puzzle.attempts.context.onlyTear).isNull();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"a b c d e f; true; b", "a b c d e f g; true; b", "a b c d e f g; false; a b c d e f g"})
    void whatQuickRunsFindOfALongTraceMustShowInAFullRun(String steps, boolean shows, String best) {
        Puzzle[] puzzle = new Puzzle[1];
        puzzle[0] = new Puzzle(steps, text -> shows || puzzle[0].attempts.context.judgesOnlyEnd);
        Attempts attempts = puzzle[0].attempts;
        attempts.suffices = finding -> finding.trace().steps().size() == 1;
        attempts.quickly(() -> attempts.attempt(Puzzle.trace("b")));
        assertThat(puzzle[0].best()).isEqualTo(best);
        assertThat(puzzle[0].tried).hasSize(steps.endsWith("g") ? 3 : 1);
        assertThat(attempts.exhausted()).isEqualTo(shows);
    }

    @Test
    void blameStepsBackUntilAHeadPassesAndThenHalves() {
        Puzzle puzzle = Puzzle.matching("a b c d e f g h i j[1]", "a b c d e.*");
        assertThat(new Blame(puzzle.attempts).moveBack()).isTrue();
        assertThat(puzzle.tried)
                .map(head -> head.substring(head.length() - 1))
                .containsExactly("j", "i", "g", "c", "e", "d");
        assertThat(puzzle.best()).isEqualTo("a b c d e");
        assertThat(new Blame(puzzle.attempts).moveBack()).isFalse();
    }

    @Test
    void aRemountAndNewWorkMayStandForTheLastCut() {
        Puzzle puzzle = Puzzle.matching("a | b[1]", ".*");
        assertThat(new Blame(puzzle.attempts).remountInPlaceOfCut()).isTrue();
        assertThat(puzzle.best()).isEqualTo("a | b (remount) (create /new) (write /new 0 100 1)");
        assertThat(new Blame(puzzle.attempts).remountInPlaceOfCut()).isFalse();
        assertThat(new Blame(Puzzle.rigid("a[1]").attempts).remountInPlaceOfCut())
                .isFalse();
    }

    @Test
    void theTreeIsRebuiltFromWhatTheLastStepTouchesOrElseFromAll() {
        Trace trace = Trials.trace("mkdir /d; create /d/e; create /d/f; write /d/f 3 4 r1; sync; sync; unlink /d/f");
        Puzzle rigid = new Puzzle(trace, (candidate, plan) -> false);
        new Substitutes(rigid.attempts).rebuildTree();
        assertThat(rigid.tried)
                .containsExactly(
                        "d (create /d/f) (write /d/f 0 7 1) (unlink /d/f)",
                        "d (create /d/e) (create /d/f) (write /d/f 0 7 1) (unlink /d/f)");
        Puzzle loose = new Puzzle(trace, (candidate, plan) -> true);
        new Substitutes(loose.attempts).rebuildTree();
        assertThat(loose.tried).hasSize(1);
        new Substitutes(loose.attempts).rebuildTree();
        assertThat(loose.tried).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "a b c d e f g; 3; .* g",
                "a b c d e f g[1]; 3; .* [?][0-9]+ null",
                "a b c d e f; 0; ''",
                "a | b c d e f g; 0; ''"
            })
    void aLongTraceIsTriedOnChipsOfThreeAges(String steps, int ages, String form) {
        Puzzle rigid = Puzzle.rigid(steps);
        new Substitutes(rigid.attempts).moveToAgedChip();
        assertThat(rigid.tried)
                .hasSize(ages)
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.comparingInt(String::length))
                .allMatch(text -> text.matches(form));
    }

    @Test
    void theHeaderGoesBackToWhatTheUserGaveAsFarAsItCan() {
        Trace trace = Trials.trace(
                "contract strict; faults power; chip nand:512+64x8x12; policy greedy; endurance 50; bad-blocks 3; set first-serial=9; set first-sequence=9; sync");
        Puzzle puzzle = new Puzzle(
                trace,
                (candidate, plan) -> candidate.header().containsKey("endurance")
                        && "greedy".equals(candidate.header().get("policy"))
                        && candidate.settings().containsKey("first-serial"));
        assertThat(new Substitutes(puzzle.attempts).plainerHeader(0)).isTrue();
        assertThat(puzzle.attempts.trace().header())
                .containsEntry("chip", "tiny")
                .containsEntry("policy", "greedy")
                .containsKey("endurance")
                .doesNotContainKey("bad-blocks");
        assertThat(puzzle.attempts.trace().settings()).containsOnlyKeys("first-serial");
        assertThat(new Substitutes(puzzle.attempts).plainerHeader(0)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"BRIEF; a b[1t]; a b[1t]", "FULL; a b[1t]; b[1t]", "BRIEF; a[1] b[1t]; b[1t]"})
    void aBriefShrinkingEndsOnceOneTearIsTheCause(Shrinker.Effort effort, String steps, String best) {
        Puzzle puzzle = Puzzle.matching(steps, ".*b.1t.");
        new Shrinker(puzzle.attempts, effort).shrink();
        assertThat(puzzle.best()).isEqualTo(best);
    }
}
