package org.flashoracle.adapter;

/** An adapter that had started well died, hung or broke the protocol in the middle of a call. */
public final class TargetLostException extends RuntimeException {
    private final boolean hung;

    TargetLostException(String message, boolean hung) {
        super(message, null, false, false);
        this.hung = hung;
    }

    public boolean hung() {
        return hung;
    }
}
