package org.limpid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;

/** Counts the bytes that code allocates on the heap. */
public final class Allocation {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private Allocation() {}

    /** The bytes that the calling thread and all worker threads allocate while an action runs. */
    public static long of(Runnable action) {
        long[] helpers = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("limpid-worker"))
                .mapToLong(Thread::getId)
                .toArray();
        long[] helpersBefore = THREADS.getThreadAllocatedBytes(helpers);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        assertThat(before).as("bytes allocated so far, if the JVM counts them").isPositive();
        before = THREADS.getCurrentThreadAllocatedBytes();
        action.run();
        long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
        long[] helpersAfter = THREADS.getThreadAllocatedBytes(helpers);
        for (int i = 0; i < helpers.length; i++) {
            // A thread that has ended counts -1.
            bytes += Math.max(0, helpersAfter[i] - helpersBefore[i]);
        }
        return bytes;
    }

    /** The least of a few runs, which leaves out what the JVM allocates once to load, link and compile. */
    public static long steady(Runnable action) {
        return IntStream.range(0, 4).mapToLong(run -> of(action)).min().orElseThrow();
    }
}
