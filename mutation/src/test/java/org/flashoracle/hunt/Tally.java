package org.flashoracle.hunt;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.flashoracle.check.Hunter.Tool;

/** Sums up hunts as Markdown. A miss counts with all the time that it was given. */
final class Tally {
    private static final int HARDEST = 10;

    private final List<Outcome> outcomes;
    private final List<Bug> bugs;
    private final List<Tool> tools;
    private final double commonLimit;
    private final StringBuilder text = new StringBuilder();

    /** Where check and fuzz are compared, each counts only as far as {@code commonLimit} seconds. */
    Tally(List<Outcome> outcomes, double commonLimit) {
        this.commonLimit = commonLimit;
        this.outcomes = outcomes;
        this.bugs = outcomes.stream().map(Outcome::bug).distinct().toList();
        this.tools = outcomes.stream().map(Outcome::tool).distinct().sorted().toList();
    }

    /** The bugs that no one tool found in nine of ten of its hunts. */
    List<Bug> missed() {
        return bugs.stream()
                .filter(bug -> tools.stream().noneMatch(tool -> isReliable(of(bug, tool))))
                .toList();
    }

    /** By the time that check and fuzz took together, which favours neither. */
    List<Bug> hardest() {
        return bugs.stream()
                .sorted(Comparator.comparingDouble(bug -> -seconds(bug, Tool.CHECK) - seconds(bug, Tool.FUZZ)))
                .limit(HARDEST)
                .toList();
    }

    String markdown() {
        line("| Bug | Tool | Found | Crash states | Seconds | Slowest | Rule | After set-up | Whole |");
        line("|---|---|--:|--:|--:|--:|---|--:|--:|");
        bugs.forEach(bug -> tools.forEach(tool -> row(tool == tools.get(0) ? bug.name() : "", tool, of(bug, tool))));
        line("");
        tools.forEach(this::summary);
        if (tools.containsAll(List.of(Tool.CHECK, Tool.FUZZ))) {
            comparison();
        }
        line("");
        line(
                "Missed: %s",
                missed().isEmpty() ? "none" : missed().stream().map(Bug::name).toList());
        return text.toString();
    }

    private void row(String name, Tool tool, List<Outcome> hunts) {
        List<Outcome> found = found(hunts);
        line(
                "| %s | %s | %d/%d | %,.0f | %.2f | %.2f | %s |",
                name,
                tool,
                found.size(),
                hunts.size(),
                median(hunts, Outcome::crashStates),
                median(hunts, Outcome::seconds),
                hunts.stream().mapToDouble(Outcome::seconds).max().orElseThrow(),
                found.isEmpty()
                        ? "| |"
                        : String.join(
                                " | ",
                                commonestRule(found),
                                length(found, Outcome::afterSetUp),
                                length(found, Outcome::operations)));
    }

    private void summary(Tool tool) {
        List<Outcome> hunts = new ArrayList<>();
        bugs.forEach(bug -> hunts.addAll(of(bug, tool)));
        List<Outcome> found = found(hunts);
        line(
                "- %s found %d of %d bugs in at least nine hunts of ten, and won %d of %d hunts.%s",
                tool,
                bugs.stream().filter(bug -> isReliable(of(bug, tool))).count(),
                bugs.size(),
                found.size(),
                hunts.size(),
                found.isEmpty()
                        ? ""
                        : " Median length: " + length(found, Outcome::afterSetUp) + " after the set-up, "
                                + length(found, Outcome::operations) + " in all.");
    }

    private void comparison() {
        line("");
        line("| Hardest | check found | Mean seconds | fuzz found | Mean seconds |");
        line("|---|--:|--:|--:|--:|");
        for (Bug bug : hardest()) {
            line("| %s | %s | %s |", bug.name(), score(of(bug, Tool.CHECK)), score(of(bug, Tool.FUZZ)));
        }
        line("| All | %s | %s |", score(ofHardest(Tool.CHECK)), score(ofHardest(Tool.FUZZ)));
    }

    private List<Outcome> ofHardest(Tool tool) {
        return hardest().stream().flatMap(bug -> of(bug, tool).stream()).toList();
    }

    private double seconds(Bug bug, Tool tool) {
        return meanSeconds(of(bug, tool));
    }

    private List<Outcome> of(Bug bug, Tool tool) {
        return outcomes.stream()
                .filter(outcome -> outcome.bug().equals(bug) && outcome.tool() == tool)
                .toList();
    }

    private void line(String format, Object... values) {
        text.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private String score(List<Outcome> hunts) {
        long inTime = found(hunts).stream()
                .filter(hunt -> hunt.seconds() <= commonLimit)
                .count();
        return String.format(Locale.ROOT, "%d/%d | %.2f", inTime, hunts.size(), meanSeconds(hunts));
    }

    private double meanSeconds(List<Outcome> hunts) {
        return hunts.stream()
                .mapToDouble(hunt -> Math.min(commonLimit, hunt.seconds()))
                .average()
                .orElse(0);
    }

    private static boolean isReliable(List<Outcome> hunts) {
        return 10 * found(hunts).size() >= 9 * hunts.size();
    }

    private static List<Outcome> found(List<Outcome> hunts) {
        return hunts.stream().filter(Outcome::found).toList();
    }

    private static String commonestRule(List<Outcome> found) {
        return found.stream().collect(groupingBy(Outcome::rule, TreeMap::new, counting())).entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    private static String length(List<Outcome> found, ToDoubleFunction<Outcome> measure) {
        List<Outcome> shrunk = found.stream().filter(Outcome::shrunk).toList();
        return shrunk.isEmpty()
                ? "-"
                : String.format(Locale.ROOT, "%.1f", median(shrunk, measure)).replace(".0", "");
    }

    private static double median(List<Outcome> hunts, ToDoubleFunction<Outcome> measure) {
        double[] sorted = hunts.stream().mapToDouble(measure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
