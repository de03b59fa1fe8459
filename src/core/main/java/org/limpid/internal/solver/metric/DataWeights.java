package org.limpid.internal.solver.metric;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.term.Smooth;

/**
 * The data term's share of a metric. Computing it costs a convolution, and it settles as soon as the prediction is
 * near the data. So it is renewed at the start and after 1, 2, 4, 8... steps, or never if constant. Only a majorant, which
 * no line search backs up, is renewed at every step.
 */
public final class DataWeights {

    private final Smooth smooth;
    private final Smooth.Weights kind;
    private final double floor;
    private final Sweep sweep;
    private final Grid weights;
    private int steps;

    /** Voxels that the data hardly see get at least {@code floor} times the mean weight. */
    public DataWeights(Smooth smooth, Smooth.Weights kind, double floor, Sweep sweep) {
        this.smooth = smooth;
        this.kind = kind;
        this.floor = floor;
        this.sweep = sweep;
        weights = new Grid(sweep.shape());
    }

    /** The weights for the next step. */
    public Grid next() {
        boolean due = kind == Smooth.Weights.MAJORANT || Integer.bitCount(steps) == 1;
        if (steps++ == 0 || (due && !smooth.isConstant(kind))) {
            smooth.dataWeights(kind, weights);
            double mean = weights.mean();
            float least = (float) (mean > 0 ? floor * mean : 1);
            sweep.each((row, lane) -> Rows.atLeast(weights.row(row), weights.row(row), least));
        }
        return weights;
    }
}
