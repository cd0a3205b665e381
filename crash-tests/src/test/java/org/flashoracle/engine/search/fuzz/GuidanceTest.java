package org.flashoracle.engine.search.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.adapter.ExecutedCode;
import org.flashoracle.check.Behind;
import org.flashoracle.check.CheckerTest;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.generate.StartState;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Test;

/** Where the fuzzer spends its cuts, and what it keeps. */
class GuidanceTest {
    private static final int COMMON = Encounters.FIRST_EDGE + 1;
    private static final int RARE = Encounters.FIRST_EDGE + 2;

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void codeThatHasBeenCutOftenGivesWayToCodeThatHasNot() {
        Attention attention = new Attention();
        long cuts = IntStream.range(0, 1000)
                .filter(run -> !attention.stepsToCut(met(at(3, COMMON)), random).isEmpty())
                .count();

        assertThat(cuts).isBetween(50L, 150L);
        assertThat(attention.stepsToCut(met(at(3, COMMON), at(7, RARE)), random))
                .contains(7);
    }

    @Test
    void aTraceIsKeptUpToWhatWasNewAndARecoveryWithItsCut() {
        Trace trace = TraceText.parse("create /a\ncreate /b\ncreate /c");
        Cut cut = new Cut(2, Tear.BITS, 5);
        Corpus corpus = new Corpus(null);

        corpus.offer(trace, met(at(1, COMMON)), false);
        assertThat(corpus.pick(random).steps()).hasSize(2);
        corpus.offer(trace, met(at(2, COMMON)), false);
        assertThat(corpus.admitted()).isOne();
        corpus.offer(trace, met(new Encounters.Place(0, List.of(cut), true, new int[] {RARE})), false);
        assertThat(Stream.generate(() -> corpus.pick(random)).limit(20))
                .anyMatch(parent -> parent.steps().size() == 1
                        && parent.steps().get(0).cuts().equals(List.of(cut)));
    }

    @Test
    void onlyWhatTheUserLeftOpenIsVaried() {
        Variants open = new Variants(Behind.the(CheckerTest.logfs()), 1);
        Variants chosen = new Variants(Behind.the(CheckerTest.logfs("policy heat")), 1);

        assertThat(policies(open)).contains("bounded:b=2", "greedy", "jkffs:th2=2", "threshold:free=2:v=2");
        assertThat(policies(chosen)).containsOnly("heat:te=4:n-file=4");
    }

    @Test
    void aStoredTraceKeepsItsPolicyButNeverItsAdapter() {
        TestSubject subject = Behind.the(CheckerTest.logfs());
        Breeder breeder =
                new Breeder(subject, new Variants(subject, 1), new Corpus(null), List.of(StartState.FRESH), false);
        String stored = "chip tiny\ntarget logfs\nfaults power\ncontract strict\npolicy greedy\ncreate /a";

        assertThat(breeder.stored(TraceText.parse(stored)).trace().header()).containsEntry("policy", "greedy");
        assertThat(breeder.stored(TraceText.parse("adapter false\n" + stored))
                        .trace()
                        .header())
                .doesNotContainKey("adapter");
    }

    private List<String> policies(Variants variants) {
        return IntStream.range(0, 100)
                .mapToObj(round -> variants.any(round, random).settings().get("policy"))
                .toList();
    }

    private static Encounters.Place at(int step, int feature) {
        return new Encounters.Place(step, List.of(), true, new int[] {feature});
    }

    private static Encounters met(Encounters.Place... places) {
        return new Encounters(List.of(places), false, new ExecutedCode());
    }
}
