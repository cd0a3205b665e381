package org.flashoracle.check;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Adds up what numbered jobs yield, in a way that does not depend on the order in which they end. */
final class Harvest {
    private record First(long job, Finding finding) {}

    private final Coverage coverage = new Coverage();
    private final Map<String, First> byRule = new HashMap<>();

    synchronized void add(long job, Coverage covered, Optional<Finding> found) {
        coverage.add(covered);
        found.ifPresent(finding -> byRule.merge(finding.violation().rule(), new First(job, finding), (a, b) -> {
            First first = a.job < b.job ? a : b;
            return new First(first.job, first.finding.and(a.job < b.job ? b.finding : a.finding));
        }));
    }

    synchronized Coverage coverage() {
        Coverage copy = new Coverage();
        copy.add(coverage);
        return copy;
    }

    /** For each rule, the finding of the first job that broke it. */
    synchronized List<Finding> findings() {
        return byRule.values().stream()
                .sorted(Comparator.comparingLong(First::job))
                .map(First::finding)
                .toList();
    }
}
