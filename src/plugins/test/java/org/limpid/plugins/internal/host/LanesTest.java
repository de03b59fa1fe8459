package org.limpid.plugins.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.limpid.restore.BadInputException;

@Timeout(60)
class LanesTest {
    private static VolumeMonitor monitor(int frame) {
        return new VolumeMonitor(Host.SILENT, "Time point " + frame + ": ", 0, 1, new HashSet<>());
    }

    /** No work can end before three have begun. */
    @Test
    void workRunsAtOnceAndIsDeliveredInOrderToTheCaller() {
        Phaser three = new Phaser(3);
        Thread caller = Thread.currentThread();
        List<Integer> delivered = new ArrayList<>();
        Lanes<Integer> lanes = new Lanes<>(3);
        for (int frame = 0; frame < 6; frame++) {
            int own = frame;
            lanes.add(
                    lane -> {
                        three.arriveAndAwaitAdvance();
                        return own;
                    },
                    monitor(frame),
                    result -> delivered.add(Thread.currentThread().equals(caller) ? result : -1));
        }
        lanes.finish();
        assertThat(delivered).containsExactly(0, 1, 2, 3, 4, 5);
    }

    @Test
    void aRefusalNamesItsOwnVolumeAndTheOthersAreStopped() {
        AtomicBoolean stopped = new AtomicBoolean();
        Lanes<Boolean> lanes = new Lanes<>(2);
        lanes.add(
                lane -> {
                    throw new BadInputException("It is blank.");
                },
                monitor(1),
                result -> {});
        lanes.add(
                lane -> {
                    while (!lane.isCancelled()) {
                        Thread.onSpinWait();
                    }
                    return stopped.getAndSet(true);
                },
                monitor(2),
                result -> {});
        assertThatThrownBy(() -> lanes.add(lane -> true, monitor(3), result -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessage("Time point 1: It is blank.");
        lanes.abandon();
        assertThat(stopped).isTrue();
    }
}
