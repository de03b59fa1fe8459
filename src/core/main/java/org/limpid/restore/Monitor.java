package org.limpid.restore;

/** Follows a restoration, and can stop it. Both methods are called on the thread that runs it, once an iteration. */
@FunctionalInterface
public interface Monitor {
    /** Reports the share of the iteration limit that is spent, from 0 to 1. A run that converges ends sooner. */
    void progress(double fraction);

    /** If true, the run ends with a {@link java.util.concurrent.CancellationException}. */
    default boolean isCancelled() {
        return false;
    }
}
