package org.flashoracle.engine.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.check.Behind;
import org.flashoracle.check.CheckerTest;
import org.flashoracle.check.Wrong;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.PowerCycle;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.model.Known;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What generated traces get to, on a target that declares far less than its device holds. */
class ReachTest {
    private static final TestSubject CAUTIOUS = Behind.the(Wrong.declaring(declared ->
                    Wrong.without(declared, Feature.REFUSES_UNSUPPORTED).withCapacity(new Capacity(512, 16, 1)))
            .subject());

    @Test
    void treesGetWideAndDeepWithNamesOfAllLengths() {
        List<List<String>> trees = traces(StartState.AGED, 60)
                .map(trace -> TraceBuilder.after(CAUTIOUS, trace.steps()).oracle.objects().stream()
                        .map(Known::path)
                        .toList())
                .toList();

        assertThat(trees)
                .anyMatch(paths ->
                        paths.stream().filter(path -> Naming.depth(path) == 1).count() > 20);
        assertThat(trees).anyMatch(paths -> paths.stream().anyMatch(path -> Naming.depth(path) > 6));
        assertThat(trees.stream()
                        .flatMap(List::stream)
                        .map(path -> path.length() - path.lastIndexOf('/'))
                        .distinct())
                .hasSizeGreaterThan(30);
    }

    @Test
    void aFullStartGoesOnUntilTheDeviceRefuses() {
        List<Errno> refusals = new ArrayList<>();
        WorkerContext context = new WorkerContext(CAUTIOUS);
        context.listener = new WorkerContext.Listener() {
            @Override
            public void performed(Op op, Result result, PowerCycle cycle) {
                if (result instanceof Result.Failed failed) {
                    refusals.add(failed.errno());
                }
            }
        };

        assertThat(traces(StartState.FULL, 10))
                .allMatch(trace ->
                        TraceCheck.attempt(context, trace, CutPlan.NONE).isEmpty());
        assertThat(refusals).contains(Errno.ENOSPC);
    }

    @Test
    void tracesDoWhatApplicationsDo() {
        String all = IntStream.range(0, 300)
                .mapToObj(seed -> TraceGenerator.generate(Behind.the(CheckerTest.logfs()), StartState.FRESH, 40, seed))
                .map(TraceText::write)
                .collect(Collectors.joining());

        assertThat(List.of(
                        "rename \\S*/log0 \\S*/log1\ncreate \\S*/log0",
                        "rename \\S*/draft \\S*/conf",
                        "write \\S*/boots 0 4 \\S+\nremount",
                        "(readdir @\\d\nunlink \\S+\n){2}",
                        "open @\\d /rec\\d\n(read @.*\n){2}"))
                .allMatch(pattern -> Pattern.compile(pattern).matcher(all).find());
    }

    @ParameterizedTest
    @EnumSource(names = {"DIRECTORIES", "OPEN_FILES"})
    void aThemeIsKeptAndCanBeToldFromItsSteps(Theme theme) {
        TraceBuilder builder = new TraceBuilder(CAUTIOUS.capabilities()).ignoringCapacity(CAUTIOUS);
        OpGenerator.of(theme, builder, CAUTIOUS.geometry(), new SplittableRandom(2))
                .add(14);

        assertThat(Theme.of(builder.steps)).isEqualTo(theme);
    }

    private static Stream<Trace> traces(StartState start, int count) {
        return IntStream.range(0, count)
                .mapToObj(seed -> TraceGenerator.generate(CAUTIOUS, start, 40, seed))
                .map(trace -> new Trace(trace.header(), Map.of(), trace.steps(), trace.setUp()));
    }
}
