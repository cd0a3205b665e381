package org.flashoracle.check;

import java.util.Locale;

/** Where a power cut fell. One cut may count under several. */
public enum Phase {
    PROGRAM,
    ERASE,
    /** Garbage collection, levelling included. */
    GC,
    LEVELLING,
    /** The mount after a cut, or the first operation after that. */
    RECOVERY,
    FORMAT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
