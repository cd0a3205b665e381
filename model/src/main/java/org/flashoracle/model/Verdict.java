package org.flashoracle.model;

import org.flashoracle.spec.Violation;

/** The oracle's answer to something that a file system did or showed. */
public sealed interface Verdict {
    /** It was allowed, and {@code next} judges what follows. */
    record Accepted(Oracle next) implements Verdict {}

    /** It broke a rule. */
    record Rejected(Violation violation) implements Verdict {}
}
