package org.flashoracle.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Test;

/** One bug is one finding and one entry among the known ones, whatever rules it breaks. */
class CausesTest {
    private static final Wrong.Call LOSES_ITSELF = (fs, args) -> {
        if (args[0].equals(args[1]) && fs.stat((String) args[0]).type() == FileType.FILE) {
            fs.unlink((String) args[0]);
        } else {
            fs.rename((String) args[0], (String) args[1]);
        }
        return null;
    };

    /** The same, and a file that moves into another directory is lost too. Both are {@code TREE-1 uncut rename}. */
    private static final Wrong.Call LOSES_TWO_WAYS = (fs, args) -> {
        String from = (String) args[0];
        String to = (String) args[1];
        LOSES_ITSELF.run(fs, args);
        if (from.lastIndexOf('/') == 0 && to.lastIndexOf('/') > 0 && fs.stat(to).type() == FileType.FILE) {
            fs.unlink(to);
        }
        return null;
    };

    private static final String SELF_RENAME = "shape TREE-1 uncut rename+same";

    @Test
    void aBugThatBreaksManyRulesIsOneFindingThatEndsWithTheOperationAtFault() {
        Report report =
                fresh(Wrong.in("rename", LOSES_ITSELF).subject()).withoutCuts().check(1, 60, 60);

        assertThat(report.findings()).singleElement().satisfies(finding -> {
            assertThat(finding.kindsSeen()).hasSizeGreaterThan(3);
            assertThat(finding.cause()).isEqualTo(SELF_RENAME);
            assertThat(finding.trace().steps())
                    .hasSize(2)
                    .last()
                    .extracting(Step::op)
                    .isInstanceOf(Op.Rename.class);
        });
    }

    @Test
    void oneEntryAcceptsAllItsKinds() {
        Report report = fresh(Wrong.in("rename", LOSES_ITSELF).subject())
                .known(KnownFindings.parse(SELF_RENAME))
                .withoutCuts()
                .check(2, 40, 60);

        assertThat(report.passed()).isTrue();
        assertThat(report.coverage().known()).containsOnlyKeys(SELF_RENAME);
    }

    @Test
    void twoBugsOfOneKindAreTwoFindingsAndAcceptingOneLeavesTheOther() {
        Checker checker = fresh(Wrong.in("rename", LOSES_TWO_WAYS).subject()).withoutCuts();
        String across = "shape TREE-1 uncut rename+across";

        List<Finding> both = checker.check(1, 60, 60).findings();
        assertThat(both).map(Finding::kind).containsOnly("TREE-1 uncut rename");
        assertThat(both).map(Finding::cause).containsExactly(SELF_RENAME, across);
        assertThat(checker.known(KnownFindings.parse(SELF_RENAME))
                        .check(1, 60, 60)
                        .findings())
                .map(Finding::cause)
                .containsExactly(across);
    }

    @Test
    void aTearThatIsNotSurvivedIsOneFindingAndOneEntry() {
        Subject unpaired = Subject.of(Map.of("faults", "harsh"), Map.of("paired-pages", "false"))
                .scaledForChecking();

        assertThat(fresh(unpaired).check(1, 12, 8).findings()).singleElement().satisfies(finding -> {
            assertThat(finding.kindsSeen()).hasSizeGreaterThan(1);
            assertThat(finding.cause()).isEqualTo("tear program * unclaimed");
            assertThat(finding.causes()).allMatch(cause -> cause.matches("tear program [a-z-]+ unclaimed"));
        });
        assertThat(fresh(unpaired)
                        .known(KnownFindings.parse("tear program * unclaimed"))
                        .check(2, 6, 8)
                        .passed())
                .isTrue();
    }

    @Test
    void aKnownTearDoesNotHideWhatFailsWithoutIt() {
        Trace trace =
                TraceText.parse("create /a\nwrite /a 0 9 1\ncreate /b\nwrite /b 0 9 2\ncut 2 one-bit\nrename /a /b");
        Checker checker = new Checker(
                        Wrong.in("rename", Wrong.RENAME_IN_TWO_STEPS).subject())
                .known(KnownFindings.parse("tear program *"));

        assertThat(checker.replay(trace).findings())
                .map(Finding::kind)
                .singleElement()
                .asString()
                .endsWith("cut-in rename");
    }

    @Test
    void aFindingIsShownAsItIsMetAndAgainWhenItIsShrunk() {
        List<List<Finding>> shown = new ArrayList<>();
        Report report = fresh(Wrong.in("rename", LOSES_ITSELF).subject())
                .withoutCuts()
                .findingsSoFar(shown::add)
                .check(1, 20, 60);

        assertThat(shown.get(0).get(0).trace().steps()).hasSizeGreaterThan(2);
        assertThat(shown.get(shown.size() - 1))
                .map(Finding::trace)
                .containsExactly(report.findings().get(0).trace());
    }

    @Test
    void entriesAreReadInAnyCaseAndOrderAndNonsenseIsRefused() {
        KnownFindings known = KnownFindings.parse(
                "SHAPE tree-3 Uncut rename+OVER+dir after truncate after open+append\ntear erase *");

        assertThat(known.unusedBy(List.of("tear erase weak")))
                .containsExactly("shape TREE-3 uncut rename+dir+over after open+append after truncate");
        assertThat(known.covers("tear program bits")).isFalse();
        assertThatThrownBy(() -> KnownFindings.parse("shape TREE-1 uncut rename+twice"))
                .hasMessageContainingAll("line 1", "rename+twice", "same, below");
        assertThatThrownBy(() -> KnownFindings.parse("shape TREE-1 uncut *"))
                .hasMessageContaining("is not an operation");
        assertThatThrownBy(() -> KnownFindings.parse("tear erase before"))
                .hasMessageContaining("is not a class of tear");
    }

    private static Checker fresh(Subject subject) {
        return new Checker(subject).startingFrom(Start.FRESH);
    }

    @Test
    void aCrashIsOneFindingWhicheverOperationMeetsIt() {
        Wrong.Call crash = (fs, args) -> List.of().get(0);
        Report report = fresh(new Wrong(Map.of("rmdir", crash, "symlink", crash), same -> same).subject())
                .withoutCuts()
                .check(1, 12, 40);

        assertThat(report.findings())
                .singleElement()
                .satisfies(finding ->
                        assertThat(finding.kindsSeen()).contains("RUN-1 uncut rmdir", "RUN-1 uncut symlink"));
    }
}
