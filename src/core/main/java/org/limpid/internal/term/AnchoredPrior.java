package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * Ties each unknown to an expected value c: the sum of sqrt(d^2 + s (x - c)^2) d - d^2, for a stiffness s of its own. It is smooth
 * and convex. Beyond d it grows only linearly, so its pull is bounded, and data that plainly disagree with c prevail.
 */
public final class AnchoredPrior implements SmoothPrior {
    private final Grid centre;
    private final Grid stiffness;
    private final float threshold;
    private final Sweep sweep;

    /** The gradient over x - c. */
    private final Grid weights;

    public AnchoredPrior(Grid centre, Grid stiffness, double threshold, Sweep sweep) {
        this.centre = centre;
        this.stiffness = stiffness;
        this.threshold = (float) threshold;
        this.sweep = sweep;
        weights = new Grid(sweep.shape());
    }

    @Override
    public double value(Grid x) {
        return threshold
                * sweep.sum((row, lane) -> {
                    float[] energy = lane.temp(0);
                    float[] length = lane.temp(1);
                    Rows.difference(energy, 1, x.row(row), centre.row(row));
                    Rows.multiply(energy, energy, energy);
                    Rows.multiply(energy, energy, stiffness.row(row));
                    Rows.root(length, energy, threshold * threshold);
                    Rows.divide(weights.row(row), stiffness.row(row), length);
                    Rows.shift(length, length, threshold);
                    Rows.addQuotient(lane.total(0), 1, energy, length);
                });
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        Rows.difference(lane.temp(0), factor * threshold, x.row(row), centre.row(row));
        Rows.addProduct(out, lane.temp(0), weights.row(row));
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        Rows.combine(out, out, factor * threshold, weights.row(row));
    }
}
