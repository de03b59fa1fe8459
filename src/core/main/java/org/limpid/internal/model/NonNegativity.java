package org.limpid.internal.model;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/** The constraint that no sample is negative. In a diagonal metric its proximal point is a projection, and exact. */
public final class NonNegativity implements Proximal {
    private final Sweep sweep;

    public NonNegativity(Sweep sweep) {
        this.sweep = sweep;
    }

    @Override
    public double value(Grid x) {
        return 0;
    }

    @Override
    public Point approximate(Model model, Grid y, Grid direction) {
        double predicted = sweep.sum((row, lane) ->
                project(model, row, model.gradient().row(row), y.row(row), direction.row(row), lane.total(0)));
        return new Point(predicted, 0);
    }

    /**
     * For one row, writes the projection y of the scaled step against {@code slope} and writes d = y - x. Adds to
     * {@code total} the terms of the model's smooth part at y.
     */
    static void project(Model model, int row, float[] slope, float[] y, float[] d, float[] total) {
        float[] x = model.x().row(row);
        float[] scaling = model.scaling().row(row);
        float[] gradient = model.gradient().row(row);
        float alpha = (float) model.alpha();
        for (int i = 0; i < y.length; i++) {
            y[i] = Math.max(x[i] - alpha * scaling[i] * slope[i], 0);
        }
        Rows.difference(d, 1, y, x);
        float half = 0.5f / alpha;
        for (int i = 0; i < y.length; i++) {
            total[i] += d[i] * (gradient[i] + half * d[i] / scaling[i]);
        }
    }
}
