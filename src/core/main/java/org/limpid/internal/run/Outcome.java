package org.limpid.internal.run;

import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.limpid.internal.solver.Driver;
import org.limpid.restore.Monitor;
import org.limpid.restore.Restoration;

/** What a report tells of a restored volume or tile. */
public record Outcome(
        Map<String, String> settings,
        List<Double> objective,
        boolean converged,
        List<String> warnings,
        List<String> notes)
        implements Serializable {
    public static final Outcome NOTHING = new Outcome(Map.of(), List.of(0.0), true, List.of(), List.of());

    public static Outcome of(Restoration restored) {
        return new Outcome(
                new LinkedHashMap<>(restored.settings()),
                restored.objective(),
                restored.converged(),
                restored.warnings(),
                restored.notes());
    }

    public int iterations() {
        return objective.size() - 1;
    }

    /** Together with a later tile. Of remarks that differ only in their figures, the first is kept. */
    public Outcome plus(Outcome other) {
        Map<String, String> both = new LinkedHashMap<>(settings);
        // Only a tile with saturated pixels names their level.
        other.settings.forEach(
                (name, value) -> both.merge(name, value, (first, later) -> first.equals("none") ? later : first));
        Driver.Trace total = Driver.Trace.total(
                List.of(new Driver.Trace(objective, converged), new Driver.Trace(other.objective, other.converged)));
        return new Outcome(
                both,
                total.objective(),
                total.converged(),
                joined(warnings, other.warnings),
                joined(notes, other.notes));
    }

    /** Passes its remarks on. */
    public void tell(Monitor monitor) {
        warnings.forEach(monitor::warn);
        notes.forEach(monitor::note);
    }

    /** With each remark that has figures led by the tile that they are from. */
    public Outcome in(String place) {
        UnaryOperator<List<String>> placed = remarks -> remarks.stream()
                .map(remark -> remark.matches("\\d+ pixel.*|The prior took.*") ? place + remark : remark)
                .toList();
        return new Outcome(settings, objective, converged, placed.apply(warnings), placed.apply(notes));
    }

    private static List<String> joined(List<String> first, List<String> later) {
        Set<String> kinds = new HashSet<>();
        return Stream.concat(first.stream(), later.stream())
                .filter(remark -> kinds.add(remark.replaceAll("\\(.*?\\)|pixels?| (is|are) |[^A-Za-z]", "")))
                .toList();
    }
}
