package org.flashoracle.spec;

/** A file system's refusal. It is an answer and not a defect, so it carries no stack trace. */
public final class FsException extends Exception {
    private final Errno errno;

    /** A refusal that its number explains. */
    public FsException(Errno errno) {
        this(errno, errno.meaning());
    }

    /** A refusal with a reason, which findings quote and the oracle ignores. */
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
