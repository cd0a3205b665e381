package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.impl.chip.Fault;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultReductionTest {
    @Test
    void faultsGoInRunsThatHalve() {
        List<List<Integer>> tried = new ArrayList<>();
        Puzzle puzzle = new Puzzle(flips(5, ""), (candidate, plan) -> {
            List<Integer> pages = faults(candidate).stream()
                    .map(fault -> ((Fault.Cell) fault).page())
                    .toList();
            tried.add(pages);
            return pages.containsAll(List.of(0, 3));
        });
        assertThat(new FaultReduction(puzzle.attempts).removeFaults()).isTrue();
        assertThat(tried)
                .map(List::toString)
                .containsExactly(
                        "[]", "[0]", "[1, 2, 3, 4]", "[0, 1, 2]", "[0, 3, 4]", "[3, 4]", "[0, 3]", "[0]", "[3]");
        assertThat(new FaultReduction(puzzle.attempts).removeFaults()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"15, 0", "16, 1"})
    void ofManyFaultsAllFlipsAreFirstTriedWithoutTogether(int flips, int triedWithFailureAlone) {
        List<Integer> sizes = new ArrayList<>();
        Puzzle puzzle = new Puzzle(flips(flips, "fail 1 reported; "), (candidate, plan) -> {
            sizes.add(
                    faults(candidate).stream().allMatch(Fault.Fail.class::isInstance)
                            ? faults(candidate).size()
                            : -1);
            return false;
        });
        new FaultReduction(puzzle.attempts).removeFaults();
        assertThat(sizes.get(1)).isEqualTo(triedWithFailureAlone);
    }

    @Test
    void aTraceWithoutFaultsIsNotRun() {
        Puzzle puzzle = Puzzle.matching("a b", ".*");
        FaultReduction reduction = new FaultReduction(puzzle.attempts);
        assertThat(List.of(reduction.address(), reduction.removeFaults(), reduction.simplifyFaults()))
                .containsOnly(false);
        assertThat(puzzle.tried).isEmpty();
    }

    @Test
    void eachFaultBecomesAsPlainAsItCan() {
        Step step = Step.of(new Op.Sync())
                .withFaults(List.of(
                        new Fault.Fail(0, 1, true, Tear.BITS, 5),
                        new Fault.Fail(0, 2, true, Tear.BITS, 700_003),
                        new Fault.Cell(0, 4, false, 9, 8, 1)));
        Puzzle puzzle = new Puzzle(
                new Trace(Map.of(), Map.of(), List.of(step), 0),
                (candidate, plan) -> faults(candidate).get(1) instanceof Fault.Fail fail
                        && fail.silent()
                        && fail.tear() == Tear.BITS);
        assertThat(new FaultReduction(puzzle.attempts).simplifyFaults()).isTrue();
        assertThat(faults(puzzle.attempts.trace()))
                .containsExactly(
                        new Fault.Fail(0, 1, false, Tear.BEFORE, 0),
                        new Fault.Fail(0, 2, true, Tear.BITS, 3),
                        new Fault.Cell(0, 0, false, 9, 8, 1));
        assertThat(new FaultReduction(puzzle.attempts).simplifyFaults()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"15, true", "16, false"})
    void manyFaultsAreLeftAsTheyAre(int flips, boolean simplified) {
        Puzzle puzzle = new Puzzle(flips(flips, "fail 1 silent; "), (candidate, plan) -> true);
        assertThat(new FaultReduction(puzzle.attempts).simplifyFaults()).isEqualTo(simplified);
    }

    private static Trace flips(int count, String more) {
        return Trials.trace(
                IntStream.range(0, count)
                                .mapToObj(page -> "flip " + page + " 0 0x01; ")
                                .collect(Collectors.joining()) + more + "sync");
    }

    private static List<Fault> faults(Trace trace) {
        return trace.steps().stream().flatMap(step -> step.faults().stream()).toList();
    }
}
