package org.flashoracle.engine.run;

/** The search is out of time or was told to stop. It unwinds the run under way, of which nothing more is judged. */
public final class Stopped extends RuntimeException {
    Stopped() {
        super(null, null, false, false);
    }
}
