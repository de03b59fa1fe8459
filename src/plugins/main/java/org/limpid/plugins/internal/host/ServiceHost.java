package org.limpid.plugins.internal.host;

import org.scijava.app.StatusService;
import org.scijava.log.LogService;

/** Reports to SciJava's services, either of which may be null. A run is cancelled by interrupting its thread. */
public record ServiceHost(StatusService status, LogService log) implements Host {
    private static final int STEPS = 1000;

    @Override
    public void progress(double fraction) {
        if (status != null) {
            status.showProgress((int) (STEPS * fraction), STEPS);
        }
    }

    @Override
    public boolean isCancelled() {
        return Thread.currentThread().isInterrupted();
    }

    @Override
    public void note(String message) {
        if (log != null) {
            log.info(message);
        }
    }

    @Override
    public void warn(String message) {
        if (log != null) {
            log.warn(message);
        } else {
            System.err.println("Warning: " + message);
        }
    }
}
