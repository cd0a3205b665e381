package org.flashoracle.adapter;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link Pool} of each configuration of one command. Only those that started a process lately keep idle ones. */
final class Pools {
    private static final int MOST_WITH_PROCESSES = 24;

    final Supervisor supervisor;
    private final Map<Hello, Pool> byHello = new ConcurrentHashMap<>();
    private final Deque<Pool> withProcesses = new ArrayDeque<>();

    Pools(Supervisor supervisor) {
        this.supervisor = supervisor;
    }

    Pool of(Hello hello) {
        return byHello.computeIfAbsent(hello, wanted -> new Pool(this, wanted));
    }

    synchronized boolean hasStarted() {
        return !withProcesses.isEmpty();
    }

    synchronized void startedProcess(Pool pool) {
        withProcesses.remove(pool);
        withProcesses.add(pool);
        if (withProcesses.size() > MOST_WITH_PROCESSES) {
            withProcesses.remove().dismissIdle();
        }
    }
}
