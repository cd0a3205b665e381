package org.flashoracle.spec;

/** A file system's refusal. It is an answer and not a defect, so it carries no stack trace. */
public final class FsException extends Exception {
    private final Errno errno;

    public FsException(Errno errno) {
        this(errno, errno.meaning());
    }

    public FsException(Errno errno, String message) {
        super(message, null, false, false);
        this.errno = errno;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    public Errno errno() {
        return errno;
    }
}
