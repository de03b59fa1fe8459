package org.limpid.internal.solver.metric;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.term.Smooth;

/**
 * The Euclidean metric. Its unit is the mean curvature of the smooth part at the start, so that it suits any
 * intensities. The mean is weighted by the start, or the dark would decide under photon noise.
 */
public final class IdentityMetric implements VariableMetric {
    /** Null if the unit is 1. */
    private final Smooth smooth;

    private boolean written;

    public IdentityMetric(Smooth smooth) {
        this.smooth = smooth;
    }

    /** With a unit of 1, for step lengths as a paper gives them. */
    public static IdentityMetric unscaled() {
        return new IdentityMetric(null);
    }

    @Override
    public void update(Grid x, Grid scaling) {
        if (!written) {
            double curvature = smooth == null ? 1 : meanCurvature(x, scaling);
            scaling.fill(curvature > 0 ? 1 / curvature : 1);
            written = true;
        }
    }

    private double meanCurvature(Grid x, Grid work) {
        smooth.dataWeights(Smooth.Weights.CURVATURE, work);
        float[] temp = new float[x.shape().nx()];
        double weighted = 0;
        double ofPrior = 0;
        for (int row = 0; row < x.shape().rows(); row++) {
            Rows.multiply(temp, work.row(row), x.row(row));
            weighted += Rows.sum(temp);
            Arrays.fill(work.row(row), 0);
            smooth.addPriorCurvature(row, 1, work.row(row), temp);
            Rows.multiply(temp, work.row(row), x.row(row));
            ofPrior += Rows.sum(temp);
        }
        if (!(weighted > 0)) {
            return work.mean();
        }
        smooth.dataWeights(Smooth.Weights.POSITIVE_PART, work);
        return (Math.min(weighted, work.sum()) + ofPrior) / x.sum();
    }
}
