package org.limpid.plugins.internal.host;

import java.io.UncheckedIOException;
import org.limpid.restore.BadInputException;

/** Words a failure for the user. */
public final class Failures {
    private Failures() {}

    /** Takes the sentence that tells how to give this host more memory. */
    public static String message(Throwable failure, String memoryRemedy) {
        if (failure instanceof OutOfMemoryError) {
            return "Not enough memory (" + failure.getMessage() + "). Java may use "
                    + (Runtime.getRuntime().maxMemory() >> 20) + " MB. " + memoryRemedy + ", or crop the image.";
        }
        return isForeseen(failure) ? failure.getMessage() : "Limpid failed unexpectedly: " + failure;
    }

    /** Whether the message says it all. Otherwise the fault is Limpid's, and its stack trace is worth showing. */
    public static boolean isForeseen(Throwable failure) {
        return failure instanceof BadInputException
                || failure instanceof UncheckedIOException
                || failure instanceof OutOfMemoryError;
    }
}
