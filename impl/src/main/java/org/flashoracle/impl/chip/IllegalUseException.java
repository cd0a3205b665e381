package org.flashoracle.impl.chip;

/** The device was used in a way that its data sheet forbids. The simulator stops at once; a real chip would not. */
public final class IllegalUseException extends RuntimeException {
    private final String rule;

    IllegalUseException(String rule, String message) {
        super(message);
        this.rule = rule;
    }

    /** The id of the rule that was broken. */
    public String rule() {
        return rule;
    }
}
