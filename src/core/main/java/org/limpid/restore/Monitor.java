package org.limpid.restore;

/** Follows a restoration, and can stop it. Both methods are called on the thread that runs it, once an iteration. */
@FunctionalInterface
public interface Monitor {
    /** Reports an estimate of the share of the work that is done. It rises from 0 and stays below 1. */
    void progress(double fraction);

    /** If true, the run ends with a {@link java.util.concurrent.CancellationException}. */
    default boolean isCancelled() {
        return false;
    }
}
