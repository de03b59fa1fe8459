package org.limpid.internal.term;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.term.PriorModel.Scaling;
import org.limpid.internal.term.PriorModel.Trait;

/**
 * A multiple of the total variation, isotropic or not, together with non-negativity.
 *
 * <p>Its proximal point is approximated through the dual problem (Bonettini et al., equation 14), in a field v of
 * vectors of at most unit length. For a given v the best point is y(v), the projected step against gradient + weight
 * D' v, and the duality gap is weight sum(|D y| - v . D y). Each call goes on from the v at which the last one ended.
 *
 * <p>The ascent is accelerated in Tseng's form rather than FISTA's. Its points all lie inside the constraint set, so
 * one y(v) serves both the step and the stopping rule. Each voxel has a step of its own, from Gershgorin's bound, as
 * the metric can span many orders of magnitude.
 */
public final class TotalVariation implements Proximal {
    public static final PriorModel ISOTROPIC = model("tv", true);
    public static final PriorModel ANISOTROPIC = model("tv-aniso", false);

    private static final int MOST_ITERATIONS = 50;

    private final TotalVariationDual variation;
    private final Sweep sweep;
    private final float stencilSum;
    private final Grid[] dual;
    /** The sequence that takes long steps, of which the dual is a running average. */
    private final Grid[] lead;

    public TotalVariation(Differences differences, double weight, boolean isotropic, Sweep sweep) {
        this.sweep = sweep;
        variation = new TotalVariationDual(differences, weight, isotropic, sweep);
        stencilSum = 2 * differences.weightSum(1);
        dual = variation.dual;
        lead = variation.ahead;
    }

    @Override
    public double value(Grid x) {
        return variation.value(x);
    }

    @Override
    public Point approximate(Model model, Predicate<Point> isAccurate, Grid y, Grid direction) {
        for (int k = 0; ; k++) {
            int iteration = k;
            double[] smooth = sweep.sums(2, (row, lane) -> {
                variation.slope(model.gradient(), dual, row, lane.temp(0), lane.temp(1));
                NonNegativity.project(model, row, lane.temp(0), y.row(row), direction.row(row), lane);
            });
            double[] sums = sweep.sums(2, (row, lane) -> {
                variation.addVariation(y, row, lane);
                for (int c = 0; c < dual.length; c++) {
                    Rows.addProduct(lane.total(1), dual[c].row(row), lane.temp(c));
                }
                ascend(model, row, iteration, lane);
            });
            double value = variation.weight * sums[0];
            Point point = new Point(
                    smooth[0] + value - model.valueAtX(),
                    smooth[1],
                    value,
                    variation.weight * (sums[0] - sums[1]),
                    k + 1);
            if (isAccurate.test(point) || k + 1 == MOST_ITERATIONS) {
                return point;
            }
        }
    }

    @Override
    public SaddleForm saddle() {
        return variation;
    }

    /** One step of the dual on one row, from the field D y in the lane. */
    private void ascend(Model model, int row, int iteration, Sweep.Lane lane) {
        float theta = 2f / (iteration + 2);
        float nextTheta = 2f / (iteration + 3);
        Grid[] from = iteration == 0 ? dual : lead;
        float[] bound = stepBound(model.scaling(), row, lane);
        float step = (float) (1 / (model.alpha() * variation.weight * stencilSum * theta));
        for (int c = 0; c < dual.length; c++) {
            longStep(lane.temp(c), from[c].row(row), step, bound);
        }
        variation.project(lane);
        for (int c = 0; c < dual.length; c++) {
            average(dual[c].row(row), from[c].row(row), lane.temp(c), theta, nextTheta);
            Rows.copy(lead[c].row(row), lane.temp(c));
        }
    }

    /** The largest, over a voxel's forward edges, of the edge's weight times the scaling at its two ends. */
    private float[] stepBound(Grid scaling, int row, Sweep.Lane lane) {
        float[] bound = lane.temp(TotalVariationDual.FREE_TEMP);
        float[] here = scaling.row(row);
        Arrays.fill(bound, 0);
        for (int c = 0; c < dual.length; c++) {
            float[] there = variation.differences.next(scaling, row, c, lane.temp(TotalVariationDual.FREE_TEMP + 1));
            float w = variation.differences.weight(c);
            for (int i = 0; i < bound.length; i++) {
                bound[i] = Math.max(bound[i], w * (here[i] + there[i]));
            }
        }
        return bound;
    }

    private static void longStep(float[] slope, float[] from, float step, float[] bound) {
        for (int i = 0; i < slope.length; i++) {
            slope[i] = from[i] + step * slope[i] / bound[i];
        }
    }

    private static void average(float[] dual, float[] lead, float[] nextLead, float theta, float nextTheta) {
        for (int i = 0; i < dual.length; i++) {
            float moved = dual[i] + theta * (nextLead[i] - lead[i]);
            dual[i] = moved + nextTheta * (nextLead[i] - moved);
        }
    }

    private static PriorModel model(String name, boolean isotropic) {
        return new PriorModel(
                name,
                Set.of(Trait.CONVEX),
                new Scaling(0.07, 1, 1),
                6,
                null,
                (d, weight, sweep) -> new TotalVariation(d, weight, isotropic, sweep));
    }
}
