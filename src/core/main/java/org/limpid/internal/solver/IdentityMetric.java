package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.model.Smooth;

/** The Euclidean metric, in units of the data term's mean curvature at the start, so that it suits any intensities. */
public final class IdentityMetric implements VariableMetric {
    private final Smooth smooth;
    private boolean written;

    public IdentityMetric(Smooth smooth) {
        this.smooth = smooth;
    }

    @Override
    public void update(Grid x, Grid scaling) {
        if (!written) {
            smooth.dataWeights(Smooth.Weights.CURVATURE, scaling);
            double curvature = scaling.mean();
            scaling.fill(curvature > 0 ? 1 / curvature : 1);
            written = true;
        }
    }
}
