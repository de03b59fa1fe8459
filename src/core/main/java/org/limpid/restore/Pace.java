package org.limpid.restore;

import java.util.function.DoubleConsumer;

/** Reports the progress of a number of tasks that is not known beforehand, and ends the run if it was cancelled. */
final class Pace {

    private final Remarks remarks;
    private final double share;
    private final int usualTasks;
    private int begun;

    /** The progress rises from 0 and stays below the share. */
    Pace(Remarks remarks, double share, int usualTasks) {
        this.remarks = remarks;
        this.share = share;
        this.usualTasks = usualTasks;
    }

    /** Begins a task, which is to tell the result how far it is, from 0 to 1. */
    DoubleConsumer next() {
        int before = begun++;
        return done -> {
            remarks.monitor().progress(share * Math.tanh(1.5 * (before + done) / usualTasks));
            remarks.checkCancelled();
        };
    }
}
