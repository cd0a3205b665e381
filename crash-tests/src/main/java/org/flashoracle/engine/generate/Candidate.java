package org.flashoracle.engine.generate;

import org.flashoracle.trace.Trace;

/** A trace for the fuzzer to run, and the first of its steps that is cut in every write. */
public record Candidate(Kind kind, Trace trace, int firstNew) {
    public enum Kind {
        STORED,
        NEW,
        CHANGED,
        MARATHON,
        /** Blocks fail, and the writes that follow each failure are cut. */
        FAILING,
        SQUALL,
        STORM,
        DAMAGED
    }
}
