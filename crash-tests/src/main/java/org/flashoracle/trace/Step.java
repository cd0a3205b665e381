package org.flashoracle.trace;

import java.util.List;
import org.flashoracle.spec.Op;

/**
 * An operation and the power cuts that fall on it.
 *
 * @param cuts the first falls in the operation, and each further one in the mount that recovers from the one before
 * @param line where it stands in its file, or 0
 */
public record Step(Op op, List<Cut> cuts, int line) {
    public Step {
        cuts = List.copyOf(cuts);
    }

    /** An operation with no cut. */
    public static Step of(Op op) {
        return new Step(op, List.of(), 0);
    }

    public Step withCuts(List<Cut> others) {
        return new Step(op, others, line);
    }
}
