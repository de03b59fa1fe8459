package org.limpid.plugins.internal.host;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.limpid.internal.run.Progress;
import org.limpid.restore.Monitor;

/**
 * Works on several volumes side by side, each on a thread of its own. Monitors and results are served on the caller's thread, in
 * the order in which the work was added, so nothing else need be safe for threads.
 */
final class Lanes<T> {
    private static final long POLL_MILLIS = 100;

    private final int width;
    private final Deque<Lane> busy = new ArrayDeque<>();

    Lanes(int width) {
        this.width = width;
    }

    /** Waits for a free lane first. Of all that the work tells its monitor, only progress is passed on. */
    void add(Function<Monitor, T> work, VolumeMonitor monitor, Consumer<T> done) {
        waitUntil(width - 1);
        busy.add(new Lane(work, monitor, done));
    }

    void finish() {
        waitUntil(0);
    }

    /** Passes on how far each lane is. */
    void report() {
        busy.forEach(lane -> lane.monitor.progress(lane.fraction));
    }

    /** Serves the work that has succeeded by now, and drops the rest. */
    void keepFinished() {
        List<Lane> finished = busy.stream().filter(lane -> lane.result != null).toList();
        abandon();
        finished.forEach(lane -> lane.done.accept(lane.result));
    }

    /** Cancels all work, and returns once its memory is free. */
    void abandon() {
        busy.forEach(lane -> lane.cancelled = true);
        try {
            while (!busy.isEmpty()) {
                busy.remove().thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void waitUntil(int most) {
        while (busy.size() > most) {
            Lane oldest = busy.element();
            T result = oldest.monitor.named(oldest::await);
            busy.remove();
            oldest.done.accept(result);
        }
    }

    private final class Lane implements Monitor {
        private final VolumeMonitor monitor;
        private final Consumer<T> done;
        private final FutureTask<T> task;
        private final Thread thread;
        private volatile double fraction;
        private volatile boolean cancelled;
        private volatile T result;

        Lane(Function<Monitor, T> work, VolumeMonitor monitor, Consumer<T> done) {
            this.monitor = monitor;
            this.done = done;
            task = new FutureTask<>(() -> {
                result = work.apply(this);
                return result;
            });
            thread = new Thread(task, "limpid-lane");
            thread.setDaemon(true);
            thread.start();
        }

        T await() {
            while (true) {
                report();
                Progress.checkCancelled(monitor);
                try {
                    task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                    Progress.advance(monitor, fraction);
                    return result;
                } catch (TimeoutException stillRunning) {
                    // The next round reports its progress.
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw new CancellationException("Cancelled.");
                } catch (ExecutionException e) {
                    if (e.getCause() instanceof Error error) {
                        throw error;
                    }
                    throw (RuntimeException) e.getCause();
                }
            }
        }

        @Override
        public void progress(double share) {
            fraction = share;
        }

        @Override
        public boolean isCancelled() {
            return cancelled;
        }
    }
}
