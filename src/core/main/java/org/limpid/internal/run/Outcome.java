package org.limpid.internal.run;

import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.limpid.internal.solver.Driver;
import org.limpid.restore.Monitor;

/** What a report tells of a restored volume or tile. The map is null if the run made none. */
public record Outcome(
        Map<String, String> settings,
        List<Double> objective,
        boolean converged,
        List<Remark> remarks,
        ResidualMap residual)
        implements Serializable {
    public static final Outcome NOTHING = new Outcome(Map.of(), List.of(0.0), true, List.of());

    public Outcome(Map<String, String> settings, List<Double> objective, boolean converged, List<Remark> remarks) {
        this(settings, objective, converged, remarks, null);
    }

    public int iterations() {
        return objective.size() - 1;
    }

    public List<String> warnings() {
        return Remark.texts(remarks, true);
    }

    public List<String> notes() {
        return Remark.texts(remarks, false);
    }

    /** The exposure of each slice relative to their mean; empty if it is steady. */
    public List<Double> sliceFactors() {
        return remarks.stream()
                .filter(remark -> remark.kind() == Remark.Kind.REPAIRED)
                .flatMap(remark -> remark.figures().stream())
                .toList();
    }

    /** Together with a later tile. Of the remarks of one local kind, the first is kept. */
    public Outcome plus(Outcome other) {
        Map<String, String> both = new LinkedHashMap<>(settings);
        // Only a tile with saturated pixels names their level.
        other.settings.forEach(
                (name, value) -> both.merge(name, value, (first, later) -> first.equals("none") ? later : first));
        Driver.Trace total = Driver.Trace.total(
                List.of(new Driver.Trace(objective, converged), new Driver.Trace(other.objective, other.converged)));
        ResidualMap map = Stream.of(residual, other.residual)
                .filter(Objects::nonNull)
                .reduce(ResidualMap::plus)
                .orElse(null);
        return new Outcome(both, total.objective(), total.converged(), other.remarks, map).after(remarks);
    }

    /** With the remarks that were made before it. */
    public Outcome after(List<Remark> earlier) {
        Set<Object> seen = new HashSet<>();
        return with(Stream.concat(earlier.stream(), remarks.stream())
                .filter(remark -> seen.add(remark.kind().isLocal() ? remark.kind() : remark)));
    }

    /** Passes its remarks on. */
    public void tell(Monitor monitor) {
        remarks.forEach(remark -> remark.tell(monitor));
    }

    /** With each local remark led by the tile that it is from. */
    public Outcome in(String place) {
        return with(remarks.stream()
                .map(remark -> remark.kind().isLocal()
                        ? new Remark(remark.kind(), remark.isWarning(), place + remark.text())
                        : remark));
    }

    private Outcome with(Stream<Remark> others) {
        return new Outcome(settings, objective, converged, others.toList(), residual);
    }
}
