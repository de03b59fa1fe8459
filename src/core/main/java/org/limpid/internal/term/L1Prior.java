package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/** The sum of x, which is its l1 norm, and linear, since x is never negative. */
public final class L1Prior implements SmoothPrior {
    public static final PriorModel MODEL = new PriorModel(
            "l1",
            Set.of(Trait.CONVEX, Trait.FLUX_ONLY),
            new Scaling(0.01, 1, 0),
            0,
            (d, beta, sweep) -> new L1Prior(sweep));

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
