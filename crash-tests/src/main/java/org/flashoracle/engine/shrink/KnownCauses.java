package org.flashoracle.engine.shrink;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.trace.KnownFindings;

/** Recognises a failure by the entries of a list of known findings that name a tear or a shape. */
public final class KnownCauses implements WorkerContext.CauseLookup {
    private final KnownFindings known;

    /** The last operations of the listed shapes, without their traits. */
    private final Set<String> blamedVerbs;

    public KnownCauses(KnownFindings known) {
        this.known = known;
        this.blamedVerbs = known.unusedBy(List.of()).stream()
                .filter(entry -> entry.startsWith("shape "))
                .map(entry -> entry.split("[ +]", -1)[3])
                .collect(Collectors.toSet());
    }

    @Override
    public Optional<String> knownCause(WorkerContext context, Counterexample failure, boolean cleanCutsJudged) {
        return byTear(context, failure, cleanCutsJudged).or(() -> byShape(context, failure));
    }

    /** It needs its listed tears if it passes with those cuts just before their writes, and with them just after. */
    private Optional<String> byTear(WorkerContext context, Counterexample failure, boolean cleanCutsJudged) {
        IntFunction<String> entry =
                cut -> "tear " + failure.landings().get(cut).tear() + (failure.claimed() ? "" : " unclaimed");
        int cuts = failure.landings().size();
        List<Integer> listed = IntStream.range(0, cuts)
                .filter(cut -> !failure.landings().get(cut).tear().isEmpty() && known.covers(entry.apply(cut)))
                .boxed()
                .toList();
        boolean needed = !listed.isEmpty()
                && ((cleanCutsJudged && cuts == 1 && failure.moment().equals("cut-in"))
                        || CutReduction.untorn(failure, listed::contains).stream()
                                .allMatch(clean -> TraceCheck.once(context.aside(), clean, CutPlan.NONE)
                                        .isEmpty()));
        return needed ? Optional.of(entry.apply(listed.get(listed.size() - 1))) : Optional.empty();
    }

    private Optional<String> byShape(WorkerContext context, Counterexample failure) {
        if (blamedVerbs.isEmpty()
                || (!blamedVerbs.contains("remount")
                        && failure.trace().steps().stream()
                                .noneMatch(step -> blamedVerbs.contains(CoverageCounts.verbOf(step.op()))))) {
            return Optional.empty();
        }

        // These are the stages that a new finding goes through, so any cause that was reported for it is met again.
        Counterexample shrunk = failure;
        for (Shrinker.Effort effort : Shrinker.Effort.values()) {
            shrunk = new Shrinker(context, shrunk, effort, context.stopped)
                    .until(finding ->
                            Cause.isShort(finding) && listed(context, finding).isPresent())
                    .shrink();
            Optional<String> entry = listed(context, shrunk);
            if (entry.isPresent()) {
                return entry;
            }
        }
        context.requireNotStopped();
        return Optional.empty();
    }

    private Optional<String> listed(WorkerContext context, Counterexample finding) {
        return Optional.of(Cause.of(context.base, finding).entry()).filter(known::covers);
    }
}
