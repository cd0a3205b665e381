package org.flashoracle.cli.text;

import java.io.PrintWriter;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** One line on standard error that is redrawn as work goes on, and erased at the end. Any thread may update it. */
public final class Progress implements AutoCloseable {
    private static final long REDRAW_NANOS = 200_000_000;

    /** A line that wrapped could not be redrawn. */
    private static final int WIDTH = 79;

    private static final String ERASE = "\r\033[K";

    private final PrintWriter err;
    private final LongSupplier nanos;
    private volatile boolean enabled;
    private volatile long drawnAt;
    private boolean visible;

    Progress(PrintWriter err, boolean enabled, LongSupplier nanos) {
        this.err = err;
        this.enabled = enabled;
        this.nanos = nanos;
        drawnAt = nanos.getAsLong();
    }

    /** Shows nothing unless standard error is a terminal. */
    public static Progress on(PrintWriter err) {
        return new Progress(err, Terminal.isStandardError(), System::nanoTime);
    }

    /** Cheap enough to call at every step: the text is asked for only a few times a second. */
    public void update(Supplier<String> text) {
        if (enabled && nanos.getAsLong() - drawnAt >= REDRAW_NANOS) {
            draw(text);
        }
    }

    /** Prints a line that stays, on a terminal or not. */
    public synchronized void say(String line) {
        err.println((visible ? ERASE : "") + Terminal.escape(line));
        err.flush();
        visible = false;
    }

    private synchronized void draw(Supplier<String> text) {
        if (enabled) {
            drawnAt = nanos.getAsLong();
            visible = true;
            String line = Terminal.escape(text.get());
            err.print(ERASE + line.substring(0, Math.min(line.length(), WIDTH)));
            err.flush();
        }
    }

    @Override
    public synchronized void close() {
        enabled = false;
        if (visible) {
            visible = false;
            err.print(ERASE);
            err.flush();
        }
    }
}
