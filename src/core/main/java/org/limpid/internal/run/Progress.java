package org.limpid.internal.run;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.limpid.restore.Monitor;

/** Progress and cancelling, for all long work. */
public final class Progress {
    private Progress() {}

    /** Ends the work if it was cancelled, or its thread interrupted. */
    public static void checkCancelled(Monitor monitor) {
        if (monitor.isCancelled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Cancelled.");
        }
    }

    /** For a stretch of the work that another follows. */
    public static Monitor part(Monitor monitor, double from, double to) {
        return passing(monitor, from, to, monitor::warn, monitor::note);
    }

    /** The same, with others to take its warnings and its notes. */
    public static Monitor passing(
            Monitor monitor, double from, double to, Consumer<String> warnings, Consumer<String> notes) {
        return mapping(monitor, fraction -> from + (to - from) * fraction, warnings, notes);
    }

    private static Monitor mapping(
            Monitor monitor, DoubleUnaryOperator progress, Consumer<String> warnings, Consumer<String> notes) {
        return new Monitor() {
            @Override
            public void progress(double fraction) {
                monitor.progress(progress.applyAsDouble(fraction));
            }

            @Override
            public void warn(String warning) {
                warnings.accept(warning);
            }

            @Override
            public void note(String note) {
                notes.accept(note);
            }

            @Override
            public boolean isCancelled() {
                return monitor.isCancelled();
            }
        };
    }

    /** Follows the progress and the cancelling of another, and keeps remarks from it. */
    public static Monitor silent(Monitor monitor) {
        return passing(monitor, 0, 1, warning -> {}, note -> {});
    }

    /** Passes on only the highest progress so far, for work that learns on the way how its stages weigh. */
    public static Monitor rising(Monitor monitor) {
        double[] reached = {0};
        return mapping(
                monitor,
                fraction -> {
                    reached[0] = Math.max(reached[0], fraction);
                    return reached[0];
                },
                monitor::warn,
                monitor::note);
    }

    /** Reports progress first. */
    public static void advance(Monitor monitor, double fraction) {
        monitor.progress(fraction);
        checkCancelled(monitor);
    }
}
