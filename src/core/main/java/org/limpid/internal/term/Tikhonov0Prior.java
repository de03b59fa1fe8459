package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/** The sum of x^2. */
public final class Tikhonov0Prior implements SmoothPrior {
    public static final PriorModel MODEL = new PriorModel(
            "tikhonov0",
            Set.of(Trait.CONVEX),
            new Scaling(0.05, 2, 0),
            0,
            (d, beta, sweep) -> new Tikhonov0Prior(sweep));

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
