package org.flashoracle.adapter;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Owns every process of one command. It ends those that hang, and all of them when it is closed or the JVM exits. Time
 * is counted in ticks and not by the clock, so that a machine that was suspended raises no alarm.
 */
final class Supervisor implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(25);
    private static final int FEWEST_TICKS = 10;
    private static final int SAFETY_FACTOR = 10;

    final String command;
    final Duration timeout;

    private final Set<Link> links = ConcurrentHashMap.newKeySet();
    private final Set<Kind> hungIn = ConcurrentHashMap.newKeySet();
    private final AtomicInteger slowestAnswer = new AtomicInteger();
    private final Thread atExit = new Thread(this::exit, "adapter-exit");
    private volatile boolean closed;
    private volatile boolean exiting;

    Supervisor(String command, Duration timeout) {
        this.command = command;
        this.timeout = timeout;
        Runtime.getRuntime().addShutdownHook(atExit);
        Future<?> unused = Child.inBackground(this::watch);
    }

    Link start() {
        synchronized (links) {
            if (!closed) {
                Link link = new Link(new Child(command), this);
                links.add(link);
                return link;
            }
        }
        stayIfExiting();
        throw new AdapterException("the adapter `" + command + "` was used after it was closed");
    }

    /**
     * How many ticks a request may take. Once one of its kind has used the whole timeout there is a finding to shrink,
     * and it is enough to wait far longer than any answer has taken.
     */
    int patience(Kind request) {
        int whole = (int) timeout.dividedBy(TICK);
        return hungIn.contains(request) ? Math.min(whole, FEWEST_TICKS + SAFETY_FACTOR * slowestAnswer.get()) : whole;
    }

    void answeredAfter(int ticks) {
        slowestAnswer.accumulateAndGet(ticks, Math::max);
    }

    boolean isClosed() {
        return closed;
    }

    void hungIn(Kind request) {
        hungIn.add(request);
    }

    /** After Ctrl-C the adapters die by our hand, and no thread may take that for a finding. */
    void stayIfExiting() {
        while (exiting) {
            LockSupport.park();
        }
    }

    @Override
    public void close() {
        dismissAll();
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException e) {
            // The JVM is exiting, and the hook finds nothing left to do.
        }
    }

    private void exit() {
        exiting = true;
        dismissAll();
    }

    private void dismissAll() {
        synchronized (links) {
            closed = true;
        }
        List<? extends Future<?>> leaving = links.stream()
                .map(link -> Child.inBackground(link.child::dismiss))
                .toList();
        leaving.forEach(one -> Child.await(one, Child.GRACE.multipliedBy(4)));
    }

    private void watch() {
        while (!closed) {
            LockSupport.parkNanos(TICK.toNanos());
            links.removeIf(link -> link.child.isGone());
            links.forEach(Link::tick);
        }
    }
}
