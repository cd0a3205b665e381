package org.flashoracle.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.Sightings;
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

    private static final int MOST_RELATED = 12;

    private enum Stage {
        AS_FOUND,
        DIAGNOSED,
        SHRUNK
    }

    private static final class Case {
        Counterexample finding;
        Cause cause;
        Stage stage = Stage.AS_FOUND;
        /** How many cases its sign had before it. */
        final int predecessors;

        Case(Counterexample finding, Cause cause, int predecessors) {
            this.finding = finding;
            this.cause = cause;
            this.predecessors = predecessors;
        }

        List<?> sortsOfOperation() {
            return finding.trace().steps().stream()
                    .map(step -> step.op().getClass())
                    .toList();
        }
    }

    /** A cause explains only those that come after it here: with fewer cuts first, and then with fewer operations. */
    private static final Comparator<Case> PLAINEST_FIRST = Comparator.comparing((Case c) -> c.stage == Stage.AS_FOUND)
            .thenComparing(c -> c.cause.isOpaque() && !c.cause.isTear())
            .thenComparing(c -> c.cause.isTear())
            .thenComparing(c -> !c.cause.isUncut() && !c.cause.isOpaque())
            .thenComparingInt(c -> c.cause.isTear() || c.cause.isOpaque()
                    ? 0
                    : c.cause.blamed().traits().size() + c.cause.earlier().size())
            .thenComparingInt(c -> c.cause.isTear() || !c.cause.isOpaque()
                    ? 0
                    : c.finding.trace().steps().size())
            .thenComparingLong(c -> c.finding.trial());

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
            if (newest != null
                    && (newest.stage == Stage.AS_FOUND || sofar < Math.pow(GROWTH, newest.predecessors + 1))) {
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
        List<Case> leaders = groups().stream().map(group -> group.get(0)).toList();
        List<Case> next = first(leaders.stream().filter(c -> c.stage == Stage.AS_FOUND));
        List<Case> waiting = first(cases.stream()
                .filter(c -> diagnosing && c.stage == Stage.AS_FOUND)
                .sorted(Comparator.comparingInt(c -> c.predecessors)));
        next = next.isEmpty() && waiting.stream().anyMatch(c -> c.predecessors == 0) ? waiting : next;
        next = next.isEmpty() ? first(leaders.stream().filter(c -> c.stage == Stage.DIAGNOSED)) : next;
        next = next.isEmpty() ? waiting : next;
        return next.isEmpty() || stopped.getAsBoolean()
                ? OptionalLong.empty()
                : OptionalLong.of(shrink(next, stopped, hurried));
    }

    /** One for each group, the shortest first. */
    List<Counterexample> findings() {
        return groups().stream()
                .map(Triage::findingOf)
                .sorted(Comparator.comparingInt((Counterexample finding) ->
                                finding.trace().steps().size())
                        .thenComparingLong(Counterexample::trial))
                .toList();
    }

    /** The causes that have been worked out. */
    List<Cause> causes() {
        return cases.stream()
                .filter(c -> c.stage != Stage.AS_FOUND)
                .map(c -> c.cause)
                .toList();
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
                        batch.get(i).stage == Stage.AS_FOUND ? Shrinker.Effort.BRIEF : Shrinker.Effort.FULL,
                        batch.get(i).finding.isHang() ? hurried : stopped));
        for (int i = 0; i < batch.size(); i++) {
            Case each = batch.get(i);
            each.cause = Cause.of(subject, shrunk.findings().get(i));
            Sightings sightings = each.finding.sightings();
            each.finding = shrunk.findings().get(i).standingFor(sightings.causedBy(List.of(each.cause.entry())));
            each.stage = each.stage == Stage.AS_FOUND ? Stage.DIAGNOSED : Stage.SHRUNK;
        }
        return shrunk.calls();
    }

    private List<List<Case>> groups() {
        List<List<Case>> groups = new ArrayList<>();
        for (Case each : cases.stream().sorted(PLAINEST_FIRST).toList()) {
            groups.stream()
                    .filter(group -> belongs(each, group))
                    .findFirst()
                    .or(() -> groups.stream()
                            .filter(group -> each.cause.isVague()
                                    && group.stream().anyMatch(member -> member.cause.isVague())
                                    && each.cause.claimed()
                                            == group.get(0).cause.claimed())
                            .findFirst())
                    .ifPresentOrElse(group -> group.add(each), () -> groups.add(new ArrayList<>(List.of(each))));
        }
        return groups;
    }

    private static boolean belongs(Case each, List<Case> group) {
        if (each.finding.isHang() || group.get(0).finding.isHang()) {
            return each.finding.isHang() == group.get(0).finding.isHang();
        }
        return each.stage == Stage.AS_FOUND
                ? group.stream().anyMatch(member -> member.cause.symptom().equals(each.cause.symptom()))
                : group.get(0).cause.explains(each.cause);
    }

    private static Counterexample findingOf(List<Case> group) {
        Case leader = group.get(0);
        Sightings all = group.stream()
                .map(c -> c.finding.sightings())
                .reduce(Sightings::and)
                .orElseThrow();
        // The other entries would accept too much, and these may well cover their failures.
        List<String> causes = group.stream()
                .filter(c -> c.stage != Stage.AS_FOUND
                        && (c.equals(leader)
                                || (leader.cause.isTear() ? c.cause.isTear() : !c.cause.isTear() && !c.cause.isLong())))
                .map(c -> c.cause.entry())
                .distinct()
                .sorted()
                .toList();
        Set<String> shown = new HashSet<>(Set.of(leader.cause.entry()));
        List<Case> otherEntries =
                group.stream().filter(c -> shown.add(c.cause.entry())).toList();
        // Two bugs may well share an entry.
        Set<List<?>> sequences = new HashSet<>(Set.of(leader.sortsOfOperation()));
        List<Counterexample> related = Stream.concat(
                        otherEntries.stream(), group.stream().skip(1).filter(c -> sequences.add(c.sortsOfOperation())))
                .distinct()
                .limit(MOST_RELATED)
                .map(c -> c.finding.standingFor(c.finding.sightings().in(c.cause.group())))
                .toList();
        return leader.finding
                .standingFor(all.in(leader.cause.group()).causedBy(causes))
                .relatedTo(related);
    }
}
