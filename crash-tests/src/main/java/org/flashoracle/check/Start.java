package org.flashoracle.check;

import java.util.Locale;

/** The state that a generated trace's set-up brings the chip to. */
public enum Start {
    /** Just formatted. */
    FRESH,
    /** Written over several times, with some data that never changes, so that it collects and levels. */
    AGED,
    /** Aged, and within a few units of its capacity. */
    FULL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
