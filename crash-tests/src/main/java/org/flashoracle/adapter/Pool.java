package org.flashoracle.adapter;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The idle processes of one configuration. A thread gets back the one that it used last: its copy of the device is the
 * nearest, and a target with no device keeps its volume there.
 */
final class Pool {
    /** With the time to end a process, an adapter that never works costs under ten seconds. */
    private static final Duration FIRST_START = Duration.ofSeconds(7);

    /** Later processes are known to work, and start on a busy machine. */
    private static final Duration LATER_START = Duration.ofSeconds(45);

    /** The timeout that leaves {@link #FIRST_START} as it is. A longer one replaces it. */
    static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

    final Supervisor supervisor;
    final Hello hello;
    final Declaration declaration;

    private final Map<Thread, Deque<Link>> idle = new HashMap<>();

    /** The first process, until some thread takes it. */
    private @Nullable Link spare;

    Pool(Supervisor supervisor, Hello hello) {
        this.supervisor = supervisor;
        this.hello = hello;
        Link first = supervisor.start();
        boolean slow = supervisor.timeout.compareTo(DEFAULT_TIMEOUT) > 0;
        this.declaration = first.greet(hello, slow ? supervisor.timeout : FIRST_START);
        spare = first;
    }

    Link take() {
        Link link = takeIdle();
        if (link == null) {
            link = supervisor.start();
            link.greet(hello, LATER_START.plus(supervisor.timeout));
        }
        return link;
    }

    synchronized void giveBack(Link link) {
        idle.computeIfAbsent(Thread.currentThread(), thread -> new ArrayDeque<>())
                .push(link);
    }

    private synchronized @Nullable Link takeIdle() {
        Deque<Link> own = idle.get(Thread.currentThread());
        if (own != null && !own.isEmpty()) {
            return own.pop();
        }
        idle.values().removeIf(Deque::isEmpty);
        for (Map.Entry<Thread, Deque<Link>> other : idle.entrySet()) {
            if (!other.getKey().isAlive()) {
                return other.getValue().pop();
            }
        }
        Link link = spare;
        spare = null;
        return link;
    }
}
