package org.flashoracle.check;

import java.util.List;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.Trace;

/** A broken rule, and a trace that breaks it when run as written. */
public final class Finding {
    final Counterexample counterexample;

    Finding(Counterexample counterexample) {
        this.counterexample = counterexample;
    }

    /** The rule that broke, with what it allowed and what was found. */
    public Violation violation() {
        return counterexample.violation();
    }

    /** The trace, with its cuts and a full header. The rule breaks in its last step, or in what is judged after it. */
    public Trace trace() {
        return counterexample.trace();
    }

    /** Each of its cuts, in words. */
    public List<String> cuts() {
        return counterexample.cuts();
    }

    /** True if the target broke its own promise; false if it met a fault that it never claimed to survive. */
    public boolean claimed() {
        return counterexample.claimed();
    }

    /** How many failures it stands for. */
    public int sightings() {
        return counterexample.sightings().count();
    }

    /** The place in its search of the trace that it was shrunk from. It is the same in a shard as in the whole. */
    public long trial() {
        return counterexample.trial();
    }

    /**
     * What identifies it across seeds: the rule, the moment, and the verb of the last operation, as in {@code STRICT-2
     * cut-in rename}. It is an entry for a list of known findings.
     */
    public String kind() {
        return counterexample.kind();
    }

    /** Its own kind and those of all the sightings that it stands for, sorted. */
    public List<String> kinds() {
        return counterexample.kinds();
    }

    /** The kinds of the sightings alone, sorted. Shrinking may have given it another. */
    public List<String> kindsSeen() {
        return counterexample.sightings().kinds();
    }

    /**
     * What it needs: a torn write, as in {@code tear erase *}, or else its shape, as in {@code shape TREE-1 uncut
     * rename+same}. Where nothing was shrunk by cause, as in a replay or the conformance suite, it is just the rule.
     */
    public String cause() {
        return counterexample.sightings().group();
    }

    /** The causes of those of its sightings that were shrunk, sorted. Each is an entry for a list of known findings. */
    public List<String> causes() {
        return counterexample.sightings().causes();
    }

    /** A few more traces that are taken to show the same bug, though they have other operations. They are shrunk less. */
    public List<Finding> related() {
        return counterexample.related().stream().map(Finding::new).toList();
    }
}
