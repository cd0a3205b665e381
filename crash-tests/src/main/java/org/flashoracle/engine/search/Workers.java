package org.flashoracle.engine.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.run.PowerCycle;
import org.flashoracle.engine.run.RunFailure;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.spec.Violation;
import org.jspecify.annotations.Nullable;

/** Runs numbered jobs on several threads, while the calling thread shows progress and watches for a target that hangs. */
public final class Workers {

    private static final int TICK_MILLIS = 200;
    /** Ticks and not the clock, so that a machine that was suspended raises no alarm. */
    private static final int TICKS_TO_HANG = 300;

    private static final int TICKS_AFTER_INTERRUPT = 5;

    /** One piece of work. What it yields must depend on its number alone. */
    public interface Job {
        void run(WorkerContext context, long number);
    }

    /** Is told how far the work is. */
    public interface Monitor {
        void update(long jobsDone, long crashStates);
    }

    private final List<WorkerContext> contexts = new ArrayList<>();
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong done = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> thrown = new AtomicReference<>();
    private volatile boolean stopped;

    /** Once it is true, jobs get a second to end. When the JVM exits, one that was using an adapter never does. */
    BooleanSupplier interrupted = () -> false;

    public Workers(TestSubject subject, int threads) {
        for (int i = 0; i < threads; i++) {
            contexts.add(new WorkerContext(subject));
        }
    }

    /** Runs jobs 0 to {@code count - 1}. If a target hangs, the rest is given up and that finding is returned. */
    public Optional<Counterexample> run(long count, Job job, Monitor monitor) {
        CountDownLatch running = new CountDownLatch(contexts.size());
        List<Thread> threads = new ArrayList<>();
        for (WorkerContext context : contexts) {
            Thread thread = new Thread(() -> work(context, count, job, running), "checker-" + threads.size());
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

    private void work(WorkerContext context, long count, Job job, CountDownLatch running) {
        try {
            for (long number = next.getAndIncrement(); number < count && !stopped; number = next.getAndIncrement()) {
                job.run(context, number);
                done.incrementAndGet();
            }
        } catch (RuntimeException | Error e) {
            thrown.compareAndSet(null, e);
            stopped = true;
        } finally {
            running.countDown();
        }
    }

    private Optional<Counterexample> watch(List<Thread> threads, CountDownLatch running, Monitor monitor)
            throws InterruptedException {
        long[] calls = new long[contexts.size()];
        int[] quietTicks = new int[contexts.size()];
        int ticksLeft = TICKS_AFTER_INTERRUPT;
        while (ticksLeft > 0 && !running.await(TICK_MILLIS, TimeUnit.MILLISECONDS)) {
            ticksLeft -= interrupted.getAsBoolean() ? 1 : 0;
            monitor.update(
                    done.get(),
                    contexts.stream()
                            .mapToLong(context -> context.crashStates.get())
                            .sum());
            for (int i = 0; i < calls.length; i++) {
                WorkerContext context = contexts.get(i);
                PowerCycle cycle = context.current.get();
                long now = context.calls.get();
                quietTicks[i] =
                        now == calls[i] && cycle != null && threads.get(i).isAlive() ? quietTicks[i] + 1 : 0;
                calls[i] = now;
                if (quietTicks[i] == TICKS_TO_HANG && cycle != null) {
                    return Optional.of(hang(context, cycle));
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

    private static Counterexample hang(WorkerContext context, PowerCycle cycle) {
        Violation violation = new Violation(
                "RUN-1",
                Counterexample.HANGS,
                List.of("an answer"),
                "none in " + TICKS_TO_HANG * TICK_MILLIS / 1000 + " s");
        return new RunFailure(violation, cycle.history(), cycle.flash.chip).in(context.trace, context.subject);
    }
}
