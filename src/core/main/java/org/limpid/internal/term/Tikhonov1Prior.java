package org.limpid.internal.term;

import java.util.Set;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/** The sum of |D x|^2. */
public final class Tikhonov1Prior implements SmoothPrior {
    public static final PriorModel MODEL = new PriorModel(
            "tikhonov1",
            Set.of(Trait.CONVEX),
            new Scaling(0.06, 2, 2),
            0,
            (d, beta, sweep) -> new Tikhonov1Prior(d, sweep));

    private final Differences differences;
    private final Sweep sweep;
    private final float diagonal;

    public Tikhonov1Prior(Differences differences, Sweep sweep) {
        this.differences = differences;
        this.sweep = sweep;
        diagonal = 4 * differences.weightSum(2);
    }

    @Override
    public double value(Grid x) {
        return sweep.sum((row, lane) -> {
            differences.squaredNorm(x, row, lane.temp(0), lane.temp(1));
            Rows.add(lane.total(0), lane.temp(0));
        });
    }

    @Override
    public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
        differences.laplacian(x, row, lane.temp(0), lane.temp(1), lane.temp(2));
        Rows.combine(out, out, -2 * factor, lane.temp(0));
    }

    @Override
    public void addCurvature(int row, float factor, float[] out, float[] temp) {
        Rows.shift(out, out, factor * diagonal);
    }
}
