package org.flashoracle.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.flashoracle.spec.Violation;
import org.jspecify.annotations.Nullable;

/** Runs numbered jobs on several threads, while the calling thread shows progress and watches for a target that hangs. */
final class Workers {
    private static final String HANGS = "the target hangs";
    private static final int TICK_MILLIS = 200;
    /** Ticks and not the clock, so that a machine that was suspended raises no alarm. */
    private static final int TICKS_TO_HANG = 300;

    /** One piece of work. What it yields must depend on its number alone. */
    interface Job {
        void run(Bench bench, long number);
    }

    /** Is told how far the work is. */
    interface Monitor {
        void update(long jobsDone, long crashStates);
    }

    private final List<Bench> benches = new ArrayList<>();
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong done = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> thrown = new AtomicReference<>();
    private volatile boolean stopped;

    Workers(Subject subject, int threads) {
        for (int i = 0; i < threads; i++) {
            benches.add(new Bench(subject));
        }
    }

    /** Runs jobs 0 to {@code count - 1}. If a target hangs, the rest is given up and that finding is returned. */
    Optional<Finding> run(long count, Job job, Monitor monitor) {
        CountDownLatch running = new CountDownLatch(benches.size());
        List<Thread> threads = new ArrayList<>();
        for (Bench bench : benches) {
            Thread thread = new Thread(() -> work(bench, count, job, running), "checker-" + threads.size());
            thread.setDaemon(true);
            thread.start();
            threads.add(thread);
        }
        try {
            return watch(threads, running, monitor);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the check was interrupted", e);
        } finally {
            stopped = true;
        }
    }

    /** Lets the jobs that have begun end, and begins no more. */
    void stop() {
        next.set(Long.MAX_VALUE / 2);
    }

    private void work(Bench bench, long count, Job job, CountDownLatch running) {
        try {
            for (long number = next.getAndIncrement(); number < count && !stopped; number = next.getAndIncrement()) {
                job.run(bench, number);
                done.incrementAndGet();
            }
        } catch (RuntimeException | Error e) {
            thrown.compareAndSet(null, e);
            stopped = true;
        } finally {
            running.countDown();
        }
    }

    private Optional<Finding> watch(List<Thread> threads, CountDownLatch running, Monitor monitor)
            throws InterruptedException {
        long[] calls = new long[benches.size()];
        int[] quietTicks = new int[benches.size()];
        while (!running.await(TICK_MILLIS, TimeUnit.MILLISECONDS)) {
            monitor.update(
                    done.get(),
                    benches.stream().mapToLong(bench -> bench.crashStates.get()).sum());
            for (int i = 0; i < calls.length; i++) {
                Bench bench = benches.get(i);
                Machine machine = bench.current.get();
                long now = bench.calls.get();
                quietTicks[i] =
                        now == calls[i] && machine != null && threads.get(i).isAlive() ? quietTicks[i] + 1 : 0;
                calls[i] = now;
                if (quietTicks[i] == TICKS_TO_HANG && machine != null) {
                    return Optional.of(hang(bench, machine));
                }
            }
        }
        Throwable e = thrown.get();
        if (e instanceof Error error) {
            throw error;
        } else if (e != null) {
            throw (RuntimeException) e;
        }
        return Optional.empty();
    }

    static boolean isHang(Finding finding) {
        return finding.violation().message().equals(HANGS);
    }

    private static Finding hang(Bench bench, Machine machine) {
        Violation violation = new Violation(
                "RUN-1", HANGS, List.of("an answer"), "none in " + TICKS_TO_HANG * TICK_MILLIS / 1000 + " s");
        return Finding.of(new Failure(violation, machine.history(), machine.rig.chip), bench.trace, bench.subject);
    }
}
