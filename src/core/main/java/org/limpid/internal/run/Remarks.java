package org.limpid.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.limpid.restore.Monitor;

/**
 * Gathers the remarks of a run, and passes each to its monitor once.
 *
 * @param wanted which remarks are taken at all
 */
public record Remarks(Monitor monitor, List<Remark> all, Predicate<Remark> wanted) {
    public Remarks(Monitor monitor) {
        this(monitor, new ArrayList<>(), remark -> true);
    }

    /** For work whose remarks are made again later. */
    public static Remarks unheard() {
        return new Remarks(done -> {});
    }

    /** Ends the run if it was cancelled. */
    public void checkCancelled() {
        Progress.checkCancelled(monitor);
    }

    /** Reports progress, and then ends the run if it was cancelled. */
    public void advance(double fraction) {
        Progress.advance(monitor, fraction);
    }

    public void warn(Remark.Kind kind, String text) {
        add(new Remark(kind, true, text));
    }

    public void note(Remark.Kind kind, String text) {
        add(new Remark(kind, false, text));
    }

    public void add(Remark remark) {
        if (wanted.test(remark) && !all.contains(remark)) {
            all.add(remark);
            remark.tell(monitor);
        }
    }

    /** The same remarks, for a stretch of the progress. */
    public Remarks stage(double from, double to) {
        return new Remarks(Progress.part(monitor, from, to), all, wanted);
    }

    /** For work on a sample, whose counts of pixels are not the image's. The restoration gives those. */
    public Remarks ofSample() {
        return new Remarks(monitor, all, remark -> !remark.kind().isLocal());
    }

    /** For a stretch of work whose remarks may not come to apply. They are gathered apart, and not passed on. */
    public Remarks heldBack(double from, double to) {
        return new Remarks(Progress.silent(Progress.part(monitor, from, to)));
    }
}
