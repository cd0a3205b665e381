package org.flashoracle.engine.shrink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;

/**
 * A finding whose failure is a test of its trace's text, so that no file system runs. In that text, {@code a} is
 * {@code mkdir /a}, and a bar ends the set-up. {@code a[3,2t,R]} is cut after write 3, then inside write 2, and then on return.
 */
final class Puzzle {
    private static final Pattern STEP = Pattern.compile("(\\w)(?:\\[(.*)])?");
    private static final int MOST_RUNS = 5000;

    final Attempts attempts;

    /** The candidates so far. One in which cuts were searched for ends with the step that the search began at, and its tear. */
    final List<String> tried = new ArrayList<>();

    Puzzle(String steps, Predicate<String> fails) {
        this(trace(steps), (candidate, plan) -> fails.test(text(candidate)));
    }

    Puzzle(Trace trace, BiPredicate<Trace, CutPlan> fails) {
        this(TestSubject.of(Map.of(), Map.of()), trace, fails);
    }

    Puzzle(TestSubject subject, Trace trace, BiPredicate<Trace, CutPlan> fails) {
        attempts = new Attempts(
                new WorkerContext(subject), finding("TREE-1", trace), 1, () -> false, (context, candidate, plan) -> {
                    tried.add(text(candidate)
                            + (plan.equals(CutPlan.NONE)
                                    ? ""
                                    : " ?" + plan.from() + " " + context.onlyTear
                                            + (plan.recutOneIn() > 0 ? " recut" : "")));
                    assertThat(tried).hasSizeLessThan(MOST_RUNS);
                    return fails.test(candidate, plan) ? Optional.of(finding("TREE-1", candidate)) : Optional.empty();
                });
    }

    /** One of which no candidate fails. */
    static Puzzle rigid(String steps) {
        return new Puzzle(steps, text -> false);
    }

    static Puzzle matching(String steps, String pattern) {
        return new Puzzle(steps, text -> text.matches(pattern));
    }

    String best() {
        return text(attempts.trace());
    }

    static Counterexample finding(String rule, Trace trace) {
        List<Counterexample.Landing> landings = trace.steps().stream()
                .flatMap(step -> step.cuts().stream())
                .map(cut -> new Counterexample.Landing("", isClean(cut) ? "" : "program " + cut.tear()))
                .toList();
        return Counterexample.of(new Violation(rule, "wrong", List.of("right"), "wrong"), trace, landings, true);
    }

    static Trace trace(String text) {
        List<String> words = List.of(text.split(" ", -1));
        List<Step> steps = words.stream()
                .filter(word -> !word.equals("|"))
                .map(Puzzle::step)
                .toList();
        return new Trace(Map.of(), Map.of(), steps, Math.max(0, words.indexOf("|")));
    }

    static String text(Trace trace) {
        List<String> words =
                new ArrayList<>(trace.steps().stream().map(Puzzle::word).toList());
        if (trace.setUp() > 0) {
            words.add(trace.setUp(), "|");
        }
        return String.join(" ", words);
    }

    private static Step step(String word) {
        Matcher parts = STEP.matcher(word);
        assertThat(parts.matches()).isTrue();
        Stream<String> cuts =
                parts.group(2) == null ? Stream.of() : Stream.of(parts.group(2).split(",", -1));
        return Step.of(new Op.Mkdir("/" + parts.group(1)))
                .withCuts(cuts.map(Puzzle::cut).toList());
    }

    private static Cut cut(String word) {
        return word.equals("R")
                ? Cut.ON_RETURN
                : new Cut(Integer.parseInt(word.replace("t", "")), word.endsWith("t") ? Tear.BITS : Tear.AFTER, 0);
    }

    private static String word(Step step) {
        String op =
                step.op() instanceof Op.Mkdir mkdir ? mkdir.path().substring(1) : "(" + TraceText.line(step.op()) + ")";
        return step.cuts().isEmpty()
                ? op
                : op + step.cuts().stream().map(Puzzle::word).collect(Collectors.joining(",", "[", "]"));
    }

    private static String word(Cut cut) {
        return cut.isOnReturn() ? "R" : cut.write() + (cut.tear() == Tear.BEFORE ? "b" : isClean(cut) ? "" : "t");
    }

    private static boolean isClean(Cut cut) {
        return cut.tear() == Tear.BEFORE || cut.tear() == Tear.AFTER;
    }
}
