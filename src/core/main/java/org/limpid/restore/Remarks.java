package org.limpid.restore;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/** What a run has to tell its user, passed on and gathered as it goes. */
record Remarks(Monitor monitor, List<String> warnings, List<String> notes) {
    Remarks(Monitor monitor) {
        this(monitor, new ArrayList<>(), new ArrayList<>());
    }

    /** Ends the run if it was cancelled. */
    void checkCancelled() {
        if (monitor.isCancelled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Cancelled.");
        }
    }

    void warn(String warning) {
        warnings.add(warning);
        monitor.warn(warning);
    }

    /** Follows a stretch of the work, and passes on each remark that has not been made yet. */
    Monitor stage(double from, double to) {
        return new Monitor() {
            @Override
            public void progress(double fraction) {
                monitor.progress(from + (to - from) * fraction);
            }

            @Override
            public void warn(String warning) {
                if (!warnings.contains(warning)) {
                    Remarks.this.warn(warning);
                }
            }

            @Override
            public void note(String note) {
                if (!notes.contains(note)) {
                    Remarks.this.note(note);
                }
            }

            @Override
            public boolean isCancelled() {
                return monitor.isCancelled();
            }
        };
    }

    /** For a stretch of work whose remarks may not come to apply. They are gathered, and not passed on. */
    Remarks heldBack(double from, double to) {
        Monitor stage = stage(from, to);
        return new Remarks(new Monitor() {
            @Override
            public void progress(double fraction) {
                stage.progress(fraction);
            }

            @Override
            public boolean isCancelled() {
                return stage.isCancelled();
            }
        });
    }

    void note(String note) {
        notes.add(note);
        monitor.note(note);
    }
}
