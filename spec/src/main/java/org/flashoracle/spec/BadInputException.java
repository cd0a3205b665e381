package org.flashoracle.spec;

/** Something that the user supplied cannot be used. The message names the cause and is fit to show as it is. */
public final class BadInputException extends IllegalArgumentException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
