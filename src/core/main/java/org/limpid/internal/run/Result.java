package org.limpid.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;

/** A restored volume, with how it was obtained. */
public record Result(Grid image, Outcome outcome) {
    public Result(
            Grid image, Map<String, String> settings, List<Double> objective, boolean converged, Remarks remarks) {
        this(image, new Outcome(settings, List.copyOf(objective), converged, List.copyOf(remarks.all())));
    }

    /** As the last part of a longer run, which has a further setting. */
    public Result with(String name, String value) {
        Map<String, String> all = new LinkedHashMap<>(outcome.settings());
        all.put(name, value);
        return new Result(
                image,
                new Outcome(all, outcome.objective(), outcome.converged(), outcome.remarks(), outcome.residual()));
    }

    public Result with(ResidualMap map) {
        return new Result(
                image,
                new Outcome(outcome.settings(), outcome.objective(), outcome.converged(), outcome.remarks(), map));
    }
}
