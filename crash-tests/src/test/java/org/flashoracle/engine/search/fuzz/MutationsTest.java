package org.flashoracle.engine.search.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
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
import org.flashoracle.engine.generate.TraceGenerator;
import org.flashoracle.engine.generate.TraceMutator;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.engine.run.WorkerContext;
import org.junit.jupiter.api.Test;

/** The kinds of trace that the fuzzer makes from its corpus. */
class MutationsTest {
    private final Subject front = CheckerTest.logfs("chip nand:512+64x4x12");
    private final TestSubject subject = Behind.the(front);

    @Test
    void aSquallThatKeepsRecoveryFromEndingIsMadeIntoAStorm() {
        Corpus corpus = new Corpus(null);
        SplittableRandom random = new SplittableRandom(1);
        TraceMutator mutator = new TraceMutator(subject, List.of(StartState.AGED), corpus, false, random);
        WorkerContext context = new WorkerContext(subject);
        for (Candidate squall : some(mutator, Kind.SQUALL, 10)) {
            Feedback feedback = new Feedback();
            context.listener = feedback;
            assertThat(TraceCheck.attempt(context, squall.trace(), CutPlan.NONE))
                    .isEmpty();
            corpus.offer(squall.trace(), feedback.met(), false);
        }
        assertThat(corpus.pickSquall(random)).isPresent();
        assertThat(some(mutator, Kind.STORM, 6))
                .flatMap(storm -> storm.trace().steps())
                .anyMatch(step -> step.cuts().size() > 200);
    }

    @Test
    void blocksFailInTheTracesThatAreMadeForItAndOnlyUnderMediaFaults() {
        TestSubject faulty = Behind.the(CheckerTest.logfs("faults media"));
        TraceMutator mutator =
                new TraceMutator(faulty, List.of(StartState.AGED), new Corpus(null), false, new SplittableRandom(1));
        List<Candidate> failing = some(mutator, Kind.FAILING, 8);
        assertThat(failing)
                .map(candidate -> candidate.trace().header().containsKey(HeaderLines.FRAIL_AFTER))
                .contains(true, false);
        assertThat(failing)
                .map(candidate ->
                        Trials.run(faulty, candidate.trace(), CutPlan.NONE).failedBlocks())
                .allMatch(failed -> failed > 0);

        TraceMutator sound =
                new TraceMutator(subject, List.of(StartState.FRESH), new Corpus(null), false, new SplittableRandom(1));
        assertThat(Stream.generate(sound::next).limit(40)).noneMatch(candidate -> candidate.kind() == Kind.FAILING);
    }

    @Test
    void aStormHasHundredsOfCutsAndLogfsSurvivesIt() {
        Corpus corpus = new Corpus(null);
        corpus.offer(TraceGenerator.generate(subject, StartState.FULL, 5, 1), BitSet.valueOf(new long[] {1}), false);
        TraceMutator mutator =
                new TraceMutator(subject, List.of(StartState.FULL), corpus, true, new SplittableRandom(1));
        Stream.generate(mutator::next)
                .filter(candidate -> candidate.kind() == Kind.STORM)
                .limit(4)
                .forEach(storm -> {
                    Report report = new Checker(front).replay(storm.trace());
                    assertThat(report.passed()).isTrue();
                    assertThat(report.coverage().crashStates()).isBetween(200L, 500L);
                });
    }

    private static List<Candidate> some(TraceMutator mutator, Kind kind, int count) {
        return Stream.generate(mutator::next)
                .filter(candidate -> candidate.kind() == kind)
                .limit(count)
                .toList();
    }
}
