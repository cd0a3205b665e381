package org.flashoracle.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;

/** Runs of some tens of milliseconds, on the calling thread and without shrinking. A broken rule is thrown. */
final class Trials {
    private Trials() {}

    /** A trace whose lines are parted by semicolons. */
    static Trace trace(String lines) {
        return TraceText.parse(lines.replace(';', '\n'));
    }

    static List<String> conformanceTraces() {
        return Suite.BY_NAME.keySet().stream().sorted().toList();
    }

    /** Runs a conformance trace on the tiny chip, and cuts it if it is about cuts. */
    static Coverage conformance(String target, String name) {
        SuiteTrace entry = Suite.BY_NAME.get(name);
        Subject subject = subject("target " + target + (entry.needs().contains("media") ? "; faults media" : ""));
        Trace trace;
        try {
            trace = entry.fittedTo(subject);
        } catch (SuiteTrace.NotApplicable beyondReach) {
            trace = TraceText.parse(entry.text());
        }
        boolean cut = !entry.cutRules().isEmpty() && !entry.fills();
        return run(subject, trace, cut ? new Sweep(trace.setUp(), 1, 0, Sweep.Recut.ALIKE, 0, 1) : Sweep.NONE);
    }

    /** Runs a short generated trace with one tear in each write. Some recoveries are cut, and some runs go on. */
    static Coverage generated(String header, Start start, int operations, long seed) {
        Subject subject = subject(header);
        Trace trace = Generator.generate(subject, start, operations, seed);
        return run(subject, trace, new Sweep(trace.setUp(), 1, 40, Sweep.Recut.ALIKE, 20, seed));
    }

    /** Runs a long generated trace on an aged chip as one life, in which every third operation is cut. */
    static Coverage life(String header, int operations, long seed) {
        Subject subject = subject(header);
        Trace trace = Generator.generate(subject, Start.AGED, operations, seed);
        SplittableRandom random = new SplittableRandom(seed);
        List<Step> steps = new ArrayList<>(trace.steps());
        for (int i = trace.setUp(); i < steps.size(); i += 3) {
            steps.set(i, steps.get(i).withCuts(Cutter.randomCuts(subject, random)));
        }
        return run(subject, new Trace(trace.header(), trace.settings(), steps, trace.setUp()), Sweep.NONE);
    }

    static Coverage run(Subject subject, Trace trace, Sweep sweep) {
        Bench bench = new Bench(subject);
        Run.complete(bench, subject.label(trace), sweep);
        return bench.coverage;
    }

    private static Subject subject(String header) {
        Trace lines = trace(header);
        return Subject.of(lines.header(), lines.settings()).scaledForChecking();
    }

    private static final class Suite {
        static final Map<String, SuiteTrace> BY_NAME =
                SuiteTrace.all().stream().collect(Collectors.toMap(SuiteTrace::name, entry -> entry));
    }
}
