package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.Fault;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The faults that struck on the way to a failure are written down where they struck. */
class AddressedFailureTest {
    private static final String FILES = "create /a; write /a 0 40000 r1; write /a 0 40000 r2; ";

    private final Puppet puppet = new Puppet();

    @Test
    void aTraceThatPassesHasNone() {
        assertThat(addressed("sync")).isEmpty();
    }

    @Test
    void faultsThatATraceSpellsOutStayWhereTheyAreAndTheOthersGo() {
        puppet.on("rmdir", Puppet.refusing(Errno.EPERM));
        String lines =
                "setup; mkdir /d; end; flip 0 9 0x01; flip 127 9 0x01; sync; cut 1; mkdir /e; flip 126 9 0x01; recover; %srmdir /d";
        AddressedFailure found = addressed(lines.formatted("fail 9 silent; ")).orElseThrow();
        assertThat(text(found.trace())).isEqualTo(text(Trials.trace(lines.formatted(""))));
        assertThat(found.trace().header()).doesNotContainKey("random-faults");
        assertThat(found.ages()).containsOnlyKeys(new Fault.Cell(0, 0, false, 0, 9, 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 6})
    void randomFaultsBecomeLinesThatFailTheSameBlocks(int seed) {
        puppet.on("rmdir", Puppet.refusing(Errno.EPERM));
        String lines = "faults media; seed " + seed + "; failing-blocks 2; setup; mkdir /d; end; " + FILES + "rmdir /d";
        Trace spelled = addressed(lines).orElseThrow().trace();
        assertThat(spelled.header()).containsEntry("random-faults", "off").doesNotContainKey("failing-blocks");
        assertThat(spelled.steps()).flatMap(Step::faults).isNotEmpty();
        assertThat(spelled.steps().get(spelled.setUp() - 1).op()).isEqualTo(new Op.Mkdir("/d"));
        assertThat(badBlocksAtFailure(spelled)).isNotEmpty().isEqualTo(badBlocksAtFailure(Trials.trace(lines)));
    }

    @Test
    void aFaultInTheCheckersOwnWorkBringsThatWorkIntoTheTrace() {
        puppet.on("unmount", call -> {
            IntStream.range(0, 2000).forEach(read -> call.flash().read(127, 0, new byte[1], 0, 1));
            throw new IllegalStateException("it crashes once its reads have flipped a bit");
        });
        Trace spelled =
                addressed("faults media; seed 1; mkdir /d; cut").orElseThrow().trace();
        assertThat(spelled.steps())
                .map(step -> CoverageCounts.verbOf(step.op()))
                .endsWith("mkdir", "create", "write", "remount");
        assertThat(spelled.steps().get(spelled.steps().size() - 1).faults())
                .isNotEmpty()
                .allMatch(fault -> fault.recovery() == 0);
    }

    private Optional<AddressedFailure> addressed(String lines) {
        Trace trace = Trials.trace(lines);
        return AddressedFailure.of(context(trace), trace);
    }

    private List<Integer> badBlocksAtFailure(Trace trace) {
        Chip[] left = new Chip[1];
        assertThat(TraceCheck.attempt(context(trace), trace, CutPlan.NONE, chip -> left[0] = chip))
                .isPresent();
        return IntStream.range(0, 16)
                .filter(block -> !left[0].isGood(block))
                .boxed()
                .toList();
    }

    private WorkerContext context(Trace trace) {
        WorkerContext context = new WorkerContext(TestSubject.of(puppet, trace.header(), Map.of()));
        context.rehearses = false;
        return context;
    }

    private static String text(Trace trace) {
        return trace.setUp()
                + trace.steps().stream()
                        .map(step -> List.of(step.op(), step.cuts(), step.faults()))
                        .toList()
                        .toString();
    }
}
