package org.flashoracle.adapter;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import org.flashoracle.spec.Target;
import org.jspecify.annotations.Nullable;

/**
 * Follows the target through the replay of a finding: which calls it is in, and what its latest life was sent. One
 * thread uses it.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public final class Witness {
    /** A host whose target may be followed. */
    public interface Keeper {
        @Nullable
        Witness witness();
    }

    private static final int AT_DEATH = 1;

    /** That of the life that was sent something last. Null for a Java target. */
    @Nullable
    Tape tape;

    private CallStack atDevice = CallStack.UNKNOWN;
    private CallStack atFailure = CallStack.UNKNOWN;

    /** Whether the target can be called no more, as an adapter cannot once the JVM has begun to exit. */
    public static boolean isGone(Target target) {
        return target instanceof Adapter adapter && adapter.isClosed();
    }

    /** The calls by which the target is using the device now. */
    public CallStack atDevice() {
        return tape == null ? CallStack.ofJava(new Throwable()) : atDevice;
    }

    /** Where the target crashed, hung or misused the device, if it did so in its latest call. */
    public CallStack atFailure() {
        return atFailure;
    }

    public void calling() {
        atFailure = CallStack.UNKNOWN;
    }

    public void misusedDevice() {
        atFailure = atDevice();
    }

    public void threw(Throwable thrown) {
        atFailure = CallStack.ofJava(thrown);
    }

    /** Whether the target is an adapter, and its latest life was short enough to keep. */
    public boolean hasInput() {
        return tape != null && tape.isWhole();
    }

    public void writeInput(OutputStream out, String finding) throws IOException {
        Objects.requireNonNull(tape).writeTo(out, finding);
    }

    void heard(Frame stack) {
        if (stack.integer(0) == AT_DEATH) {
            atFailure = new CallStack(stack.strings());
        } else {
            atDevice = new CallStack(stack.strings());
        }
    }

    void usedDevice() {
        atDevice = CallStack.UNKNOWN;
    }
}
