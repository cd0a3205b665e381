package org.flashoracle.engine.search;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;

/** Adds up what numbered jobs yield, in a way that does not depend on the order in which they end. */
public final class SearchTotals {
    private final CoverageCounts coverage = new CoverageCounts();
    private final Map<String, Counterexample> byGroup = new HashMap<>();

    public synchronized void add(long job, CoverageCounts covered, Optional<Counterexample> found) {
        add(
                covered,
                found.map(finding -> finding.standingFor(finding.sightings().inTrial(job))).stream()
                        .toList());
    }

    /** Adds the totals of other jobs. */
    public synchronized void add(CoverageCounts covered, List<Counterexample> found) {
        coverage.add(covered);
        for (Counterexample finding : found) {
            byGroup.merge(finding.sightings().group(), finding, (a, b) -> a.trial() < b.trial() ? a.and(b) : b.and(a));
        }
    }

    public synchronized CoverageCounts coverage() {
        CoverageCounts copy = new CoverageCounts();
        copy.add(coverage);
        return copy;
    }

    /** Returns the findings, and forgets them. */
    synchronized List<Counterexample> takeFindings() {
        List<Counterexample> taken = findings();
        byGroup.clear();
        return taken;
    }

    /** For each group, the finding of its first job. */
    public synchronized List<Counterexample> findings() {
        return byGroup.values().stream()
                .sorted(Comparator.comparingLong(Counterexample::trial)
                        .thenComparing(finding -> finding.sightings().group()))
                .toList();
    }
}
