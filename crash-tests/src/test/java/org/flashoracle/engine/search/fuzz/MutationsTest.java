package org.flashoracle.engine.search.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.flashoracle.check.Behind;
import org.flashoracle.check.Checker;
import org.flashoracle.check.CheckerTest;
import org.flashoracle.check.Report;
import org.flashoracle.check.Subject;
import org.flashoracle.engine.HeaderLines;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.generate.Candidate;
import org.flashoracle.engine.generate.Candidate.Kind;
import org.flashoracle.engine.generate.StartState;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.engine.run.WorkerContext;
import org.junit.jupiter.api.Test;

/** The kinds of trace that the fuzzer makes from its corpus. */
class MutationsTest {
    private final Subject front = CheckerTest.logfs("chip nand:512+64x4x12");
    private final TestSubject subject = Behind.the(front);
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aSquallThatKeepsRecoveryFromEndingIsMadeIntoAStorm() {
        Corpus corpus = new Corpus(null);
        Breeder breeder = breeder(subject, StartState.AGED, corpus);
        for (Candidate squall : some(breeder, Kind.SQUALL, 10)) {
            WorkerContext context = new WorkerContext(subject);
            assertThat(FuzzTrial.of(squall, true, 1).run(context, 0)).isEmpty();
            corpus.offer(squall.trace(), ((Feedback) context.listener).met(), false);
        }

        assertThat(corpus.pickSquall(random)).isPresent();
        assertThat(some(breeder, Kind.STORM, 6))
                .flatMap(storm -> storm.trace().steps())
                .anyMatch(step -> step.cuts().size() > 200);
    }

    @Test
    void blocksFailInTheTracesThatAreMadeForItAndOnlyUnderMediaFaults() {
        TestSubject faulty = Behind.the(CheckerTest.logfs("faults media"));
        Breeder breeder = breeder(faulty, StartState.AGED, new Corpus(null));
        List<Candidate> failing = some(breeder, Kind.FAILING, 8);
        assertThat(failing)
                .map(candidate -> candidate.trace().header().containsKey(HeaderLines.FRAIL_AFTER))
                .contains(true, false);
        assertThat(failing)
                .map(candidate ->
                        Trials.run(faulty, candidate.trace(), CutPlan.NONE).failedBlocks())
                .filteredOn(failed -> failed > 0)
                .hasSizeGreaterThan(5);

        Breeder sound = breeder(subject, StartState.FRESH, new Corpus(null));
        assertThat(Stream.generate(() -> sound.next(0, random)).limit(40))
                .noneMatch(candidate -> candidate.kind() == Kind.FAILING);
    }

    @Test
    void aStormHasHundredsOfCutsAndLogfsSurvivesIt() {
        some(breeder(subject, StartState.FULL, new Corpus(null)), Kind.STORM, 4).forEach(storm -> {
            Report report = new Checker(front).replay(storm.trace());
            assertThat(report.passed()).isTrue();
            assertThat(report.coverage().crashStates()).isBetween(200L, 500L);
        });
    }

    private static Breeder breeder(TestSubject subject, StartState start, Corpus corpus) {
        return new Breeder(subject, new Variants(subject, 1), corpus, List.of(start), false);
    }

    private List<Candidate> some(Breeder breeder, Kind kind, int count) {
        return Stream.generate(() -> breeder.next(0, random))
                .filter(candidate -> candidate.kind() == kind)
                .limit(count)
                .toList();
    }
}
