package org.flashoracle.cli;

/** The exit statuses. */
final class Exit {
    static final int PASS = 0;

    /** A violation, or a damaged image. */
    static final int FAIL = 1;

    /** Bad usage or input. */
    static final int BAD_INPUT = 2;

    /** Nothing was checked, or the checking itself broke down. */
    static final int NO_VERDICT = 3;

    private Exit() {}
}
