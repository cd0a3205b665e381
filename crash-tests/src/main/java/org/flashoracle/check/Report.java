package org.flashoracle.check;

import java.util.List;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.trace.KnownFindings;

/** The outcome of a check. */
public final class Report {
    private final CheckResult result;
    private final List<Finding> findings;

    Report(CheckResult result) {
        this.result = result;
        this.findings = result.findings().stream().map(Finding::new).toList();
    }

    /** What was run and judged, which is what a pass is worth. */
    public Coverage coverage() {
        return new Coverage(result.coverage());
    }

    /** One for each {@linkplain Finding#cause cause}. */
    public List<Finding> findings() {
        return findings;
    }

    /** Whether nothing was found, something was checked, and no known finding kept the rest from being checked. */
    public boolean passed() {
        return result.passed();
    }

    /** This report with each finding whose every kind is known moved to {@link Coverage#known}. */
    public Report excusing(KnownFindings known) {
        return new Report(result.excusing(known));
    }
}
