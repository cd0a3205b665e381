package org.flashoracle.engine.search.fuzz;

import java.io.Serializable;
import java.util.List;
import org.flashoracle.adapter.ExecutedCode;
import org.flashoracle.trace.Cut;

/**
 * What one run met, and where it met each thing first. A feature is a combination that {@link Feedback} sees from
 * outside, or an edge of the target's code.
 *
 * @param relentless whether cuts in a row kept a recovery from ever ending
 */
record Encounters(List<Place> places, boolean relentless, ExecutedCode executed) implements Serializable {
    static final int BITS_OF_A_KIND = 20;
    static final int FIRST_EDGE = 1 << BITS_OF_A_KIND;
    static final int FEATURES = 2 * FIRST_EDGE;

    /**
     * An operation, or the recovery from some cuts in it.
     *
     * @param step its index in the trace
     * @param wrote whether the operation made any write that could be cut
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared or changed, and a run meets thousands.
    record Place(int step, List<Cut> cuts, boolean wrote, int[] features) implements Serializable {}

    static boolean isEdge(int feature) {
        return feature >= FIRST_EDGE;
    }
}
