package org.flashoracle.check;

import java.util.List;
import org.flashoracle.spec.Op;

/** The outcome of {@link Checker#explore}, and the exact bounds within which it holds. */
public final class Exploration {
    private final Report report;
    private final List<Op> alphabet;
    private final List<String> starts;
    private final long sequences;
    private final int depthReached;
    private final boolean complete;

    Exploration(
            Report report, List<Op> alphabet, List<String> starts, long sequences, int depthReached, boolean complete) {
        this.report = report;
        this.alphabet = List.copyOf(alphabet);
        this.starts = List.copyOf(starts);
        this.sequences = sequences;
        this.depthReached = depthReached;
        this.complete = complete;
    }

    /** Its findings are the shortest that there are. */
    public Report report() {
        return report;
    }

    /** The operations that sequences are made of: those of the full alphabet that the target can be given. */
    public List<Op> alphabet() {
        return alphabet;
    }

    /** The states that each sequence was run from. A target that never levels, say, has fewer than four. */
    public List<String> starts() {
        return starts;
    }

    /** The sequences that were run, counting each start. */
    public long sequences() {
        return sequences;
    }

    /** The length of the longest. A finding at a lesser depth than was asked for, in any shard, ends all shards there. */
    public int depthReached() {
        return depthReached;
    }

    /** Whether every sequence up to the depth ran to its end, with every cut. It is false for a mere shard. */
    public boolean complete() {
        return complete;
    }
}
