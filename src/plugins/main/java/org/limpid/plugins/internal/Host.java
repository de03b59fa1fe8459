package org.limpid.plugins.internal;

import java.util.concurrent.CancellationException;
import org.limpid.restore.Monitor;

/** Where a command runs: in ImageJ, under SciJava or in a shell. */
public interface Host extends Monitor {
    /** Tells the user what was done or assumed. */
    @Override
    void note(String message);

    /** Tells the user of a doubt that may affect the result. */
    @Override
    void warn(String message);

    /** Reports progress, and ends the run if it was cancelled. */
    default void advanceTo(double fraction) {
        progress(fraction);
        if (isCancelled()) {
            throw new CancellationException("Cancelled.");
        }
    }
}
