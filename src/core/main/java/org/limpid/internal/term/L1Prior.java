package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/** The sum of x, which is its l1 norm, and linear, since x is never negative. */
public final class L1Prior implements SmoothPrior {
    private final Sweep sweep;

    public L1Prior(Sweep sweep) {
        this.sweep = sweep;
    }

    @Override
    public double value(Grid x) {
        return sweep.sum((row, lane) -> Rows.add(lane.total(0), x.row(row)));
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        Rows.shift(out, out, factor);
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        // A linear function has none.
    }
}
