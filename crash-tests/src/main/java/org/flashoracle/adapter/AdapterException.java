package org.flashoracle.adapter;

/** An adapter could not be started, so there is no verdict. The message is fit to show as it is. */
public final class AdapterException extends RuntimeException {
    AdapterException(String message) {
        super(message);
    }
}
