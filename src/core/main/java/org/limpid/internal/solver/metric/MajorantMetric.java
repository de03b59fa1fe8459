package org.limpid.internal.solver.metric;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.term.Smooth;

/** Majorise-minimise: D is the curvature of a separable parabola that touches the smooth part and lies above it. */
public final class MajorantMetric implements VariableMetric {
    private static final double WEIGHT_FLOOR = 1e-3;

    private final Smooth smooth;
    private final Sweep sweep;
    private final DataWeights weights;

    /** Renewed now and then, which is near enough where a line search follows. */
    public MajorantMetric(Smooth smooth, Sweep sweep) {
        this(smooth, Smooth.Weights.CURVATURE, sweep);
    }

    private MajorantMetric(Smooth smooth, Smooth.Weights kind, Sweep sweep) {
        this.smooth = smooth;
        this.sweep = sweep;
        weights = new DataWeights(smooth, kind, WEIGHT_FLOOR, sweep);
    }

    /** A true majorant at every step. */
    public static MajorantMetric strict(Smooth smooth, Sweep sweep) {
        return new MajorantMetric(smooth, Smooth.Weights.MAJORANT, sweep);
    }

    @Override
    public void update(Grid x, Grid scaling) {
        Grid curvature = weights.next();
        sweep.each((row, lane) -> {
            float[] metric = lane.temp(0);
            Rows.copy(metric, curvature.row(row));
            // Twice the diagonal bounds a diagonally dominant Hessian.
            smooth.addPriorCurvature(row, 2, metric, lane.temp(1));
            Rows.reciprocal(scaling.row(row), metric);
        });
    }
}
