package org.flashoracle.adapter;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the edges that an adapter's code reports during one trace. Each process tells a log of an edge only once.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public final class EdgeLog {
    /** A host that wants to hear of edges. */
    public interface Keeper {
        @Nullable
        EdgeLog edgeLog();
    }

    private static final int SESSIONS = (1 << 24) - 1;
    private static final int BITS_BELOW_BLOCK = 6;
    private static final AtomicInteger LOGS_MADE = new AtomicInteger();

    final int session = 1 + Math.floorMod(LOGS_MADE.getAndIncrement(), SESSIONS);
    private final IntConsumer edges;
    private final ExecutedCode executed = new ExecutedCode();

    public EdgeLog(IntConsumer edges) {
        this.edges = edges;
    }

    public ExecutedCode executed() {
        return executed;
    }

    void take(Frame frame) {
        if (frame.kind() == Kind.EXECUTABLE) {
            executed.executable = frame.firstString();
            return;
        }
        IntBuffer numbers =
                ByteBuffer.wrap(frame.data()).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        while (numbers.hasRemaining()) {
            int edge = numbers.get();
            executed.blocks.set(edge >>> BITS_BELOW_BLOCK);
            edges.accept(edge);
        }
    }
}
