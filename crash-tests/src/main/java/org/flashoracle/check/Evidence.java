package org.flashoracle.check;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.flashoracle.engine.record.Recorder;
import org.flashoracle.engine.record.RunRecord;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Violation;

/**
 * What one more run of a finding shows, to lead from it to a line of the target.
 *
 * <p>It is internal: public only for the command line, and free to change in any release.
 */
public final class Evidence {
    private final RunRecord run;
    private final Finding finding;

    private Evidence(RunRecord run, Finding finding) {
        this.run = run;
        this.finding = finding;
    }

    /** Runs the finding again. Nothing comes of a Java target that hangs, since it cannot be stopped. */
    public static Optional<Evidence> of(Subject subject, Finding finding) {
        if (finding.counterexample.isHang() && !subject.isAdapter()) {
            return Optional.empty();
        }
        return Recorder.record(subject.engine.asIn(finding.trace()), finding.trace())
                .map(run -> new Evidence(run, finding));
    }

    public Recording recording() {
        return RecordingCopy.of(run);
    }

    /** Whether the same rule broke. If not, the rest says nothing about the finding. */
    public boolean isOfSameRule() {
        return run.finding()
                .filter(again ->
                        again.violation().rule().equals(finding.violation().rule()))
                .isPresent();
    }

    /** The crash image if the last step was cut, otherwise the chip as it was when the rule broke. */
    public Flash image() {
        return run.chip();
    }

    /** The calls that made the last write that was cut, the innermost first. */
    public List<String> stackAtCut() {
        return run.atCut().lines();
    }

    /** The calls in which the target crashed, hung or misused the device. */
    public List<String> stackAtFailure() {
        return run.witness().atFailure().lines();
    }

    public boolean hasInput() {
        return run.witness().hasInput();
    }

    /** Writes what the adapter was sent in the life that broke the rule. */
    public void writeInput(OutputStream out) throws IOException {
        Violation violation = finding.violation();
        run.witness().writeInput(out, violation.rule() + ": " + violation.message());
    }
}
