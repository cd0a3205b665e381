package org.flashoracle.engine.conform;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.conform.ConformanceSuite.RuleResult;
import org.flashoracle.engine.conform.ConformanceSuite.Status;
import org.flashoracle.engine.conform.SuiteTrace.NotApplicable;
import org.flashoracle.engine.device.WatchedFlash;
import org.flashoracle.engine.run.TreeReader;
import org.flashoracle.engine.search.Search;
import org.flashoracle.engine.search.SingleTrace;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;

/** Runs one conformance trace, and says what it shows about each rule. */
final class SuiteRun {
    final CoverageCounts coverage = new CoverageCounts();
    final List<Counterexample> findings = new ArrayList<>();
    final Map<String, RuleResult> results = new HashMap<>();

    private final SuiteTrace entry;
    private final TestSubject subject;
    private final Applicability needs;

    SuiteRun(SuiteTrace entry, TestSubject subject) {
        this.entry = entry;
        this.subject = subject;
        this.needs = new Applicability(entry, subject);
    }

    SuiteRun run(KnownFindings known, long seed) {
        try {
            judge(needs.before(), () -> new Search(subject, 1, known, line -> {}, null).byRule(), seed);
        } catch (NotApplicable e) {
            conclude(entry.rules(), Status.NOT_APPLICABLE, String.valueOf(e.getMessage()));
        }
        return this;
    }

    /** For a trace that is not run, because an earlier one found that the target hangs. */
    SuiteRun giveUp() {
        conclude(entry.rules(), Status.BLOCKED, "the target hangs");
        return this;
    }

    private void judge(Trace trace, Supplier<Search> search, long seed) throws NotApplicable {
        List<Chip> left = new ArrayList<>();
        CheckResult plain = SingleTrace.replay(search.get(), trace, left::add);
        boolean hung = plain.findings().stream().anyMatch(Counterexample::isHang);
        // Each crash state costs a scan of the chip and a pass over all its files.
        boolean affordable = !entry.fills()
                && (Applicability.isSmall(subject.geometry())
                        || !entry.cutRules().isEmpty());
        boolean cuts = affordable && trace.setUp() < trace.steps().size();
        // A check also shrinks what the replay found.
        CheckResult full = !hung && (cuts || !plain.findings().isEmpty())
                ? SingleTrace.check(search.get(), 1, trace, seed, subject.hasDevice())
                : plain;
        coverage.add(full.coverage());
        findings.addAll(full.findings());

        List<String> brokenAsWritten = brokenRules(plain);
        List<String> broken = brokenRules(full);
        for (String rule : broken) {
            boolean isNew = findings.stream()
                    .anyMatch(finding -> finding.violation().rule().equals(rule));
            conclude(List.of(rule), isNew ? Status.FAILED : Status.KNOWN, "in " + entry.name());
        }
        if (!broken.isEmpty()) {
            String cause = entry.name() + " breaks " + broken.get(0);
            // A wrong rename shows as a wrong tree, so a trace that is about one rule fails it whatever is named.
            if (entry.rules().size() == 1 && !brokenAsWritten.isEmpty()) {
                conclude(entry.plainRules(), findings.isEmpty() ? Status.KNOWN : Status.FAILED, cause);
            }
            conclude(brokenAsWritten.isEmpty() ? entry.cutRules() : entry.rules(), Status.BLOCKED, cause);
        }
        if (brokenAsWritten.isEmpty()) {
            needs.after(trace, plain.coverage(), full.coverage());
            examine(left.get(0), trace);
            conclude(entry.rules(), Status.PASSED, "");
        }
    }

    /** Some rules are about things that a target may simply lack, and that no operation of a trace asks for. */
    private void examine(Chip chip, Trace trace) throws NotApplicable {
        WatchedFlash flash = new WatchedFlash(chip.snapshot(), OptionalInt.empty(), 0, new CoverageCounts());
        if (entry.needs().contains("read-only")) {
            mountReadOnly(flash, trace);
        } else if (entry.needs().contains("fsck") || entry.needs().contains("erase-counts")) {
            try {
                FileSystem fs = subject.target().mount(flash, flash);
                try {
                    needs.need("fsck", fs.hasFsck(), "the target has no fsck");
                    needs.need("erase-counts", fs.eraseCounts().isPresent(), "the target reports no erase counts");
                } finally {
                    fs.powerOff();
                }
            } catch (FsException e) {
                throw new NotApplicable("the volume that its trace left does not mount: " + e.errno());
            }
        }
    }

    private void mountReadOnly(WatchedFlash flash, Trace trace) throws NotApplicable {
        String trouble = null;
        try {
            FileSystem fs = subject.target().mountReadOnly(flash);
            TreeReader.walk(fs, subject.capabilities(), Set.of());
            fs.unmount();
        } catch (FsException e) {
            trouble = e.errno() == Errno.ENOTSUP
                    ? "the target has no read-only mount"
                    : "the read-only mount answered " + e.errno();
        } catch (RuntimeException e) {
            trouble = "the read-only mount threw " + e;
        }
        if (flash.writes() > 0) {
            Violation violation = new Violation(
                    "DEVICE-6",
                    "a read-only mount of the crash image wrote to it; only the conformance suite shows this again",
                    List.of("no program or erase"),
                    flash.writes() + " of them");
            findings.add(Counterexample.of(violation, subject.label(trace), List.of(), true));
            conclude(entry.rules(), Status.FAILED, "in " + entry.name());
        } else if (trouble != null) {
            throw new NotApplicable(trouble);
        }
    }

    private static List<String> brokenRules(CheckResult report) {
        List<String> rules = new ArrayList<>();
        report.findings().forEach(finding -> rules.add(finding.violation().rule()));
        rules.addAll(report.coverage().knownRules);
        return rules;
    }

    /** The first word on a rule stands. */
    private void conclude(List<String> rules, Status status, String reason) {
        rules.forEach(rule -> results.putIfAbsent(rule, new RuleResult(rule, status, reason)));
    }
}
