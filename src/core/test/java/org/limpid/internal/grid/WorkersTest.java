package org.limpid.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The time limit only turns a deadlock into a failure. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7})
    void runsEveryIndexOnceInLoopAfterLoop(int threads) {
        try (Workers workers = new Workers(threads)) {
            for (int loop = 0; loop < 200; loop++) {
                int passes = loop * 7 % 41;
                AtomicIntegerArray runs = new AtomicIntegerArray(passes);
                workers.run(passes, (index, worker) -> runs.incrementAndGet(index));
                assertThat(IntStream.range(0, passes).filter(i -> runs.get(i) != 1))
                        .isEmpty();
            }
        }
    }

    @Test
    void eachThreadTakesPartUnderANumberOfItsOwn() {
        try (Workers workers = new Workers(3)) {
            Thread[] threads = meet(workers, worker -> {});
            assertThat(threads).doesNotContainNull().doesNotHaveDuplicates().startsWith(Thread.currentThread());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void rethrowsTheFailureOfAnyThreadAndGoesOn(int failing) {
        RuntimeException exception = new IllegalStateException("broken");
        Error error = new OutOfMemoryError("full");
        try (Workers workers = new Workers(3)) {
            assertThatThrownBy(() -> meet(workers, worker -> {
                        if (worker == failing) {
                            throw exception;
                        }
                    }))
                    .isSameAs(exception);
            assertThatThrownBy(() -> meet(workers, worker -> {
                        if (worker == failing) {
                            throw error;
                        }
                    }))
                    .isSameAs(error);
            assertThat(meet(workers, worker -> {})).doesNotContainNull();
        }
    }

    @Test
    void closingEndsTheThreads() throws InterruptedException {
        Thread helper;
        try (Workers workers = new Workers(2)) {
            helper = meet(workers, worker -> {})[1];
        }
        helper.join();
        assertThat(helper.isAlive()).isFalse();
    }

    /** Holds each pass until every thread has one, and then runs the action. Returns the threads by their numbers. */
    private static Thread[] meet(Workers workers, IntConsumer action) {
        Thread[] threads = new Thread[workers.threads()];
        Phaser meeting = new Phaser(threads.length);
        workers.run(threads.length, (index, worker) -> {
            threads[worker] = Thread.currentThread();
            meeting.arriveAndAwaitAdvance();
            action.accept(worker);
        });
        return threads;
    }
}
