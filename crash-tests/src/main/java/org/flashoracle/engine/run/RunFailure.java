package org.flashoracle.engine.run;

import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Trace;

/** A broken rule, with the steps that lead to it and the chip that they leave. */
public final class RunFailure extends RuntimeException {
    final Violation violation;
    final StepHistory history;
    public final Chip chip;

    /** It takes reading the volume between all steps after this many, if there are so many. */
    public final int looksAfter;

    public RunFailure(Violation violation, StepHistory history, Chip chip) {
        this(violation, history, chip, Integer.MAX_VALUE);
    }

    /** This failure, as one of a {@link Rehearsal} that began after so many steps. */
    RunFailure seenFrom(int stepsBefore) {
        return new RunFailure(violation, history, chip, stepsBefore);
    }

    private RunFailure(Violation violation, StepHistory history, Chip chip, int looksAfter) {
        super(violation.rule() + ": " + violation.message(), null, false, false);
        this.violation = violation;
        this.history = history;
        this.chip = chip;
        this.looksAfter = looksAfter;
    }

    /** The finding of this failure in a run of {@code origin}. */
    public Counterexample in(Trace origin, TestSubject subject) {
        int setUp = Math.min(origin.setUp(), history.length);
        Trace trace = new Trace(origin.header(), origin.settings(), history.steps(), setUp);
        boolean claimed = !UnclaimedFault.hasStruck(chip, subject.capabilities());
        return Counterexample.of(violation, subject.label(trace), history.landings(), claimed);
    }
}
