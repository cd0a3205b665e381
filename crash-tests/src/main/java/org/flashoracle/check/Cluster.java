package org.flashoracle.check;

import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;

/** Other machines that run the trials of a {@link Checker}. They need this release, and the target or adapter. */
public interface Cluster {
    /** Some trials. It and its result are plain data, and running it again gives the same result. */
    interface Unit extends Serializable {
        Serializable run();
    }

    /**
     * Runs every unit somewhere, and returns when all are done. What a unit keeps throwing is thrown from here.
     *
     * @param results takes each result with its unit's index, on the calling thread. Any order will do, and a second
     *     result of one unit is ignored.
     * @param wanted to be asked a few times a second, on the calling thread; once it is false, the rest is given up
     */
    void run(List<Unit> units, ObjIntConsumer<Serializable> results, BooleanSupplier wanted);
}
