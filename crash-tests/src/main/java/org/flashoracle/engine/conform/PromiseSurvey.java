package org.flashoracle.engine.conform;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flashoracle.engine.CheckResult;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.CutPlan;
import org.flashoracle.engine.run.TraceCheck;
import org.flashoracle.engine.search.Search;
import org.flashoracle.spec.Contract;
import org.flashoracle.trace.ContractName;
import org.flashoracle.trace.Trace;

/** Finds out which contracts a target keeps, from the strongest to the weakest. */
public final class PromiseSurvey {
    private static final Map<Contract, List<Contract>> FOLLOWS_FROM = Map.of(
            Contract.SYNCED, List.of(Contract.STRICT, Contract.COMMITTED),
            Contract.ORDERED, List.of(Contract.STRICT),
            Contract.JOURNALED, List.of(Contract.SYNCED, Contract.ORDERED),
            Contract.ISOLATED, List.of(Contract.JOURNALED));

    /** Under these no file is ever a mix of its versions. */
    private static final List<Contract> APPEND_SAFELY = List.of(Contract.STRICT, Contract.COMMITTED, Contract.ORDERED);

    /** A contract that is broken mostly shows it early, so the random traces run in this many stages. */
    private static final int STAGES = 4;

    /**
     * The verdict on one promise.
     *
     * @param result what was run, with the shortest finding first
     * @param impliedBy the stronger promise whose result this is, if it needed no search of its own
     */
    public record Answer(String promise, CheckResult result, Optional<String> impliedBy) {
        /** With no crash state, nothing is known of any contract. */
        public boolean kept() {
            return result.passed() && result.coverage().crashStates() > 0;
        }
    }

    /**
     * All that was found out.
     *
     * @param answers each contract, and last {@code safe-append}
     * @param declared the result for all that the target declares
     */
    public record Survey(List<Answer> answers, CheckResult declared) {}

    private final TestSubject subject;
    private final Function<TestSubject, Search> searches;
    private final Search.Batch random;
    private final long runs;
    private final long seed;
    private final Map<ContractName, CheckResult> searched = new HashMap<>();
    private final Map<Contract, Answer> answers = new LinkedHashMap<>();

    /** Under each contract it tries the first {@code runs} of the {@code random} traces. */
    public PromiseSurvey(
            TestSubject subject, Function<TestSubject, Search> searches, Search.Batch random, long runs, long seed) {
        this.subject = subject;
        this.searches = searches;
        this.random = random;
        this.runs = runs;
        this.seed = seed;
    }

    public Survey run() {
        ContractName declared = ContractName.of(subject.capabilities());
        for (Contract contract : ContractName.STRONGEST_FIRST) {
            List<Contract> stronger =
                    contract == declared.contract() ? List.of() : FOLLOWS_FROM.getOrDefault(contract, List.of());
            answers.put(contract, answer(contract.toString(), stronger, new ContractName(contract, false)));
        }
        List<Answer> all = new ArrayList<>(answers.values());
        all.add(safeAppend());
        return new Survey(all, search(declared));
    }

    /** It narrows {@code synced} or {@code journaled}, so of a target that keeps neither, nothing can be said. */
    private Answer safeAppend() {
        Optional<Contract> base = firstKept(List.of(Contract.SYNCED, Contract.JOURNALED));
        return base.isEmpty()
                ? new Answer(ContractName.SAFE_APPEND, nothingChecked(), Optional.empty())
                : answer(ContractName.SAFE_APPEND, APPEND_SAFELY, new ContractName(base.get(), true));
    }

    private Answer answer(String promise, List<Contract> stronger, ContractName contract) {
        return firstKept(stronger)
                .map(answers::get)
                .map(kept -> new Answer(promise, kept.result, kept.impliedBy.or(() -> Optional.of(kept.promise))))
                .orElseGet(() -> new Answer(promise, search(contract), Optional.empty()));
    }

    private Optional<Contract> firstKept(List<Contract> contracts) {
        return contracts.stream()
                .filter(contract ->
                        answers.containsKey(contract) && answers.get(contract).kept())
                .findFirst();
    }

    /** The suite's short traces about cuts come first, and the search ends with the stage that finds something. */
    private CheckResult search(ContractName contract) {
        if (!subject.hasDevice()) {
            return nothingChecked();
        }
        return searched.computeIfAbsent(contract, name -> {
            Search search = searches.apply(subject.under(name)).byRule();
            List<Trace> suite = cutTraces(search.subject);
            search.run(
                    suite.size(),
                    (context, number) -> TraceCheck.cutEverywhere(
                            context, search.subject.label(suite.get((int) number)), CutPlan.EVERY_TEAR, seed, true),
                    caption(name));
            for (int stage = 0; stage < STAGES && search.totals.findings().isEmpty(); stage++) {
                long first = runs * stage / STAGES;
                search.run(
                        runs * (stage + 1) / STAGES - first,
                        (context, number) -> random.run(context, first + number),
                        caption(name));
            }
            return search.shrunk();
        });
    }

    private static CheckResult nothingChecked() {
        return new CheckResult(new CoverageCounts(), List.of());
    }

    private static List<Trace> cutTraces(TestSubject subject) {
        List<Trace> traces = new ArrayList<>();
        for (SuiteTrace entry : SuiteTrace.all()) {
            try {
                if (!entry.cutRules().isEmpty() && !entry.fills()) {
                    traces.add(new Applicability(entry, subject).before());
                }
            } catch (SuiteTrace.NotApplicable e) {
                // It is for another contract, or needs what the target lacks.
            }
        }
        return traces;
    }

    private static Search.Caption caption(ContractName contract) {
        return (done, states) -> String.format(Locale.ROOT, "%s: %,d crash states", contract, states);
    }
}
