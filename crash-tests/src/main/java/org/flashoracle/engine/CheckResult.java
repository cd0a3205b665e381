package org.flashoracle.engine;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.trace.KnownFindings;

/** What a check ran and judged, and its findings. */
public record CheckResult(CoverageCounts coverage, List<Counterexample> findings) {
    /** Whether nothing was found, something was checked, and no known finding kept the rest from being checked. */
    public boolean passed() {
        return findings.isEmpty() && coverage.operations > 0 && coverage.unjudged == 0;
    }

    /** This result with each finding whose every kind is known only counted. */
    public CheckResult excusing(KnownFindings known) {
        CoverageCounts counts = new CoverageCounts();
        counts.add(coverage);
        List<Counterexample> fresh = new ArrayList<>();
        for (Counterexample finding : findings) {

            if (!finding.isHang() && finding.kinds().stream().allMatch(known::covers)) {
                finding.kinds().forEach(kind -> counts.countKnown(kind, finding));

            } else {
                fresh.add(finding);
            }
        }
        return new CheckResult(counts, fresh);
    }
}
