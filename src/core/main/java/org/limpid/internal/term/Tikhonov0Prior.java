package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/** The sum of x^2. */
public final class Tikhonov0Prior implements SmoothPrior {
    private final Sweep sweep;

    public Tikhonov0Prior(Sweep sweep) {
        this.sweep = sweep;
    }

    @Override
    public double value(Grid x) {
        return sweep.sum((row, lane) -> Rows.addProduct(lane.total(0), x.row(row), x.row(row)));
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        Rows.combine(out, out, 2 * factor, x.row(row));
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        Rows.shift(out, out, 2 * factor);
    }
}
