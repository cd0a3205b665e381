package org.flashoracle.engine.search;

import java.io.Serializable;
import org.flashoracle.engine.run.WorkerContext;
import org.jspecify.annotations.Nullable;

/** A listener that sums up what a run met, for a guided search. A work unit sends that back with its result. */
public interface Novelty extends WorkerContext.Listener {
    /** Null until a run has ended without a failure of the trace as it is written. */
    @Nullable
    Serializable met();
}
