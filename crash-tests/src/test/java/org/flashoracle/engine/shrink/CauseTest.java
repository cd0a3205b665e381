package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.Trials;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the trace of a finding says of its cause, and which causes count as one. */
class CauseTest {
    private static final TestSubject BASE = TestSubject.of(Map.of(), Map.of());
    private static final String LONG = "sync; ".repeat(10);

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "create /a; rename /a /a | shape TREE-1 uncut rename+same | false | true",
                "create /a; truncate /a 0; write /a 9 1 1; sync; stat /a | shape TREE-1 uncut stat after truncate after write+gap | false | false",
                "create /a; cut 1; unlink /a | shape TREE-1 cut-in unlink | false | false",
                "cut 1; create /a; unlink /a | shape TREE-1 later unlink | true | false",
                "cut 1; remount | shape TREE-1 cut-in remount | true | false",
                "cut 1 bits; create /a; unlink /a | tear program bits | false | false",
                "cut 1; sync; cut 1; sync; cut 1 bits; sync | tear program bits | false | false",
                "cut 1; sync; cut 1; sync; cut 1; sync; cut 1 bits; sync | shape TREE-1 cut-in sync | false | false",
                "create /a; write /a 0 16384 1; rename /a /a | shape TREE-1 uncut rename+same | false | true",
                "create /a; write /a 0 16385 1; rename /a /a | shape TREE-1 uncut rename+same | true | false",
                "fail 1 reported; sync | shape TREE-1 uncut sync | true | false",
                "faults media; seed 1; sync | shape TREE-1 uncut sync | true | false",
                "faults media; seed 1; random-faults off; sync | shape TREE-1 uncut sync | false | false",
                "faults media; sync | shape TREE-1 uncut sync | false | false",
                "seed 1; sync | shape TREE-1 uncut sync | false | false"
            })
    void aTraceNamesItsCause(String lines, String entry, boolean vague, boolean inOneOperation) {
        Cause cause = cause("TREE-1", lines);
        assertThat(List.of(cause.entry(), cause.isVague(), cause.liesInOneOperation()))
                .containsExactly(entry, vague, inOneOperation);
        assertThat(cause.group()).isEqualTo(entry.replace("bits", "*"));
        assertThat(cause.sign()).startsWith("TREE-1 data " + cause.moment());
    }

    @Test
    void moreThanTenStepsOrCutsSayLittle() {
        assertThat(cause("TREE-1", "sync; ".repeat(9) + "idle").entry()).endsWith("idle");
        assertThat(cause("TREE-1", LONG + "idle").entry()).endsWith("idle long");
        assertThat(cause("TREE-1", "cut 1; idle" + "; cut 1; recover".repeat(9)).isLong())
                .isFalse();
        assertThat(cause("TREE-1", "cut 1; idle" + "; cut 1; recover".repeat(10))
                        .isLong())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "TREE-1 | cut 1 bits; sync | READ-1 | cut 1 prefix; idle | true",
                "TREE-1 | cut 1 bits; sync | READ-1 | cut 1; sync; idle | true",
                "TREE-1 | cut 1 bits; sync | SPACE-1 | cut 1; sync; idle | false",
                "TREE-1 | cut 1 bits; sync | READ-1 | cut 1; idle | false",
                "TREE-1 | cut 1 bits; sync | READ-1 | LONG idle | false",
                "TREE-1 | sync | TREE-1 | LONG idle | true",
                "TREE-1 | sync | READ-1 | LONG idle | false",
                "TREE-1 | LONG sync | READ-1 | LONG idle | true",
                "WEAR-1 | sync | WEAR-1 | idle | true",
                "TREE-1 | sync | TREE-1 | idle | false",
                "TREE-1 | sync | READ-1 | cut 1; sync | true",
                "TREE-1 | cut 1; sync | READ-1 | sync | false",
                "TREE-1 | sync | SPACE-1 | sync | false",
                "TREE-1 | create /a; rename /a /a | SPACE-1 | create /a; rename /a /a | true",
                "TREE-1 | create /a; cut 1; rename /a /a | SPACE-1 | create /a; cut 1; rename /a /a | false",
                "TREE-1 | create /a; rename /a /a | SPACE-1 | create /a; rename /a /a; LONG idle | true",
                "TREE-1 | create /a; cut 1; rename /a /a | SPACE-1 | create /a; rename /a /a; cut 1; idle | true",
                "TREE-1 | create /a; cut 1; rename /a /a | SPACE-1 | create /a; rename /a /a; LONG cut 1; idle | false",
                "TREE-1 | create /a; truncate /a 0; sync | SPACE-1 | create /a; truncate /a 0; idle | true",
                "TREE-1 | create /a; truncate /a 0; sync | SPACE-1 | create /a; truncate /a 0; LONG idle | false",
                "TREE-1 | create /a; rename /a /b; sync | SPACE-1 | create /a; rename /a /b; idle | false"
            })
    void oneCauseExplainsAnotherThatIsMostLikelyTheSameBug(
            String rule, String lines, String otherRule, String otherLines, boolean explains) {
        assertThat(cause(rule, lines).explains(cause(otherRule, otherLines))).isEqualTo(explains);
    }

    @Test
    void crashesAreOneIfTheirLastWordsAreButForNumbers() {
        Cause first = crash("in write, its last words: old | block 12 at 0x1f | abort at fs.c:70", true);
        assertThat(first.explains(crash("in mount, its last words: block 3 at 0xa | abort at fs.c:70", true)))
                .isTrue();
        assertThat(first.explains(crash("in write, its last words: block 12 at 0x1f | abort at fs.c:71", true)))
                .isFalse();
        assertThat(first.explains(crash("in write, its last words: page 12 at 0x1f | abort at fs.c:70", true)))
                .isFalse();
        Cause unclaimed = crash("in write, its last words: block 12 at 0x1f | abort at fs.c:70", false);
        assertThat(first.explains(unclaimed)).isFalse();
        assertThat(unclaimed.entry()).endsWith(" long unclaimed");
        assertThat(first.isVague()).isFalse();
    }

    private static Cause cause(String rule, String lines) {
        Trace trace = Trials.trace(lines.replace("LONG ", LONG));
        return Cause.of(TestSubject.of(trace.header(), Map.of()), Puzzle.finding(rule, trace));
    }

    private static Cause crash(String found, boolean claimed) {
        Violation violation = new Violation("RUN-1", "the target crashed", List.of("an answer"), found);
        return Cause.of(BASE, Counterexample.of(violation, Trials.trace(LONG + "idle"), List.of(), claimed));
    }
}
