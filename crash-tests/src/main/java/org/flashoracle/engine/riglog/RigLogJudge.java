package org.flashoracle.engine.riglog;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.search.SearchTotals;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Log;

/** Holds a run that was recorded elsewhere to the model that every check uses. */
public final class RigLogJudge {
    private RigLogJudge() {}

    /**
     * Judges a log. After a finding nobody knows what the volume holds, so judging goes on at the next format. The
     * last step of a finding's trace has the line of the log at which the rule broke.
     *
     * @throws BadInputException with the line, if the log does not say enough to be judged
     */
    public static CheckResult judge(Log log, KnownFindings known) {
        SearchTotals totals = new SearchTotals();
        CoverageCounts coverage = new CoverageCounts();
        LogRound round = new LogRound(log, coverage);
        boolean lost = false;
        List<Counterexample> findings = new ArrayList<>();
        for (Log.Event event : log.events()) {
            if (lost && isFormat(event)) {
                round = new LogRound(log, coverage);
                lost = false;
            }
            if (lost) {
                coverage.unjudged += event instanceof Log.Returned || event instanceof Log.Interrupted ? 1 : 0;
                continue;
            }
            Optional<Counterexample> found = round.judge(event);
            found.ifPresent(findings::add);
            lost = found.isPresent();
        }
        coverage.traces = log.events().isEmpty() ? 0 : 1;
        for (int i = 0; i < findings.size(); i++) {
            Counterexample finding = findings.get(i);
            if (known.covers(finding.kind())) {
                coverage.countKnown(finding.kind(), finding);
            } else {
                totals.add(i, new CoverageCounts(), Optional.of(finding));
            }
        }
        return new CheckResult(coverage, totals.findings());
    }

    private static boolean isFormat(Log.Event event) {
        return (event instanceof Log.Returned returned && returned.op() instanceof Op.Format)
                || (event instanceof Log.Interrupted interrupted && interrupted.op() instanceof Op.Format);
    }
}
