package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Predicate;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Target;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CutReductionTest {
    @Test
    void cutsGoInRunsThatHalve() {
        Puzzle rigid = Puzzle.rigid("a[1,2] b[3] c[4] d");
        assertThat(new CutReduction(rigid.attempts).removeCuts()).isFalse();
        assertThat(rigid.tried)
                .containsExactly(
                        "a b c d",
                        "a[1,2] b c d",
                        "a b[3] c[4] d",
                        "a[1,2] b[3] c d",
                        "a[1,2] b c[4] d",
                        "a[1] b[3] c[4] d",
                        "a[2] b[3] c[4] d");
        assertReduces("a[1,2] b[3] c[4] d", ".*2.*4.*", CutReduction::removeCuts, "a[2] b c[4] d");
    }

    @Test
    void theOperationsOfAStormGiveWayToRecoveries() {
        Puzzle rigid = Puzzle.rigid("a b[1] c[2] d e[3] f");
        assertThat(new CutReduction(rigid.attempts).foldIntoRecoveries()).isFalse();
        assertThat(rigid.tried).containsExactly("a b[1] c[2,3] f", "a b[1,2] d e[3] f");
        assertReduces(
                "a[1] b[2] c[3] d[4] e[5] f", ".*1.*2.*3.*4.*5.*", CutReduction::foldIntoRecoveries, "a[1,2,3,4,5] f");
        assertReduces("a[1] b[2] f", ".*", CutReduction::foldIntoRecoveries, null);
    }

    @Test
    void oneOperationAndItsCutTakeThePlaceOfAllThatDiffer() {
        assertReduces(
                "s t | a[1] x b[2] c[3] y z[4]",
                ".*c.*c.*",
                CutReduction::repeatOneCut,
                "s t | c[3] c[3] c[3] c[3] y z[4]");
        assertReduces("a[1] b[2] c[3] z", "y", CutReduction::repeatOneCut, null);
        assertReduces("a[1] b[2] a[1] z[3]", ".*", CutReduction::repeatOneCut, null);
    }

    @Test
    void aHeadThatOnlyNumbersTheWritesGoesOnceACutIsMoved() {
        assertReduces("a b c d e[9] f[8] g[7]", "e.9. f.6. g.7.", CutReduction::moveWithoutHead, "e[9] f[6] g[7]");
        assertReduces(
                "a b c d e f g h i[5] j[7]", "e f g h i.1. j.7.", CutReduction::moveWithoutHead, "e f g h i[1] j[7]");
        assertReduces("a b c d e[2,2,2,2,2,2,2] f[7]", ".*", CutReduction::moveWithoutHead, "e[1,2,2,2,2,2,2] f[7]");
        Puzzle rigid = Puzzle.rigid("a b c d e[R] f[3] g[7]");
        assertThat(new CutReduction(rigid.attempts).moveWithoutHead()).isFalse();
        assertThat(rigid.tried)
                .containsExactly("e[R] f[1] g[7]", "e[R] f[1] g ?2 before", "e[R] f[2] g[7]", "e[R] f[2] g ?2 before");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b c e[9] f[7]", "a b c d e[9]", "a b c d e[2,2,2,2,2,2,2,2] f[7]"})
    void aShortHeadALoneCutAndAStormAreNotMoved(String steps) {
        assertReduces(steps, ".*", CutReduction::moveWithoutHead, null);
    }

    @Test
    void aCutMovesToTheEndOfItsOperationUnlessThereAreMany() {
        assertReduces("a[1,2] b c[3] d[R]", ".*3.*", CutReduction::cutOnReturn, "a[R] b c[3] d[R]");
        assertReduces("a[1,1,1,1,1,1,1,1]", ".*", CutReduction::cutOnReturn, "a[R]");
        assertReduces("a[1,1,1,1,1,1,1,1,1]", ".*", CutReduction::cutOnReturn, null);
    }

    @Test
    void onlyTheTearsThatAreNeededStay() {
        assertReduces("a[1t] b[2t]", ".*", CutReduction::removeTears, "a[1b] b[2b]");
        assertReduces("a[1t] b[2t] c[3t]", "a.1. b.2t.*|.*2t. c.3b.", CutReduction::removeTears, "a[1] b[2t] c[3b]");
        assertReduces("a[1t] b[2t,3,3,3,3,3,3]", ".*1t.*", CutReduction::removeTears, "a[1t] b[2b,3,3,3,3,3,3]");
        assertReduces("a[1t] b[2t,3,3,3,3,3,3,3]", ".*1t.*", CutReduction::removeTears, null);
        Puzzle lone = Puzzle.rigid("a[1t] b[2]");
        assertThat(new CutReduction(lone.attempts).removeTears()).isFalse();
        assertThat(lone.tried).containsExactly("a[1b] b[2]", "a[1] b[2]");
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "4, 4", "5, 5", "0, 1"})
    void aCutLosesOnlyTheCachedWritesThatItMust(long needed, long left) {
        Trace trace = Trials.trace("chip disk:512x64,write-cache=3; cut 1 bits 7; sync; cut 2 lost 7; sync");
        Puzzle puzzle =
                new Puzzle(TestSubject.of(new NeverRun(), trace.header(), Map.of()), trace, (candidate, plan) -> {
                    Cut last = candidate.steps().get(1).cuts().get(0);
                    return candidate.steps().get(0).equals(trace.steps().get(0))
                            && last.tear() == Tear.LOST
                            && (last.seed() & needed) == needed;
                });
        assertThat(new CutReduction(puzzle.attempts).removeTears()).isTrue();
        assertThat(puzzle.attempts.lastCuts()).containsExactly(new Cut(2, Tear.LOST, left));
    }

    /** With null for the result, the pass must say that it gained nothing. */
    private static void assertReduces(String steps, String failing, Predicate<CutReduction> pass, String result) {
        Puzzle puzzle = Puzzle.matching(steps, failing);
        assertThat(pass.test(new CutReduction(puzzle.attempts))).isEqualTo(result != null);
        assertThat(puzzle.best()).isEqualTo(result == null ? steps : result);
    }

    /** It takes any device. */
    private static final class NeverRun implements Target {
        @Override
        public String name() {
            return "never-run";
        }

        @Override
        public Capabilities capabilities(Geometry geometry) {
            return Capabilities.of(Contract.STRICT, new Capacity(512, 8, 1));
        }

        @Override
        public void format(Flash flash, Host host) {
            throw new AssertionError("a puzzle runs nothing");
        }

        @Override
        public FileSystem mount(Flash flash, Host host) {
            throw new AssertionError("a puzzle runs nothing");
        }
    }
}
