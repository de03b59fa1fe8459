package org.limpid.internal.grid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/**
 * Runs the indices of a loop on a fixed set of threads, of which the caller is one. Unlike an executor it allocates
 * nothing for a loop. One thread at a time may call {@link #run}, and not from inside a task.
 */
public final class Workers implements AutoCloseable {
    /** Loops follow each other within microseconds, and waking a parked thread takes tens of them. */
    private static final long SPIN_NANOS = 100_000;

    private static final int CHUNK = 32;

    private final Thread[] helpers;
    private final AtomicInteger unclaimed = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private volatile Task task;
    private volatile int count;
    private volatile Thread caller;
    private volatile boolean closed;

    /** One pass of a loop. */
    @FunctionalInterface
    public interface Task {
        /** Does pass {@code index}. No two passes run at once with the same {@code worker}, which is below threads(). */
        void run(int index, int worker);
    }

    public Workers(int threads) {
        helpers = new Thread[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            int worker = i + 1;
            helpers[i] = new Thread(() -> serve(worker), "limpid-worker-" + worker);
            helpers[i].setDaemon(true);
            helpers[i].start();
        }
    }

    public int threads() {
        return helpers.length + 1;
    }

    /** Runs the task for each index below {@code passes}, and returns when all are done. Rethrows a pass's failure. */
    public void run(int passes, Task loop) {
        task = loop;
        count = passes;
        caller = Thread.currentThread();
        unfinished.set(passes);
        unclaimed.set(passes);
        for (int i = 0; i < Math.min(helpers.length, passes - 1); i++) {
            LockSupport.unpark(helpers[i]);
        }
        work(0);
        long since = System.nanoTime();
        while (unfinished.get() > 0) {
            pause(since);
        }
        task = null;
        Throwable thrown = failure.getAndSet(null);
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** The results of a function for each of some values, in their order. */
    public <T, R> List<R> map(List<T> values, Function<T, R> function) {
        List<R> results = new ArrayList<>(Collections.nCopies(values.size(), null));
        run(values.size(), (index, worker) -> results.set(index, function.apply(values.get(index))));
        return results;
    }

    /** The work on the indices from one up to another. */
    @FunctionalInterface
    public interface Stretch {
        void run(int from, int to);
    }

    /** For passes that are too short to hand out one by one, such as rows. */
    public void inChunks(int passes, Stretch stretch) {
        run(
                (passes + CHUNK - 1) / CHUNK,
                (chunk, worker) -> stretch.run(chunk * CHUNK, Math.min(passes, (chunk + 1) * CHUNK)));
    }

    private void serve(int worker) {
        while (!closed) {
            work(worker);
            long since = System.nanoTime();
            while (unclaimed.get() == 0 && !closed) {
                pause(since);
            }
        }
    }

    private void work(int worker) {
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (!unclaimed.compareAndSet(left, left - 1)) {
                continue;
            }
            try {
                task.run(count - left, worker);
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
            if (unfinished.decrementAndGet() == 0 && worker != 0) {
                LockSupport.unpark(caller);
            }
        }
    }

    private void pause(long since) {
        if (System.nanoTime() - since < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            LockSupport.park(this);
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }
}
