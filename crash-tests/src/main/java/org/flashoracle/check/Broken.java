package org.flashoracle.check;

import java.util.List;
import org.flashoracle.spec.Violation;

/** A rule was broken. Whoever knows the steps that led here turns it into a {@link Failure}. */
final class Broken extends RuntimeException {
    final Violation violation;

    Broken(Violation violation) {
        super(violation.message(), null, false, false);
        this.violation = violation;
    }

    Broken(String rule, String message, String allowed, String found) {
        this(new Violation(rule, message, List.of(allowed), found));
    }

    /** The same, with words in front that say when. */
    Broken during(String when) {
        return new Broken(new Violation(
                violation.rule(), when + ", " + violation.message(), violation.allowed(), violation.found()));
    }
}
