package org.flashoracle.model;

import java.util.List;
import java.util.function.Supplier;

/**
 * One way in which something seen differs from one allowed state. Another state may yet fit, so the words are put
 * together only on demand.
 *
 * @param rule the rule that it breaks on a running volume, or the crash rule of its own that it breaks
 * @param subject what the words are about, usually a path
 */
record Difference(Rule rule, String subject, Supplier<String> expected, Supplier<String> seen) {
    static Difference inByte(Rule rule, String subject, long position, byte expected, byte seen) {
        return new Difference(
                rule,
                subject,
                () -> "has at byte " + position + " " + Words.hex(expected),
                () -> "has at byte " + position + " " + Words.hex(seen) + ", not " + Words.hex(expected));
    }

    String allowed() {
        return subject + " " + expected.get();
    }

    String found() {
        return subject + " " + seen.get();
    }

    Verdict breaks(Rule broken, String message) {
        return broken.broken(message, List.of(allowed()), found());
    }
}
