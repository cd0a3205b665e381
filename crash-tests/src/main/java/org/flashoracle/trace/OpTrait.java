package org.flashoracle.trace;

import java.util.Locale;

/**
 * What sets an operation apart from the plainest of its verb, in the shape of a finding.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public enum OpTrait {
    /** A rename of a name onto itself. */
    SAME,
    /** A rename to a path below the old one. */
    BELOW,
    /** A rename of a directory. */
    DIR,
    /** A rename into another directory. */
    ACROSS,
    /** A rename onto a name that exists, or a write or put onto bytes that do. */
    OVER,
    /** A write or truncation beyond the end. */
    GAP,
    /** A write or put of no bytes. */
    EMPTY,
    EXCL,
    TRUNC,
    /** An open to append, or a write through such a handle. */
    APPEND,
    /** It is beyond the declared capacity. */
    FULL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
