package org.flashoracle.check;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Adds up what numbered jobs yield, in a way that does not depend on the order in which they end. */
final class Harvest {
    private final Coverage coverage = new Coverage();
    private final Map<String, Finding> byRule = new HashMap<>();

    synchronized void add(long job, Coverage covered, Optional<Finding> found) {
        add(covered, found.map(finding -> finding.inTrial(job)).stream().toList());
    }

    /** Adds another harvest, of other jobs. */
    synchronized void add(Coverage covered, List<Finding> found) {
        coverage.add(covered);
        for (Finding finding : found) {
            byRule.merge(finding.violation().rule(), finding, (a, b) -> a.trial() < b.trial() ? a.and(b) : b.and(a));
        }
    }

    synchronized Coverage coverage() {
        Coverage copy = new Coverage();
        copy.add(coverage);
        return copy;
    }

    /** For each rule, the finding of the first job that broke it. */
    synchronized List<Finding> findings() {
        return byRule.values().stream()
                .sorted(Comparator.comparingLong(Finding::trial))
                .toList();
    }
}
