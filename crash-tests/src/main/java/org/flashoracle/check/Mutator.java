package org.flashoracle.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/** Makes the fuzzer's next trace: a new one, a change to one of the corpus, a storm of cuts, or a damaged image. */
final class Mutator {
    private static final int NEW_OPERATIONS = 30;
    /** The most steps after the set-up, so that neither time nor memory grows as traces are built on traces. */
    private static final int MOST_STEPS = 150;

    private static final int FEWEST_STORM_CUTS = 200;
    private static final int MOST_STORM_CUTS = 400;

    enum Kind {
        STORED,
        NEW,
        CHANGED,
        STORM,
        DAMAGED
    }

    /** A trace to run, and the first of its steps that is worth cutting. */
    record Candidate(Kind kind, Trace trace, int firstNew) {}

    private final Subject subject;
    private final List<Start> starts;
    private final Corpus corpus;
    private final boolean damages;
    private final SplittableRandom random;

    Mutator(Subject subject, List<Start> starts, Corpus corpus, boolean damages, SplittableRandom random) {
        this.subject = subject;
        this.starts = starts;
        this.corpus = corpus;
        this.damages = damages;
        this.random = random;
    }

    Candidate next() {
        int luck = random.nextInt(40);
        if (corpus.isEmpty() || luck < 6) {
            return fresh();
        }
        Trace parent = corpus.pick(random);
        if (subject.hasDevice() && luck == 6) {
            return storm(parent);
        }
        return subject.hasDevice() && damages && luck < 14 ? damaged(parent) : changed(parent);
    }

    private Candidate fresh() {
        Trace trace = Generator.generate(
                subject, starts.get(random.nextInt(starts.size())), NEW_OPERATIONS, random.nextLong());
        Map<String, String> settings = random.nextInt(3) == 0 ? subject.target().settingsNearWrap() : Map.of();
        return new Candidate(
                Kind.NEW, new Trace(trace.header(), settings, trace.steps(), trace.setUp()), trace.setUp());
    }

    /** Keeps a head of the parent, changes what comes next, and keeps a little of what followed. */
    private Candidate changed(Trace parent) {
        List<Step> steps = parent.steps();
        int end = Math.min(steps.size(), parent.setUp() + MOST_STEPS);
        int at = random.nextBoolean() ? end : random.nextInt(parent.setUp(), end + 1);
        Script script = scriptOf(parent, at);
        OpMaker maker = new OpMaker(script, subject.geometry(), random);
        int resume = at;
        switch (random.nextInt(6)) {
            case 0 -> resume += 1 + random.nextInt(3);
            case 1 -> offer(script, span(parent), 2 + random.nextInt(6));
            case 2 -> offer(script, span(corpus.pick(random)), 1);
            case 3 -> churn(script);
            default -> {}
        }
        maker.add(1 + random.nextInt(8));
        if (subject.hasDevice() && random.nextInt(3) == 0) {
            int cut = random.nextInt(at, script.steps.size());
            script.steps.set(cut, script.steps.get(cut).withCuts(Cutter.randomCuts(subject, random)));
        }
        offer(script, steps.subList(Math.min(resume, end), Math.min(resume + 10, end)), 1);
        return new Candidate(Kind.CHANGED, like(parent, script.steps), at);
    }

    /** Hundreds of cuts in a row: in one recovery after another, or in one operation after another. */
    private Candidate storm(Trace parent) {
        Script script = scriptOf(parent, Math.min(parent.steps().size(), parent.setUp() + random.nextInt(MOST_STEPS)));
        OpMaker maker = new OpMaker(script, subject.geometry(), random);
        Cut favourite = Cutter.randomCut(subject, random);
        boolean stubborn = random.nextBoolean();
        int perStep = List.of(1, 1, 5, MOST_STORM_CUTS).get(random.nextInt(4));
        for (int left = random.nextInt(FEWEST_STORM_CUTS, MOST_STORM_CUTS + 1); left > 0; ) {
            maker.add(1);
            List<Cut> cuts = new ArrayList<>();
            for (; cuts.size() < perStep && left > 0; left--) {
                cuts.add(stubborn ? favourite : Cutter.randomCut(subject, random));
            }
            int last = script.steps.size() - 1;
            script.steps.set(last, script.steps.get(last).withCuts(cuts));
        }
        maker.add(4);
        return new Candidate(Kind.STORM, like(parent, script.steps), script.steps.size() - 4);
    }

    private Candidate damaged(Trace parent) {
        Map<String, String> header = new HashMap<>(parent.header());
        header.put(ImageDamage.HEADER, String.valueOf(random.nextInt(1_000_000_000)));
        Trace trace = new Trace(header, parent.settings(), parent.steps(), parent.setUp());
        return new Candidate(Kind.DAMAGED, trace, Integer.MAX_VALUE);
    }

    /** Overwrites one file again and again, so that the collector comes round to whatever was done before. */
    private void churn(Script script) {
        script.offer(new Op.Create(SetUp.HOT_FILE));
        long units = Math.max(1, Math.min(8, script.oracle.freeUnits() / 2));
        for (int i = 2 + random.nextInt(12); i > 0; i--) {
            script.offer(script.unitsOf(SetUp.HOT_FILE, 0, units, i));
        }
    }

    private List<Step> span(Trace trace) {
        int from = random.nextInt(trace.setUp(), trace.steps().size() + 1);
        return trace.steps().subList(from, Math.min(trace.steps().size(), from + 1 + random.nextInt(5)));
    }

    private Script scriptOf(Trace parent, int length) {
        Script script = new Script(subject.capabilities());
        parent.steps().subList(0, length).forEach(script::add);
        return script;
    }

    private static void offer(Script script, List<Step> steps, int times) {
        for (int i = 0; i < times; i++) {
            steps.forEach(step -> script.offer(step.op()));
        }
    }

    private static Trace like(Trace parent, List<Step> steps) {
        return new Trace(parent.header(), parent.settings(), steps, parent.setUp());
    }
}
