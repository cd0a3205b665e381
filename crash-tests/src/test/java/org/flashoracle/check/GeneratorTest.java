package org.flashoracle.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flashoracle.check.Mutator.Candidate;
import org.flashoracle.check.Mutator.Kind;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;

class GeneratorTest {
    private final Subject subject = CheckerTest.logfs("chip nand:512+64x4x12");

    @Test
    void someAgedChipsOutgrowAnEraseCountOfOneByte() {
        Trace veteran = traces(subject, Start.AGED)
                .filter(trace -> trace.setUp() > 1000)
                .findFirst()
                .orElseThrow();
        Chip chip = Run.complete(new Bench(subject), veteran, Sweep.NONE);
        assertThat(IntStream.range(0, 12).filter(chip::isGood).map(chip::eraseCount))
                .allMatch(count -> count > 255);
    }

    @Test
    void someTracesStartNearAWrapButTheUsersSettingWins() {
        assertThat(traces(subject, Start.FRESH).map(trace -> trace.settings().containsKey("first-serial")))
                .contains(true, false);
        assertThat(traces(Subject.of(Map.of(), Map.of("first-serial", "7")), Start.FRESH))
                .allMatch(trace -> trace.settings().get("first-serial").equals("7"));
    }

    @Test
    void aSquallThatKeepsRecoveryFromEndingIsMadeIntoAStorm() {
        Corpus corpus = new Corpus(null);
        SplittableRandom random = new SplittableRandom(1);
        Mutator mutator = new Mutator(subject, List.of(Start.AGED), corpus, false, random);
        Bench bench = new Bench(subject);
        for (Candidate squall : some(mutator, Kind.SQUALL, 10)) {
            Feedback feedback = new Feedback();
            bench.listener = feedback;
            assertThat(Checker.attempt(bench, squall.trace(), Sweep.NONE)).isEmpty();
            corpus.offer(squall.trace(), feedback.met, false);
        }
        assertThat(corpus.pickSquall(random)).isPresent();
        assertThat(some(mutator, Kind.STORM, 6))
                .flatMap(storm -> storm.trace().steps())
                .anyMatch(step -> step.cuts().size() > 200);
    }

    @Test
    void blocksFailInTheTracesThatAreMadeForItAndOnlyUnderMediaFaults() {
        Subject faulty = CheckerTest.logfs("faults media");
        Mutator mutator = new Mutator(faulty, List.of(Start.AGED), new Corpus(null), false, new SplittableRandom(1));
        List<Candidate> failing = some(mutator, Kind.FAILING, 8);
        assertThat(failing)
                .map(candidate -> candidate.trace().header().containsKey(Subject.FRAIL_AFTER))
                .contains(true, false);
        assertThat(failing)
                .map(candidate -> Trials.run(faulty, candidate.trace(), Sweep.NONE).failedBlocks)
                .allMatch(failed -> failed > 0);

        Mutator sound = new Mutator(subject, List.of(Start.FRESH), new Corpus(null), false, new SplittableRandom(1));
        assertThat(Stream.generate(sound::next).limit(40)).noneMatch(candidate -> candidate.kind() == Kind.FAILING);
    }

    private static List<Candidate> some(Mutator mutator, Kind kind, int count) {
        return Stream.generate(mutator::next)
                .filter(candidate -> candidate.kind() == kind)
                .limit(count)
                .toList();
    }

    private static Stream<Trace> traces(Subject subject, Start start) {
        return LongStream.range(0, 100)
                .mapToObj(seed -> Generator.label(subject, Generator.generate(subject, start, 1, seed)));
    }
}
