package org.limpid.internal.solver.metric;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.term.Smooth;

/**
 * D = V / x, where V is the positive part of the gradient, so that a step of length 1 is a multiplicative update like
 * Richardson-Lucy's. A smooth prior's share of V is taken as x times its curvature.
 */
public final class SplitGradientMetric implements VariableMetric {
    /** Long steps in the margins, which the data hardly see, would force short ones everywhere else. */
    private static final double WEIGHT_FLOOR = 0.3;

    /** A sample at zero moves as if it held this share of the start's mean; otherwise it could never rise again. */
    private static final double SAMPLE_FLOOR = 0.01;

    private final Smooth smooth;
    private final Sweep sweep;
    private final DataWeights weights;
    private float least;

    public SplitGradientMetric(Smooth smooth, Sweep sweep) {
        this.smooth = smooth;
        this.sweep = sweep;
        weights = new DataWeights(smooth, Smooth.Weights.POSITIVE_PART, WEIGHT_FLOOR, sweep);
    }

    @Override
    public void update(Grid x, Grid scaling) {
        if (least == 0) {
            double mean = x.mean();
            least = (float) (mean > 0 ? SAMPLE_FLOOR * mean : 1);
        }
        Grid positivePart = weights.next();
        sweep.each((row, lane) -> {
            float[] metric = lane.temp(0);
            Rows.atLeast(metric, x.row(row), least);
            Rows.divide(metric, positivePart.row(row), metric);
            smooth.addPriorCurvature(row, 1, metric, lane.temp(1));
            Rows.reciprocal(scaling.row(row), metric);
        });
    }
}
