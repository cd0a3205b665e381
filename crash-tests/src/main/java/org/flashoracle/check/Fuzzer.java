package org.flashoracle.check;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import org.flashoracle.engine.search.fuzz.GuidedSearch;

/**
 * A search guided by what is new to it, from {@link Checker#fuzzer}. It works in rounds, and the corpus changes only
 * between them, so the seed and the corpus decide every trace. The clock decides only how many are run.
 */
public final class Fuzzer {
    private final GuidedSearch search;

    Fuzzer(GuidedSearch search) {
        this.search = search;
    }

    /** Resumes from the traces in this folder, and adds to them. */
    public Fuzzer corpus(Path directory) {
        search.corpus(directory);
        return this;
    }

    /** Leaves out damaged images, for a target that does not promise to survive them. */
    public Fuzzer withoutDamage() {
        search.withoutDamage();
        return this;
    }

    /** Ends after this many traces, if the time has not ended it before. */
    public Fuzzer atMost(long traces) {
        search.atMost(traces);
        return this;
    }

    /** From any thread: has {@link #run} return what it has so far, without shrinking any further. */
    public void stop() {
        search.stop();
    }

    /** Searches and shrinks for this long, and for a few seconds more if there is shrinking left. A fuzzer runs once. */
    public Report run(long seed, Duration time) {
        return new Report(search.run(seed, time));
    }

    /** The traces that met something new, those that were resumed included. */
    public int corpusSize() {
        return search.corpusSize();
    }

    /** The distinct combinations of operation, outcome, state of the chip and cut that were met. */
    public int combinations() {
        return search.combinations();
    }

    /** The distinct edges of the target's code that were met; 0 if it reports none. */
    public int edges() {
        return search.edges();
    }

    /** Whether each function of a target that reports edges has run, by its name. It takes binutils, and is empty without. */
    public SortedMap<String, Boolean> functions() {
        return search.executed().functions();
    }

    /** The names of the settings that were varied, and {@code chip} if that was. */
    public List<String> varied() {
        return search.varied();
    }

    /** The distinct configurations that traces passed in. */
    public int configurations() {
        return search.configurations();
    }

    /** The traces with hundreds of cuts in a row. */
    public long storms() {
        return search.storms();
    }

    /** The traces whose counters started near their wrap. */
    public long nearWrap() {
        return search.nearWrap();
    }
}
