package org.flashoracle.model;

import org.flashoracle.spec.Op;

/**
 * Tells a generator or a shrinker which operations the rules refuse.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public final class Refusals {
    private Refusals() {}

    public static boolean expected(Oracle oracle, Op op) {
        return Semantics.refusals(oracle.volume(), Positions.resolved(oracle.volume(), op)).refused;
    }
}
