package org.flashoracle.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.flashoracle.spec.Host.Activity;
import org.flashoracle.spec.Op;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;

/**
 * The set-ups that an exploration starts from. A chip is brought to the brink of collecting or levelling by trying: it
 * is written a unit at a time until the target does it, and the set-up stops one write short.
 */
final class Brinks {
    static final String FRESH = "fresh";
    static final String COLLECTING = "about to collect";
    static final String LEVELLING = "about to level";
    static final String FULL = "nearly full";

    /** How many times the chip is written over before a brink is given up as out of reach. */
    private static final int MOST_LAPS = 12;

    private static final int MOST_WRITES = 20_000;
    private static final int HOT_UNITS = 6;

    private final Bench bench;
    private final Subject subject;
    private final Map<String, List<Step>> found = new LinkedHashMap<>();

    private Brinks(Bench bench) {
        this.bench = bench;
        this.subject = bench.subject;
    }

    /**
     * The set-ups by name. One that the target or the chip does not allow is missing.
     *
     * @throws Failure if the target breaks a rule on the way
     */
    static Map<String, List<Step>> find(Bench bench) {
        Brinks brinks = new Brinks(bench);
        brinks.found.put(FRESH, brinks.planted().steps);
        if (brinks.subject.hasDevice() && SetUp.canAge(brinks.subject.geometry())) {
            brinks.approach();
            brinks.fill();
        }
        return brinks.found;
    }

    private Script planted() {
        Script script = new Script(subject.capabilities());
        for (Op op : Alphabet.tree(script.unit())) {
            if (script.oracle.covers(op)) {
                script.offer(op);
            }
        }
        script.offer(Alphabet.OPEN);
        return script;
    }

    /** There is room for one more unit, so that some operations just fit and others just do not. */
    private void fill() {
        Script script = planted();
        SetUp.fill(script, 1, new SplittableRandom(0));
        found.put(FULL, script.steps);
    }

    private void approach() {
        Script script = planted();
        script.offer(new Op.Create(SetUp.HOT_FILE));
        long hot = Math.max(1, Math.min(HOT_UNITS, script.oracle.freeUnits() / 2));
        int planted = script.steps.size();
        long writes = Math.min(MOST_WRITES, MOST_LAPS * subject.geometry().dataBytes() / script.unit());
        for (int i = 0; i < writes; i++) {
            // Most writes go to one unit, so that the others are left live among dead chunks.
            script.writeUnits(SetUp.HOT_FILE, i % 8 == 7 ? i / 8 % hot : 0, 1, 20 + i % 8 / 7);
        }
        Map<String, Integer> brink = firstWrites(script.steps, planted);
        for (String name : List.of(COLLECTING, LEVELLING)) {
            Integer step = brink.get(name);
            if (step != null) {
                found.put(name, new ArrayList<>(script.steps.subList(0, step)));
            }
        }
    }

    /** The first step in which each thing happens. A target that announces no collection shows it by erasing. */
    private Map<String, Integer> firstWrites(List<Step> steps, int from) {
        Map<String, Integer> first = new LinkedHashMap<>();
        Integer firstErase = null;
        Trace trace = subject.label(new Trace(Map.of(), Map.of(), steps, steps.size()));
        try (Run run = Run.start(bench, trace, Sweep.NONE)) {
            for (int i = 0; i < steps.size() && first.size() < 2; i++) {
                run.step(steps.get(i));
                Rig rig = run.machine().rig;
                if (i >= from && rig.didWriteFor(Activity.LEVELLING)) {
                    first.putIfAbsent(LEVELLING, i);
                }
                if (i >= from && rig.didWriteFor(Activity.COLLECTION)) {
                    first.putIfAbsent(COLLECTING, i);
                }
                if (i >= from && rig.erases() > 0 && firstErase == null) {
                    firstErase = i;
                }
            }
        }
        if (firstErase != null) {
            first.putIfAbsent(COLLECTING, firstErase);
        }
        return first;
    }
}
