package org.flashoracle.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.shrink.Cause;
import org.flashoracle.engine.shrink.Shrinker;

/**
 * Turns the failures of a search into one finding for each cause. Failures with the same {@linkplain Cause#sign sign}
 * share a case. Each case is shrunk briefly to learn its cause, the cases are grouped by cause, and the first of each
 * group is shrunk in full. Nothing here depends on the number of threads.
 */
final class Triage {
    /** The work is done in batches of this many cases, whose results choose the next. */
    private static final int BATCH = 4;
    /** A sign may hide a second bug, so it gets a further case each time that its failures have grown this many times. */
    private static final int GROWTH = 4;

    private final TestSubject subject;
    private final Findings findings;
    private final List<Case> cases = new ArrayList<>();
    private final Map<String, Case> newestOfSign = new HashMap<>();
    private final Map<String, Integer> failuresOfSign = new HashMap<>();

    Triage(TestSubject subject, Findings findings) {
        this.subject = subject;
        this.findings = findings;
    }

    void add(List<Counterexample> failures) {
        for (Counterexample failure : failures) {
            String sign = failure.sightings().group();
            int sofar = failuresOfSign.merge(sign, failure.sightings().count(), Integer::sum);
            Case newest = newestOfSign.get(sign);
            if (newest != null && (newest.isAsFound() || sofar < Math.pow(GROWTH, newest.predecessors + 1))) {
                newest.finding = newest.finding.and(failure);
            } else {
                Case fresh =
                        new Case(failure, Cause.of(subject, failure), newest == null ? 0 : newest.predecessors + 1);
                cases.add(fresh);
                newestOfSign.put(sign, fresh);
            }
        }
    }

    /**
     * Shrinks the next few cases.
     *
     * @param diagnosing whether to look at cases that some finding seems to stand for already
     * @param hurried whether there is no time left to wait for a target that hangs
     * @return the calls into the target that it took; empty if nothing was left to do
     */
    OptionalLong shrinkSome(boolean diagnosing, BooleanSupplier stopped, BooleanSupplier hurried) {
        List<Case> leaders = CaseGroup.of(cases).stream().map(CaseGroup::leader).toList();
        List<Case> next = first(leaders.stream().filter(Case::isAsFound));
        List<Case> waiting = first(cases.stream()
                .filter(c -> diagnosing && c.isAsFound())
                .sorted(Comparator.comparingInt(c -> c.predecessors)));
        next = next.isEmpty() && waiting.stream().anyMatch(c -> c.predecessors == 0) ? waiting : next;
        next = next.isEmpty() ? first(leaders.stream().filter(c -> c.stage == Case.Stage.DIAGNOSED)) : next;
        next = next.isEmpty() ? waiting : next;
        return next.isEmpty() || stopped.getAsBoolean()
                ? OptionalLong.empty()
                : OptionalLong.of(shrink(next, stopped, hurried));
    }

    /** One for each group, the shortest first. */
    List<Counterexample> findings() {
        return CaseGroup.of(cases).stream()
                .map(CaseGroup::finding)
                .sorted(Comparator.comparingInt((Counterexample finding) ->
                                finding.trace().steps().size())
                        .thenComparingLong(Counterexample::trial))
                .toList();
    }

    /** The causes that have been worked out. */
    List<Cause> causes() {
        return cases.stream().filter(c -> !c.isAsFound()).map(c -> c.cause).toList();
    }

    private static List<Case> first(Stream<Case> candidates) {
        return candidates.limit(BATCH).toList();
    }

    private long shrink(List<Case> batch, BooleanSupplier stopped, BooleanSupplier hurried) {
        Findings.Shrunk shrunk = findings.shrinkEach(
                batch.stream().map(c -> c.finding).toList(),
                (context, i) -> new Shrinker(
                        context,
                        batch.get(i).finding,
                        batch.get(i).nextEffort(),
                        batch.get(i).finding.isHang() ? hurried : stopped));
        for (int i = 0; i < batch.size(); i++) {
            Counterexample smaller = shrunk.findings().get(i);
            batch.get(i).advance(smaller, Cause.of(subject, smaller));
        }
        return shrunk.calls();
    }
}
