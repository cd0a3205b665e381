package org.flashoracle.check;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.trace.KnownFindings;

/** The outcome of a check. */
public final class Report {
    private final Coverage coverage;
    private final List<Finding> findings;

    Report(Coverage coverage, List<Finding> findings) {
        this.coverage = coverage;
        this.findings = List.copyOf(findings);
    }

    /** What was run and judged, which is what a pass is worth. */
    public Coverage coverage() {
        return coverage;
    }

    /** One for each rule that was broken. */
    public List<Finding> findings() {
        return findings;
    }

    /** Whether nothing was found, something was checked, and no known finding kept the rest from being checked. */
    public boolean passed() {
        return findings.isEmpty() && coverage.operations() > 0 && coverage.unjudged() == 0;
    }

    /** This report with each finding whose every kind is known moved to {@link Coverage#known}. */
    public Report excusing(KnownFindings known) {
        Coverage counts = new Coverage();
        counts.add(coverage);
        List<Finding> fresh = new ArrayList<>();
        for (Finding finding : findings) {
            // A hang ends the whole search, so excusing it would hide all that was still to come.
            if (!Workers.isHang(finding) && finding.kinds().stream().allMatch(known::covers)) {
                finding.kinds().forEach(kind -> counts.known.merge(kind, 1L, Long::sum));
            } else {
                fresh.add(finding);
            }
        }
        return new Report(counts, fresh);
    }
}
