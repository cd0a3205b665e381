package org.flashoracle.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.Sightings;
import org.flashoracle.engine.shrink.Cause;

/** Cases that are taken to be one bug, and reported as one finding: that of the first. */
record CaseGroup(List<Case> members) {
    private static final int MOST_RELATED = 12;

    /** A cause explains only those that come after it here: with fewer cuts first, and then with fewer operations. */
    private static final Comparator<Case> PLAINEST_FIRST = Comparator.comparing(Case::isAsFound)
            .thenComparing(c -> c.cause.isOpaque() && !c.cause.isTear())
            .thenComparing(c -> c.cause.isTear())
            .thenComparing(c -> !c.cause.isUncut() && !c.cause.isOpaque())
            .thenComparingInt(CaseGroup::intricacy)
            .thenComparingLong(c -> c.finding.trial());

    static List<CaseGroup> of(List<Case> cases) {
        List<CaseGroup> groups = new ArrayList<>();
        for (Case each : cases.stream().sorted(PLAINEST_FIRST).toList()) {
            groups.stream()
                    .filter(group -> group.explains(each))
                    .findFirst()
                    .or(() -> groups.stream()
                            .filter(group -> group.isAsVagueAs(each))
                            .findFirst())
                    .ifPresentOrElse(
                            group -> group.members.add(each),
                            () -> groups.add(new CaseGroup(new ArrayList<>(List.of(each)))));
        }
        return groups;
    }

    Case leader() {
        return members.get(0);
    }

    Counterexample finding() {
        Sightings all = members.stream()
                .map(c -> c.finding.sightings())
                .reduce(Sightings::and)
                .orElseThrow();
        return leader().finding
                .standingFor(all.in(leader().cause.group()).causedBy(entries()))
                .relatedTo(related());
    }

    private static int intricacy(Case c) {
        if (c.cause.isTear()) {
            return 0;
        }
        return c.cause.isOpaque()
                ? c.finding.trace().steps().size()
                : c.cause.blamed().traits().size() + c.cause.earlier().size();
    }

    private boolean explains(Case other) {
        if (other.finding.isHang() || leader().finding.isHang()) {
            return other.finding.isHang() == leader().finding.isHang();
        }
        return other.isAsFound()
                ? members.stream().anyMatch(member -> member.cause.symptom().equals(other.cause.symptom()))
                : leader().cause.explains(other.cause);
    }

    private boolean isAsVagueAs(Case other) {
        return other.cause.isVague()
                && other.cause.claimed() == leader().cause.claimed()
                && members.stream().anyMatch(member -> member.cause.isVague());
    }

    /** Those that are left out would accept too much, and these may well cover their failures. */
    private List<String> entries() {
        Predicate<Cause> ofItsSort =
                cause -> leader().cause.isTear() ? cause.isTear() : !cause.isTear() && !cause.isLong();
        return members.stream()
                .filter(c -> !c.isAsFound() && (c.equals(leader()) || ofItsSort.test(c.cause)))
                .map(c -> c.cause.entry())
                .distinct()
                .sorted()
                .toList();
    }

    /** Those with another entry come first. But two bugs may well share one, so other operations count too. */
    private List<Counterexample> related() {
        return Stream.concat(
                        othersBy(c -> c.cause.entry()),
                        othersBy(c -> c.finding.trace().steps().stream()
                                .map(step -> step.op().getClass())
                                .toList()))
                .distinct()
                .limit(MOST_RELATED)
                .map(c -> c.finding.standingFor(c.finding.sightings().in(c.cause.group())))
                .toList();
    }

    private Stream<Case> othersBy(Function<Case, Object> key) {
        Map<Object, Case> firstOfKey = new LinkedHashMap<>();
        members.forEach(c -> firstOfKey.putIfAbsent(key.apply(c), c));
        return firstOfKey.values().stream().skip(1);
    }
}
