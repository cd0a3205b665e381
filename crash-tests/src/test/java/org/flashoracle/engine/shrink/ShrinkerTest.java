package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.engine.run.Trials.trace;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flashoracle.check.Behind;
import org.flashoracle.check.Wrong;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A finding shrinks to the least that still breaks its rule. */
class ShrinkerTest {
    private static final Wrong NO_TRUNCATE = Wrong.in("truncate", Wrong.DO_NOTHING);
    private static final Wrong NO_UNLINK = Wrong.in("unlink", Wrong.DO_NOTHING);
    private static final Wrong BACKWARDS = Wrong.in("write", Wrong.WRITE_BACKWARDS);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mkdir /x; create /a; sync; create /b; idle; unlink /a",
                "setup; repeat 9; idle; end; create /a; end; unlink /a",
                "bad-blocks 3; endurance 50; create /a; unlink /a",
                "cut 2; create /a; cut 1 bits; recover; cut 2; recover; unlink /a",
                "symlink x /a; unlink /a",
                "mknod /a fifo; unlink /a",
                "create /b; rename /b /a; unlink /a",
                "mkdir /d; create /d/e; unlink /d/e",
                "create /a-long-name; unlink /a-long-name"
            })
    void whatIsNotNeededGoes(String lines) {
        Trace shrunk = shrink(NO_UNLINK, lines, CutPlan.NONE);
        assertThat(text(shrunk)).isEqualTo("create /a; unlink /a");
        assertThat(shrunk.setUp()).isZero();
        assertThat(shrunk.header()).doesNotContainKeys("bad-blocks", "endurance");
    }

    @Test
    void sizesGetAsSmallAsTheyCan() {
        assertThat(text(shrink(NO_TRUNCATE, "create /a; truncate /a 5000", CutPlan.NONE)))
                .isEqualTo("create /a; truncate /a 1");
        assertThat(text(shrink(NO_TRUNCATE, "create /a; write /a 700 900 r4; truncate /a 0", CutPlan.NONE)))
                .isEqualTo("create /a; write /a 0 1 5; truncate /a 0");
    }

    @Test
    void aCutIsSoughtAgainWhenItsOperationChanges() {
        // The write that is cut is not there in a shorter operation.
        Trace shrunk = shrink(BACKWARDS, "create /a; write /a 0 3000 r1; cut 3; write /a 0 3000 r2", CutPlan.NONE);
        assertThat(shrunk.steps()).map(step -> step.cuts().size()).containsExactly(0, 0, 1);
        assertThat(((Op.Write) shrunk.steps().get(2).op()).length()).isEqualTo(2);
    }

    @Test
    void namesThatAreNeededStay() {
        Wrong tired = Wrong.in(
                "mkdir",
                (fs, args) -> fs.list("/").size() < 8 ? fs.stat("/") : List.of().get(0));
        String files =
                IntStream.range(0, 9).mapToObj(i -> "create /" + i + "; sync; ").collect(Collectors.joining());
        Trace shrunk = shrink(tired, "setup; " + files + "end; idle; mkdir /d", CutPlan.NONE);
        assertThat(shrunk.steps()).hasSize(9);
    }

    @Test
    void aCutInTheSetUpMayBreakTheRuleSooner() {
        Wrong twoSteps = Wrong.in("rename", Wrong.RENAME_IN_TWO_STEPS);
        String rename = "create /a; write /a 0 1 1; rename /a /b; ";
        Trace shrunk = shrink(
                twoSteps,
                "create /b; truncate /b 1; " + rename + rename,
                new CutPlan(7, 1, 0, CutPlan.Recut.CHOSEN, 0, 1));
        assertThat(shrunk.steps()).hasSize(5);
    }

    @Test
    void anotherRuleIsNoSmallerFinding() {
        assertThat(text(shrink(NO_UNLINK, "mkdir /a; unlink /a", CutPlan.NONE))).isEqualTo("mkdir /a; unlink /a");
    }

    @Test
    void aShrinkerThatIsStoppedKeepsWhatItHas() {
        WorkerContext context = new WorkerContext(Behind.the(NO_UNLINK.subject()));
        Counterexample found = TraceCheck.attempt(context, trace("sync; create /a; unlink /a"), CutPlan.NONE)
                .orElseThrow();
        Shrinker shrinker = new Shrinker(context, found, Shrinker.Effort.FULL, () -> true);
        assertThat(shrinker.shrink()).isSameAs(found).isSameAs(shrinker.best());
    }

    @Test
    void theEffortIsBoundedByCallsIntoTheTarget() {
        WorkerContext context = new WorkerContext(Behind.the(NO_UNLINK.subject()));
        Counterexample found = TraceCheck.attempt(context, trace("sync; create /a; unlink /a"), CutPlan.NONE)
                .orElseThrow();
        Shrinker within = new Shrinker(context, found, Shrinker.Effort.FULL, () -> false);
        Shrinker beyond = new Shrinker(context, found, Shrinker.Effort.BRIEF, () -> false);
        context.calls.addAndGet(100_000);

        assertThat(beyond.shrink()).isSameAs(found);
        assertThat(within.shrink().trace().steps()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"truncate /a 2100 | 0 1 2 512 513 1024 2048 1588", "truncate /a 512 | 0 1 2", "truncate /a 0 | ''"
            })
    void smallerSizesLieAtTheBoundariesOfUnits(String line, String sizes) {
        assertThat(OpSimplifier.than(op(line), 512).stream()
                        .map(op -> "" + ((Op.Truncate) op).size())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(sizes);
    }

    @Test
    void eachSimplerOperationDiffersInOneThing() {
        assertThat(OpSimplifier.than(op("write /a 1 2 r17"), 512))
                .map(TraceText::line)
                .containsExactly("write /a 1 0 r17", "write /a 1 1 r17", "write /a 0 2 r17", "write /a 1 2 9");
        assertThat(OpSimplifier.than(op("link /a /b"), 512)).containsExactly(new Op.Create("/b"));
    }

    @Test
    void aPathIsRenamedInEveryOperationToTheFirstFreeLetter() {
        String uses = "setup; create P; mkdir P; end; rmdir P; unlink P; open @1 P; setattr P uid=1; write P 0 1 1;"
                + " truncate P 1; truncate @1 1; cut 1; rename P /a; cut 1; link /a P; sync";
        assertThat(OpSimplifier.namings(trace(uses.replace("P", "/b/x"))))
                .hasSize(2)
                .last()
                .satisfies(renamed -> {
                    assertThat(text(renamed)).isEqualTo(text(trace(uses.replace("P", "/c"))));
                    assertThat(renamed.setUp()).isEqualTo(2);
                });
        assertThat(OpSimplifier.namings(trace("create /8-chars"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "put /a 2 r17 | put /a 0 r17; put /a 1 r17; put /a 2 9",
                "write @1 next 1 5 | write @1 next 0 5; write @1 0 1 5",
                "open @1 /a write create excl | open @1 /a; open @1 /a write create; create /a",
                "open @1 /a read write trunc | open @1 /a"
            })
    void theCallsOfFirmwareHaveSimplerFormsToo(String line, String simpler) {
        assertThat(OpSimplifier.than(op(line), 512))
                .containsExactlyElementsOf(
                        trace(simpler).steps().stream().map(Step::op).toList());
    }

    @Test
    void aRenameOrALinkGivesWayToOneName() {
        assertThat(OpSimplifier.namings(trace("create /a; rename /a /b; link /b /c; unlink /c")))
                .map(ShrinkerTest::text)
                .containsExactly("create /b; link /b /c; unlink /c", "create /a; rename /a /b; unlink /b");
    }

    @Test
    void aHandleGivesWayToItsPath() {
        assertThat(text(shrink(NO_TRUNCATE, "create /a; open @1 /a; write @1 0 1 5; truncate @1 0", CutPlan.NONE)))
                .isEqualTo("create /a; write /a 0 1 5; truncate /a 0");
    }

    @Test
    @Tag("slow")
    void aStormThatIsNotNeededGoes() {
        String storm = "cut 2; create /a; " + "cut 1 bits; recover; ".repeat(300);
        assertThat(text(shrink(NO_UNLINK, storm + "unlink /a", CutPlan.NONE))).isEqualTo("create /a; unlink /a");
    }

    @Test
    void twoStepsThatCanOnlyGoTogetherGo() {
        Wrong odd = Wrong.in(
                "mkdir",
                (fs, args) -> fs.list("/").contains("k") && fs.list("/").size() % 2 == 1
                        ? List.of().get(0)
                        : null);
        assertThat(text(shrink(odd, "create /x; create /k; create /y; mkdir /d", CutPlan.NONE)))
                .isEqualTo("create /k; mkdir /d");
    }

    @Test
    void aCutThatIsNeededBecomesOneAfterItsOperation() {
        Trace shrunk = shrink(
                Wrong.in("space", (fs, args) -> 0L), "cut 1 bits; mkdir /d", CutPlan.NONE, Shrinker::keepingRule);
        assertThat(shrunk.steps()).map(Step::cuts).containsExactly(List.of(Cut.ON_RETURN));
    }

    @Test
    @Tag("slow")
    void stepsThatOnlyAgeTheChipGiveWayToOneRepeatedWrite() {
        Wrong worn = Wrong.in(
                "fsck",
                (fs, args) -> IntStream.of(fs.eraseCounts().orElseThrow()).sum() > 19 ? List.of("worn") : List.of());
        String writes = IntStream.range(0, 14)
                .mapToObj(i -> "write /a 0 4096 r" + i + "; ")
                .collect(Collectors.joining());
        Trace shrunk = shrink(worn, "create /a; " + writes + "cut", CutPlan.NONE);
        assertThat(text(shrunk)).contains("/hot").doesNotContain("/a ");
    }

    @Test
    void aLaterOperationThatOnlyMeetsTheDamageIsNotBlamed() {
        assertThat(text(shrink(NO_UNLINK, "setup; create /a; unlink /a; create /b; create /a; end", CutPlan.NONE)))
                .isEqualTo("create /a; unlink /a");
    }

    @Test
    @Tag("slow")
    void aStormOfDifferentCutsBecomesOneRepeat() {
        Wrong worn = Wrong.in(
                "mkdir",
                (fs, args) -> IntStream.of(fs.eraseCounts().orElseThrow()).sum() > 30
                        ? List.of().get(0)
                        : fs.stat("/"));
        String storm = IntStream.range(0, 30)
                .mapToObj(i -> "cut 3 bits " + i + "; write /a 0 3000 r" + i + "; ")
                .collect(Collectors.joining());

        assertThat(shrink(worn, "create /a; " + storm + "mkdir /d", CutPlan.NONE).steps().stream()
                        .distinct())
                .hasSizeLessThan(6);
    }

    @Test
    void aFlipFollowsItsRecordToAnEarlierPageWhenStepsGo() {
        Wrong touchy = Wrong.in("mkdir", (fs, args) -> {
            if (fs.fsck().isEmpty()) {
                fs.mkdir((String) args[0]);
                return null;
            }
            return List.of().get(0);
        });
        String files =
                IntStream.range(0, 12).mapToObj(i -> "create /" + i + "; ").collect(Collectors.joining());
        WorkerContext context = new WorkerContext(Behind.the(touchy.subject()));
        String ruiningALateRecord = IntStream.range(0, 128)
                .mapToObj(page -> files + "create /a; write /a 0 100 r1; sync; flip " + page + " 9 0xff; mkdir /d")
                .filter(lines ->
                        TraceCheck.attempt(context, trace(lines), CutPlan.NONE).isPresent())
                .reduce((earlier, later) -> later)
                .orElseThrow();

        assertThat(shrink(touchy, ruiningALateRecord, CutPlan.NONE).steps()).hasSizeLessThan(6);
    }

    @Test
    void cutsAreNumberedThroughTheWholeTrace() {
        Trace cut = trace("cut 1; sync; cut 2; recover; cut 3; idle; cut 4; recover; cut 5; sync");
        assertThat(TraceEdits.withoutCuts(cut, 1, 3).steps().stream().flatMap(step -> step.cuts().stream()))
                .map(Cut::write)
                .containsExactly(1, 4, 5);
    }

    private static Trace shrink(Wrong target, String lines, CutPlan plan) {
        return shrink(target, lines, plan, same -> same);
    }

    private static Trace shrink(Wrong target, String lines, CutPlan plan, UnaryOperator<Shrinker> setting) {
        WorkerContext context = new WorkerContext(Behind.the(target.subject()));
        Counterexample found = TraceCheck.attempt(context, trace(lines), plan).orElseThrow();
        int[] asked = {0};
        // A shrinker that goes round in circles would otherwise use up all its effort.
        Counterexample shrunk = setting.apply(
                        new Shrinker(context, found, Shrinker.Effort.FULL, () -> ++asked[0] > 50_000))
                .shrink();
        assertThat(asked[0]).isLessThan(50_000);
        assertThat(TraceCheck.attempt(context, shrunk.trace(), CutPlan.NONE)
                        .orElseThrow()
                        .violation()
                        .rule())
                .isEqualTo(shrunk.violation().rule());
        return shrunk.trace();
    }

    private static Op op(String line) {
        return trace(line).steps().get(0).op();
    }

    private static String text(Trace trace) {
        return trace.steps().stream()
                .map(step -> "cut; ".repeat(step.cuts().size()) + TraceText.line(step.op()))
                .collect(Collectors.joining("; "));
    }
}
