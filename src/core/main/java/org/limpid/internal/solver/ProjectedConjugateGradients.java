package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.solver.metric.VariableMetric;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Differentiable;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.tune.Trial;

/**
 * Minimises a smooth f0 over x that is nowhere negative. It is scaled gradient projection, with a multiple of the last move
 * added before the projection, by the rule of Hestenes and Stiefel. A parabola then finds the least point on the way there.
 * Unlike Barzilai-Borwein steps, these gain steadily, so that runs on similar images stay alike.
 */
public final class ProjectedConjugateGradients extends ProximalGradient {
    /** A step aims this far beyond the expected least point, as one behind the projection would cost another product. */
    private static final double OVERSHOOT = 1.5;

    /** A least point this near the end of the way is not worth another trial. */
    private static final double NEAR = 0.9;

    /** The factor by which a step may be longer or shorter than the last. */
    private static final double CHANGE = 4;

    /** Samples on their way to the bound are put on it from this share of the start's mean, before they turn subnormal. */
    private static final double NEGLIGIBLE = 1e-12;

    private final float grain;
    private double alpha = OVERSHOOT;

    public ProjectedConjugateGradients(Differentiable f0, VariableMetric metric, Grid start, Sweep sweep) {
        super(f0, new NonNegativity(sweep), metric, start, sweep);
        grain = (float) (NEGLIGIBLE * start.mean() / Math.ulp(1f));
    }

    @Override
    public void step() {
        linearise();
        double slope = project(at.lambda > 0 ? beta() : 0);
        slope = slope < 0 ? slope : project(0);
        if (!(slope < 0)) {
            at.lambda = 0;
            return;
        }
        Trial whole = aim(new Proximal.Point(slope, 0, 0, 0, 0));
        double bend = 2 * (whole.change() - slope);
        double least = bend > 0 ? Math.max(-slope / bend, 1 / (CHANGE * OVERSHOOT)) : CHANGE;
        Trial trial = armijo(least < NEAR ? tryAt(least) : whole, slope);
        accept(trial);
        double factor = OVERSHOOT * (trial.lambda() < 1 ? trial.lambda() : least);
        alpha = StepRule.bounded(alpha * Math.max(1 / CHANGE, Math.min(CHANGE, factor)));
    }

    /** The multiple of the last direction. The scaled gradient counts only as far as the bound lets it move. */
    private double beta() {
        float reciprocal = (float) (1 / alpha);
        double[] sums = sweep.sums(2, (row, lane) -> {
            float[] z = lane.temp(0);
            float[] scaled = lane.temp(1);
            Rows.difference(z, 1, at.gradient.row(row), at.spare.row(row));
            Rows.addProduct(lane.total(1), at.direction.row(row), z);
            Rows.multiply(scaled, at.scaling.row(row), at.gradient.row(row));
            Rows.scale(lane.temp(2), reciprocal, at.x.row(row));
            Rows.min(scaled, scaled, lane.temp(2));
            Rows.addProduct(lane.total(0), scaled, z);
        });
        return sums[0] > 0 && sums[1] > 0 ? sums[0] / sums[1] : 0;
    }

    /** Leaves the projected point in the spare grid and the way there as the direction. Returns the slope along it. */
    private double project(double beta) {
        float forward = (float) (alpha * beta);
        float downhill = (float) -alpha;
        return sweep.sum((row, lane) -> {
            float[] x = at.x.row(row);
            float[] y = at.spare.row(row);
            float[] d = at.direction.row(row);
            Rows.shift(x, x, grain);
            Rows.shift(x, x, -grain);
            Rows.multiply(lane.temp(0), at.scaling.row(row), at.gradient.row(row));
            Rows.combine(y, x, downhill, lane.temp(0));
            Rows.combine(y, y, forward, d);
            Rows.atLeast(y, y, 0);
            Rows.difference(d, 1, y, x);
            Rows.addProduct(lane.total(0), d, at.gradient.row(row));
        });
    }
}
