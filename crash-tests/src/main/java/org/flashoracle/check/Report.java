package org.flashoracle.check;

import java.util.List;

/** The outcome of a check. */
public final class Report {
    private final Coverage coverage;
    private final List<Finding> findings;

    Report(Coverage coverage, List<Finding> findings) {
        this.coverage = coverage;
        this.findings = List.copyOf(findings);
    }

    public Coverage coverage() {
        return coverage;
    }

    /** One for each rule that was broken. */
    public List<Finding> findings() {
        return findings;
    }

    /** Whether nothing was found, and something was checked. */
    public boolean passed() {
        return findings.isEmpty() && coverage.operations() > 0;
    }
}
