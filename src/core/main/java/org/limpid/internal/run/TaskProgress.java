package org.limpid.internal.run;

import java.util.function.DoubleConsumer;

/** Reports the progress of a number of tasks that is not known beforehand, and ends the run if it was cancelled. */
public final class TaskProgress {

    private final Remarks remarks;
    private final double share;
    private final int usualTasks;
    private int begun;

    /** The progress rises from 0 and stays below the share. */
    public TaskProgress(Remarks remarks, double share, int usualTasks) {
        this.remarks = remarks;
        this.share = share;
        this.usualTasks = usualTasks;
    }

    /** Begins a task, which is to call the result now and then. What it passes is not used. */
    public DoubleConsumer next() {
        int before = begun++;
        return done -> remarks.advance(share * Math.tanh(1.5 * before / usualTasks));
    }
}
