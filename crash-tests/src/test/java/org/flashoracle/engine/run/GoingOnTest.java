package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.spec.Errno;
import org.flashoracle.trace.KnownFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run goes on past failures that are known, and a fuzzer's past a few more. */
class GoingOnTest {
    private static final CutPlan CUTTING = new CutPlan(0, 0, 0, CutPlan.Recut.CHOSEN, 0, 1);
    private static final String FULL = "create /a; write /a 0 39424 r1; ";

    private final Puppet puppet = new Puppet();
    private final WorkerContext context = new WorkerContext(TestSubject.of(puppet, Map.of(), Map.of()));

    @ParameterizedTest
    @CsvSource({"12, false", "13, true"})
    void aFuzzersRunEndsWithItsThirteenthFailingCrashState(int states, boolean ends) {
        context.passedOver = new PassedOver();
        context.rehearses = false;
        puppet.on("fsck", call -> puppet.calls("fsck").size() <= states ? List.of("wrong") : List.of());
        String lines =
                IntStream.range(0, 14).mapToObj(i -> "mkdir /" + i + "; ").collect(Collectors.joining());
        Optional<Counterexample> ending = attempt(lines, CUTTING);
        assertThat(ending.isPresent()).isEqualTo(ends);
        assertThat(context.passedOver.with(Optional.empty(), context))
                .map(Counterexample::kind)
                .contains("FSCK-1 cut-after mkdir")
                .doesNotHaveDuplicates();
    }

    @Test
    void itGoesPastOneSortOfWrongErrorAndTakesThoseStepsOutOfWhatItFindsNext() {
        context.passedOver = new PassedOver();
        context.rehearses = false;
        puppet.on("mkdir", Puppet.refusing(Errno.EPERM)).on("symlink", Puppet.refusing(Errno.EPERM));
        Optional<Counterexample> ending = attempt(FULL + "mkdir /d; mkdir /e; symlink x /s", CutPlan.NONE);
        assertThat(context.passedOver.with(ending, context))
                .map(GoingOnTest::verbs)
                .containsExactly("create write mkdir", "create write stat stat symlink");
    }

    @Test
    void anErrorWhereThereIsRoomEndsIt() {
        context.passedOver = new PassedOver();
        puppet.on("mkdir", Puppet.refusing(Errno.EPERM));
        assertThat(attempt("mkdir /d; sync", CutPlan.NONE).map(GoingOnTest::verbs))
                .contains("mkdir");
    }

    @Test
    void aKnownFindingInACrashStateCountsAsExcusedAndOneInAStepDoesNot() {
        context.known = KnownFindings.parse("FSCK-1 cut-after mkdir\nFSCK-1 uncut mkdir");
        puppet.on("fsck", call -> List.of("wrong"));
        assertThat(TraceCheck.once(context, Trials.trace("mkdir /d"), CutPlan.NONE))
                .isEmpty();
        assertThat(context.coverage.excused).isEmpty();
        assertThat(TraceCheck.once(context, Trials.trace("mkdir /d; cut; sync; sync"), CutPlan.NONE))
                .isEmpty();
        assertThat(context.coverage.excused).containsExactly(Map.entry("known-finding", 1L));
        assertThat(context.coverage.unjudged).isEqualTo(2);
    }

    @Test
    void aShapeIsLookedUpOnceForTheCrashStatesOfAStep() {
        List<Boolean> lookups = new ArrayList<>();
        context.known = KnownFindings.parse("shape FSCK-1 cut-in mkdir");
        context.causes = (asking, failure, cleanCutsJudged) -> {
            lookups.add(cleanCutsJudged);
            return Optional.of("shape FSCK-1 cut-in mkdir");
        };
        puppet.on("fsck", call -> List.of("wrong"));
        assertThat(TraceCheck.once(context, Trials.trace("mkdir /d"), CUTTING)).isEmpty();
        assertThat(context.coverage.excused.get("known-finding")).isGreaterThan(1);
        assertThat(lookups)
                .as("for the crash states, and for the end of the run")
                .containsExactly(true, false);
    }

    @Test
    void theSecondRunOnALargeChipIsNotRehearsedAgain() {
        WorkerContext large = new WorkerContext(TestSubject.of(puppet, Map.of("chip", "nand:512+64x8x65"), Map.of()));
        assertThat(TraceCheck.cutEverywhere(large, Trials.trace("mkdir /d; mkdir /e"), 0, 1, true))
                .isEmpty();
        assertThat(puppet.calls("format")).as("uncut, rehearsed and cut").hasSize(3);
        assertThat(large.coverage.traces).isOne();
        puppet.on("mkdir", call -> null);
        assertThat(TraceCheck.cutEverywhere(large, Trials.trace("mkdir /d; sync"), 0, 1, true)
                        .map(Counterexample::kind))
                .contains("TREE-1 uncut mkdir");
    }

    private Optional<Counterexample> attempt(String lines, CutPlan plan) {
        return TraceCheck.attempt(context, Trials.trace(lines), plan);
    }

    private static String verbs(Counterexample finding) {
        return finding.trace().steps().stream()
                .map(step -> CoverageCounts.verbOf(step.op()))
                .collect(Collectors.joining(" "));
    }
}
