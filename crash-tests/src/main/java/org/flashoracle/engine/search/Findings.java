package org.flashoracle.engine.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.engine.shrink.Cause;
import org.flashoracle.engine.shrink.Shrinker;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/** What becomes of the failures of one {@link Search}: they are shrunk, grouped, and shown to a listener on the way. */
public final class Findings {
    /**
     * A search that has ended spends this many calls on failures that its findings seem to stand for already. That is
     * enough for dozens that have a short cause, or a few that stay long.
     */
    private static final long CALLS_TO_DIAGNOSE = 250_000;

    /** The smallest forms of some findings, in their order, and the calls into the target that those took. */
    record Shrunk(List<Counterexample> findings, long calls) {}

    /** Is given all the findings so far whenever they change, on the thread that runs the search. */
    public Consumer<List<Counterexample>> listener = findings -> {};

    private final Search search;
    private final Triage triage;
    private volatile List<Counterexample> triaged = List.of();
    private List<Trace> shown = List.of();

    Findings(Search search) {
        this.search = search;
        this.triage = new Triage(search.subject, this);
    }

    /** Takes in the failures so far, and shrinks until it has made about so many calls. Returns how many it made. */
    public long shrinkFor(long calls, BooleanSupplier stopped) {
        takeFailures();
        long made = 0;
        for (OptionalLong more = OptionalLong.of(0); more.isPresent() && made < calls; made += more.orElse(0)) {
            more = shrinkSome(true, stopped, stopped);
        }
        return made;
    }

    public int count() {
        return triaged.size();
    }

    public boolean includeCrash() {
        return Stream.concat(triaged.stream(), search.totals.findings().stream())
                .anyMatch(Counterexample::isCrash);
    }

    /** The causes that have been worked out. */
    public List<Cause> causes() {
        return triage.causes();
    }

    /** One finding for each cause, the shortest first.  */
    CheckResult byCause(BooleanSupplier hurried, BooleanSupplier stopped) {
        takeFailures();
        OptionalLong more = OptionalLong.of(0);
        for (long made = 0; more.isPresent(); made += more.orElse(0)) {
            more = shrinkSome(made < CALLS_TO_DIAGNOSE && !hurried.getAsBoolean(), stopped, hurried);
        }
        return new CheckResult(search.totals.coverage(), triaged);
    }

    /** One finding for each rule, the shortest first. */
    CheckResult byRule() {
        List<Counterexample> found = search.totals.findings();
        Shrunk shrunk = shrinkEach(
                found,
                (context, i) -> new Shrinker(context, found.get(i), Shrinker.Effort.FULL, () -> false).keepingRule());
        return new CheckResult(
                search.totals.coverage(),
                IntStream.range(0, found.size())
                        .mapToObj(i ->
                                shrunk.findings.get(i).standingFor(found.get(i).sightings()))
                        .sorted(Comparator.comparingInt(
                                finding -> finding.trace().steps().size()))
                        .toList());
    }

    /** Shows the findings, and the first failure of each rule that none of them stands for yet. */
    void show() {
        List<Counterexample> all = new ArrayList<>(triaged);
        for (Counterexample failure : search.totals.findings()) {
            if (all.stream()
                    .flatMap(finding -> finding.kinds().stream())
                    .noneMatch(kind -> kind.startsWith(failure.violation().rule() + " "))) {
                all.add(failure);
            }
        }
        List<Trace> traces = all.stream().map(Counterexample::trace).toList();
        if (!traces.equals(shown)) {
            shown = traces;
            listener.accept(all);
        }
    }

    /** A thread that hangs cannot be taken back, so after a hang in process they stay as they are. */
    Shrunk shrinkEach(List<Counterexample> findings, BiFunction<WorkerContext, Integer, Shrinker> shrinkerOf) {
        AtomicReferenceArray<@Nullable Shrinker> shrinkers = new AtomicReferenceArray<>(findings.size());
        AtomicLong calls = new AtomicLong();
        if (search.hang() != Search.Hang.IN_PROCESS && !findings.isEmpty()) {
            search.workersFor(findings.size())
                    .run(
                            findings.size(),
                            (context, number) -> {
                                context.known = search.known;
                                long before = context.calls.get();
                                Shrinker shrinker = shrinkerOf.apply(context, (int) number);
                                shrinkers.set((int) number, shrinker);
                                shrinker.shrink();
                                calls.addAndGet(context.calls.get() - before);
                            },
                            (done, states) -> search.progress.accept("shrinking what was found"))
                    .ifPresent(hang -> search.note(Search.Hang.IN_PROCESS));
        }
        return new Shrunk(
                IntStream.range(0, findings.size())
                        .mapToObj(i -> Optional.ofNullable(shrinkers.get(i))
                                .map(Shrinker::best)
                                .orElse(findings.get(i)))
                        .toList(),
                calls.get());
    }

    private void takeFailures() {
        triage.add(search.totals.takeFindings());
        triaged = triage.findings();
        show();
    }

    private OptionalLong shrinkSome(boolean diagnosing, BooleanSupplier stopped, BooleanSupplier hurried) {
        OptionalLong calls = triage.shrinkSome(diagnosing, stopped, hurried);
        triaged = triage.findings();
        show();
        return calls;
    }
}
