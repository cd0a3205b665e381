package org.flashoracle.wear;

import java.util.List;
import org.flashoracle.spec.Op;

/** The operations of one run of a workload. */
interface Pattern {
    /** What is done before the counting starts. */
    List<Op> fill();

    /** The next step. */
    List<Op> step();

    /** Whether a refusal is part of the workload, and not the end of the run. */
    default boolean expectsRefusals() {
        return false;
    }
}
