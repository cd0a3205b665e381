package org.flashoracle.hunt;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Hunter;
import org.flashoracle.check.Hunter.Chase;
import org.flashoracle.check.Hunter.Tool;
import org.flashoracle.check.Subject;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Target;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;

/**
 * How one hunt for one bug ended.
 *
 * @param seconds of CPU time, without shrinking
 * @param rule the rule that was broken, or nothing if the bug was missed
 */
record Outcome(
        Bug bug,
        Tool tool,
        long seed,
        Verdict verdict,
        long crashStates,
        double seconds,
        String rule,
        @Nullable Trace trace,
        boolean shrunk) {
    static final String CSV_HEADER = "bug,tool,seed,verdict,crashStates,seconds,rule,afterSetUp,operations,shrunk";

    enum Verdict {
        FOUND,
        MISSED,
        /** The trace fails without the seeded bug too, so it shows a real one. */
        REAL
    }

    static Outcome of(Bug bug, Target seeded, Tool tool, long seed, Duration limit, boolean shrink) {
        Subject subject = subject(bug, seeded, tool);
        Chase chase = Hunter.chase(subject, tool, seed, limit);
        if (chase.finding().isEmpty()) {
            return new Outcome(bug, tool, seed, Verdict.MISSED, chase.crashStates(), chase.seconds(), "", null, false);
        }
        Finding finding = shrink
                ? Hunter.shrink(subject, chase.finding().get())
                : chase.finding().get();
        // Through its text, as a user would replay it.
        Trace trace = TraceText.parse(TraceText.write(finding.trace()));
        if (passes(Subject.of(seeded, trace.header(), trace.settings()), trace)) {
            throw new IllegalStateException(bug.name() + ": this finding does not replay\n" + TraceText.write(trace));
        }
        Verdict verdict = passes(Subject.of(trace.header(), trace.settings()), trace) ? Verdict.FOUND : Verdict.REAL;
        String rule = finding.violation().rule();
        return new Outcome(bug, tool, seed, verdict, chase.crashStates(), chase.seconds(), rule, trace, shrink);
    }

    /** As the command line makes it from {@code --target}, {@code --faults} and, unless the tool varies it, {@code --policy}. */
    static Subject subject(Bug bug, Target seeded, Tool tool) {
        Map<String, String> told = new HashMap<>(bug.header());
        told.keySet().removeIf(key -> tool == Tool.FUZZ && key.equals("policy"));
        return Subject.of(seeded, told, Map.of()).scaledForChecking();
    }

    boolean found() {
        return verdict == Verdict.FOUND;
    }

    int operations() {
        return trace == null ? 0 : trace.steps().size();
    }

    int afterSetUp() {
        return trace == null ? 0 : operations() - setUpOf(trace);
    }

    /**
     * The steps that only age or fill the chip: those at the head of the trace's {@code setup} block that create or
     * write a file. The last step of a trace is never among them.
     */
    static int setUpOf(Trace trace) {
        List<Step> steps = trace.steps();
        int count = 0;
        while (count < Math.min(trace.setUp(), steps.size() - 1) && onlyStores(steps.get(count))) {
            count++;
        }
        return count;
    }

    String csv() {
        return String.format(
                Locale.ROOT,
                "%s,%s,%d,%s,%d,%.3f,%s,%d,%d,%b",
                bug.name(),
                tool,
                seed,
                verdict.name().toLowerCase(Locale.ROOT),
                crashStates,
                seconds,
                rule,
                afterSetUp(),
                operations(),
                shrunk);
    }

    private static boolean onlyStores(Step step) {
        return step.cuts().isEmpty() && (step.op() instanceof Op.Create || step.op() instanceof Op.Write);
    }

    private static boolean passes(Subject subject, Trace trace) {
        return new Checker(subject).threads(1).replay(trace).findings().isEmpty();
    }
}
