package org.limpid.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.limpid.restore.Monitor;

/** What a run has to tell its user, passed on and gathered as it goes. */
public record Remarks(Monitor monitor, List<String> warnings, List<String> notes) {
    public Remarks(Monitor monitor) {
        this(monitor, new ArrayList<>(), new ArrayList<>());
    }

    /** Ends the run if it was cancelled. */
    public void checkCancelled() {
        Progress.checkCancelled(monitor);
    }

    /** Reports progress, and then ends the run if it was cancelled. */
    public void advance(double fraction) {
        Progress.advance(monitor, fraction);
    }

    public void warn(String warning) {
        warnings.add(warning);
        monitor.warn(warning);
    }

    /** Follows a stretch of the work, and passes on each remark that has not been made yet. */
    public Monitor stage(double from, double to) {
        return Progress.passing(
                monitor,
                from,
                to,
                warning -> {
                    if (!warnings.contains(warning)) {
                        warn(warning);
                    }
                },
                note -> {
                    if (!notes.contains(note)) {
                        note(note);
                    }
                });
    }

    /** For a stretch of work whose remarks may not come to apply. They are gathered, and not passed on. */
    public Remarks heldBack(double from, double to) {
        return new Remarks(Progress.silent(stage(from, to)));
    }

    public void note(String note) {
        notes.add(note);
        monitor.note(note);
    }
}
