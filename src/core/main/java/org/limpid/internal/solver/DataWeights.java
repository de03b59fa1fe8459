package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.model.Smooth;

/**
 * The data term's share of a metric. Computing it costs a convolution, and it settles as soon as the prediction is
 * near the data. So it is renewed at the start, after 1, 2, 4, 8 and 16 steps and then every 16, or never if constant.
 */
final class DataWeights {
    private static final int PERIOD = 16;

    private final Smooth smooth;
    private final Smooth.Weights kind;
    private final double floor;
    private final Sweep sweep;
    private final Grid weights;
    private int steps;

    /** Voxels that the data hardly see get at least {@code floor} times the mean weight. */
    DataWeights(Smooth smooth, Smooth.Weights kind, double floor, Sweep sweep) {
        this.smooth = smooth;
        this.kind = kind;
        this.floor = floor;
        this.sweep = sweep;
        weights = new Grid(sweep.shape());
    }

    /** The weights for the next step. */
    Grid next() {
        boolean due = kind == Smooth.Weights.MAJORANT
                || (steps < PERIOD ? Integer.bitCount(steps) == 1 : steps % PERIOD == 0);
        if (steps++ == 0 || (due && !smooth.isConstant(kind))) {
            smooth.dataWeights(kind, weights);
            double mean = weights.mean();
            float least = (float) (mean > 0 ? floor * mean : 1);
            sweep.each((row, lane) -> Rows.atLeast(weights.row(row), weights.row(row), least));
        }
        return weights;
    }
}
