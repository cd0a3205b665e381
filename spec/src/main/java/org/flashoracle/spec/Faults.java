package org.flashoracle.spec;

import java.util.Locale;

/** A profile of what goes wrong with the device. Each includes those before it. */
public enum Faults {
    /** Power cuts that tear a program or an erase. */
    POWER,
    /** Blocks that fail or wear out, and bits that flip. */
    MEDIA,
    /** Cuts that leave a page unstable, or damage the page that it is paired with. */
    HARSH;

    /** Whether this profile holds every fault of the other. */
    public boolean includes(Faults other) {
        return compareTo(other) >= 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
