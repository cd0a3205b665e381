package org.flashoracle.trace;

import java.util.List;
import java.util.TreeMap;

/** Writes a whole trace. */
final class TraceWriter {
    /** Two equal lines are shorter than the block that would fold them. */
    private static final int SHORTEST_FOLD = 3;

    private static final String INDENT = "  ";

    private final StringBuilder text = new StringBuilder();

    private TraceWriter() {}

    static String write(Trace trace) {
        TraceWriter writer = new TraceWriter();
        writer.header(trace);
        List<Step> steps = trace.steps();
        if (trace.setUp() > 0) {
            writer.line("", "setup");
            writer.steps(INDENT, steps.subList(0, trace.setUp()));
            writer.line("", "end");
        }
        writer.steps("", steps.subList(trace.setUp(), steps.size()));
        return writer.text.toString();
    }

    private void header(Trace trace) {
        if (!Header.KEYS.containsAll(trace.header().keySet())) {
            throw new IllegalArgumentException("a header takes only " + Header.KEYS + ", not " + trace.header());
        }
        line("", "version " + Header.VERSION);
        for (String key : Header.KEYS) {
            String value = trace.header().get(key);
            if (value != null) {
                line("", key + " " + Words.quote(value));
            }
        }
        new TreeMap<>(trace.settings()).forEach((key, value) -> line("", "set " + Words.quote(key + "=" + value)));
        text.append('\n');
    }

    private void steps(String indent, List<Step> steps) {
        int at = 0;
        while (at < steps.size()) {
            Step step = steps.get(at);
            int run = 1;
            while (at + run < steps.size() && same(step, steps.get(at + run))) {
                run++;
            }
            if (run >= SHORTEST_FOLD) {
                line(indent, "repeat " + run);
                step(indent + INDENT, step);
                line(indent, "end");
                at += run;
            } else {
                step(indent, step);
                at++;
            }
        }
    }

    private static boolean same(Step one, Step other) {
        return one.op().equals(other.op()) && one.cuts().equals(other.cuts());
    }

    private void step(String indent, Step step) {
        List<Cut> cuts = step.cuts();
        String op = OpWriter.line(step.op());
        if (cuts.isEmpty()) {
            line(indent, op);
            return;
        }
        boolean onReturn = cuts.get(0).equals(Cut.ON_RETURN);
        line(indent, onReturn ? op : cut(cuts.get(0)));
        line(indent, onReturn ? "cut" : op);
        for (Cut cut : cuts.subList(1, cuts.size())) {
            line(indent, cut(cut));
            line(indent, "recover");
        }
    }

    private static String cut(Cut cut) {
        return "cut " + cut.write() + " " + cut.tear() + (cut.seed() == 0 ? "" : " " + cut.seed());
    }

    private void line(String indent, String words) {
        text.append(indent).append(words).append('\n');
    }
}
