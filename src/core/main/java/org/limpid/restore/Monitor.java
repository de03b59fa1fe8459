package org.limpid.restore;

/** Follows a restoration, and can stop it. It is called on the thread that runs the restoration. */
@FunctionalInterface
public interface Monitor {
    /** Reports, once an iteration, an estimate of the share of the work that is done. It rises from 0 and stays below 1. */
    void progress(double fraction);

    /** Receives each of {@link Restoration#warnings()} as soon as it is known. */
    default void warn(String warning) {}

    /** Likewise receives each of {@link Restoration#notes()}. */
    default void note(String note) {}

    /** If true, the run ends with a {@link java.util.concurrent.CancellationException}, as it does on an interrupt. */
    default boolean isCancelled() {
        return false;
    }
}
