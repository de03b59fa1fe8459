package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.DataWeights;
import org.limpid.internal.term.Smooth;

/**
 * The multiplicative update x U / V, for a gradient that splits into V - U. With the Poisson term and no prior, V is
 * H'1 and U is H'(g / u): the method of Richardson and Lucy.
 */
public final class RichardsonLucy implements Algorithm {
    /** Below this, V is mostly rounding error. A larger V only shortens the step, so the objective still falls. */
    private static final double WEIGHT_FLOOR = 1e-3;

    /** Samples stay above this share of the start's mean: they could not rise from zero, and subnormals are slow. */
    private static final double SAMPLE_FLOOR = 1e-12;

    private final Smooth smooth;
    private final Sweep sweep;
    private final DataWeights weights;
    private final Grid x;
    private final Grid gradient;
    private final float least;
    private double objective;

    /** Takes over the start, which must be positive. */
    public RichardsonLucy(Smooth smooth, Grid start, Sweep sweep) {
        this.smooth = smooth;
        this.sweep = sweep;
        weights = new DataWeights(smooth, Smooth.Weights.POSITIVE_PART, WEIGHT_FLOOR, sweep);
        x = start;
        gradient = new Grid(start.shape());
        least = (float) (SAMPLE_FLOOR * start.mean());
        objective = smooth.moveTo(x);
    }

    @Override
    public void step() {
        Grid positivePart = weights.next();
        smooth.gradient(x, gradient);
        sweep.each((row, lane) -> {
            float[] share = lane.temp(0);
            Rows.divide(share, gradient.row(row), positivePart.row(row));
            Rows.multiply(share, share, x.row(row));
            Rows.difference(share, 1, x.row(row), share);
            Rows.atLeast(x.row(row), share, least);
        });
        objective = smooth.moveTo(x);
    }

    @Override
    public Grid solution() {
        return x;
    }

    @Override
    public double objective() {
        return objective;
    }
}
