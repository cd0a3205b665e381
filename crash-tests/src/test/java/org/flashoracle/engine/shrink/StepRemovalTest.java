package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import org.flashoracle.engine.run.Trials;
import org.junit.jupiter.api.Test;

class StepRemovalTest {
    @Test
    void stepsGoInRunsThatHalveAndTheShortOnesOverlap() {
        Puzzle rigid = Puzzle.rigid("a b c d e");
        assertThat(new StepRemoval(rigid.attempts).removeRuns(0)).isFalse();
        assertThat(rigid.tried)
                .containsExactly(
                        "a", "a b c", "a b e", "a d e", "c d e", "a b c d", "a b c e", "a b d e", "a c d e", "b c d e");
        Puzzle loose = Puzzle.matching("a b | c d e f g", ".*b.*e.*");
        assertThat(new StepRemoval(loose.attempts).removeRuns(0)).isTrue();
        assertThat(loose.best()).isEqualTo("b | e");
    }

    @Test
    void amongEqualStepsOnlyOneRunIsTried() {
        Puzzle rigid = Puzzle.rigid("a a a a a b");
        new StepRemoval(rigid.attempts).removeRuns(0);
        assertThat(rigid.tried).containsExactly("a a", "a a a a", "a a a b", "a a a a a", "a a a a b");
    }

    @Test
    void aCutIsSearchedForOnlyIfTheLastStepHasOne() {
        Puzzle uncut = Puzzle.rigid("a[1] b");
        assertThat(new StepRemoval(uncut.attempts).removeRuns(2)).isFalse();
        assertThat(uncut.tried).isEmpty();
        Puzzle cut = Puzzle.rigid("a b c[1t]");
        new StepRemoval(cut.attempts).removeRuns(1);
        assertThat(cut.tried).startsWith("a", "a ?0 null", "c[1t]", "c ?0 null", "a b", "a b ?1 null");
    }

    @Test
    void twoStepsApartGoTogetherAmongTheLastTwelve() {
        Puzzle rigid = Puzzle.rigid("a b c d e");
        assertThat(new StepRemoval(rigid.attempts).removePairs()).isFalse();
        assertThat(rigid.tried).containsExactly("a c e", "b c e", "b d e");
        assertThat(new StepRemoval(Puzzle.matching("a b c d e f g h i j k l m", "a c.*").attempts).removePairs())
                .isTrue();
        assertThat(new StepRemoval(Puzzle.matching("a b c d e f g h i j k l m", "b.*").attempts).removePairs())
                .isFalse();
    }

    @Test
    void stepsThatChangeNothingGoTogetherUnlessTheyAreCutOrLast() {
        Puzzle puzzle = Puzzle.matching("a a | b b a[1] b", ".*");
        assertThat(new StepRemoval(puzzle.attempts).removeThoseThatChangeNothing())
                .isTrue();
        assertThat(puzzle.best()).isEqualTo("a | b a[1] b");
        assertThat(new StepRemoval(Puzzle.matching("a a b", ".*").attempts).removeThoseThatChangeNothing())
                .isFalse();
    }

    @Test
    void allThatLiesUnderOnePathGoesTogether() {
        Puzzle puzzle = new Puzzle(
                Trials.trace("mkdir /a; mkdir /ab; mkdir /a/c; rmdir /ab; mkdir /z"),
                (candidate, plan) -> Puzzle.text(candidate).contains("ab"));
        assertThat(new StepRemoval(puzzle.attempts).removeByPath()).isTrue();
        assertThat(puzzle.best()).isEqualTo("ab (rmdir /ab) z");
        assertThat(new StepRemoval(puzzle.attempts).removeByPath()).isFalse();
    }
}
