package org.flashoracle.check;

import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Violation;

/** A broken rule, with the steps that lead to it and the chip that they leave. */
final class Failure extends RuntimeException {
    final Violation violation;
    final History history;
    final Chip chip;

    Failure(Violation violation, History history, Chip chip) {
        super(violation.rule() + ": " + violation.message(), null, false, false);
        this.violation = violation;
        this.history = history;
        this.chip = chip;
    }
}
