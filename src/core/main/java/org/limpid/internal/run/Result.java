package org.limpid.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;

/** A restored volume, with how it was obtained. */
public record Result(Grid image, Outcome outcome) {
    public Result(
            Grid image, Map<String, String> settings, List<Double> objective, boolean converged, Remarks remarks) {
        this(
                image,
                new Outcome(
                        settings,
                        List.copyOf(objective),
                        converged,
                        List.copyOf(remarks.warnings()),
                        List.copyOf(remarks.notes())));
    }

    /** As the last part of a longer run, which has further settings and all the remarks. */
    public Result with(Map<String, String> further, Remarks remarks) {
        Map<String, String> all = new LinkedHashMap<>(outcome.settings());
        all.putAll(further);
        return new Result(image, all, outcome.objective(), outcome.converged(), remarks);
    }
}
