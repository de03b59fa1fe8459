package org.limpid.internal.model;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;

/**
 * A multiple of the total variation, isotropic or not, together with non-negativity.
 *
 * <p>Its proximal point is approximated through the dual problem (Bonettini et al., equation 14), in a field v of
 * vectors of at most unit length. For a given v the best point is y(v), the projected step against gradient + weight
 * D' v, and the dual function is Psi(v) = h(y) - weight sum(|D y| - v . D y). The ascent stops at the first v with h(y)
 * at most eta Psi(v) (equation 15), and the next call starts from that v.
 *
 * <p>The ascent is accelerated in Tseng's form rather than FISTA's. Its points all lie inside the constraint set, so
 * one y(v) serves both the step and the stopping rule. Each voxel has a step of its own, from Gershgorin's bound, as
 * the metric can span many orders of magnitude.
 */
public final class TotalVariation implements Proximal {
    /** The share of the best possible decrease of the model that a proximal point must be known to reach. */
    static final double ETA = 0.01;

    private static final int MOST_ITERATIONS = 50;
    private static final int NORM = 3;
    private static final int STEP = 4;
    private static final int TEMP = 5;

    private final Differences differences;
    private final float weight;
    private final boolean isotropic;
    private final Sweep sweep;
    private final float stencilSum;
    private final Grid[] dual;
    /** The sequence that takes long steps, of which the dual is a running average. */
    private final Grid[] lead;

    public TotalVariation(Differences differences, double weight, boolean isotropic, Sweep sweep) {
        this.differences = differences;
        this.weight = (float) weight;
        this.isotropic = isotropic;
        this.sweep = sweep;
        stencilSum = 2 * differences.weightSum(1);
        dual = new Grid[differences.components()];
        lead = new Grid[differences.components()];
        Arrays.setAll(dual, c -> new Grid(sweep.shape()));
        Arrays.setAll(lead, c -> new Grid(sweep.shape()));
    }

    @Override
    public double value(Grid x) {
        return weight * sweep.sum((row, lane) -> addVariation(x, row, lane));
    }

    @Override
    public Point approximate(Model model, Grid y, Grid direction) {
        for (int k = 0; ; k++) {
            int iteration = k;
            double smooth = sweep.sum((row, lane) -> {
                float[] slope = lane.temp(0);
                Rows.copy(slope, model.gradient().row(row));
                for (int c = 0; c < dual.length; c++) {
                    differences.addAdjoint(dual[c], row, c, weight, slope, lane.temp(1));
                }
                NonNegativity.project(model, row, slope, y.row(row), direction.row(row), lane.total(0));
            });
            double[] sums = sweep.sums(2, (row, lane) -> {
                addVariation(y, row, lane);
                for (int c = 0; c < dual.length; c++) {
                    Rows.addProduct(lane.total(1), dual[c].row(row), lane.temp(c));
                }
                ascend(model, row, iteration, lane);
            });
            double value = weight * sums[0];
            double primal = smooth + value - model.valueAtX();
            double psi = primal - weight * (sums[0] - sums[1]);
            if (primal <= ETA * psi || k + 1 == MOST_ITERATIONS) {
                return new Point(primal, value);
            }
        }
    }

    /** Adds a row's variation to the first total, and leaves the components of D x in the first temporaries. */
    private void addVariation(Grid x, int row, Sweep.Lane lane) {
        for (int c = 0; c < dual.length; c++) {
            differences.apply(x, row, c, lane.temp(c));
            if (!isotropic) {
                addAbsolute(lane.total(0), lane.temp(c));
            }
        }
        if (isotropic) {
            Rows.add(lane.total(0), length(lane));
        }
    }

    /** One step of the dual on one row, from the components of D y in the first temporaries. */
    private void ascend(Model model, int row, int iteration, Sweep.Lane lane) {
        float theta = 2f / (iteration + 2);
        float nextTheta = 2f / (iteration + 3);
        Grid[] from = iteration == 0 ? dual : lead;
        float[] bound = stepBound(model.scaling(), row, lane);
        float step = (float) (1 / (model.alpha() * weight * stencilSum * theta));
        for (int c = 0; c < dual.length; c++) {
            longStep(lane.temp(c), from[c].row(row), step, bound);
        }
        float[] length = isotropic ? length(lane) : null;
        for (int c = 0; c < dual.length; c++) {
            float[] next = lane.temp(c);
            shrinkToUnit(next, isotropic ? length : next);
            average(dual[c].row(row), from[c].row(row), next, theta, nextTheta);
            Rows.copy(lead[c].row(row), next);
        }
    }

    /** The largest, over a voxel's forward edges, of the edge's weight times the scaling at its two ends. */
    private float[] stepBound(Grid scaling, int row, Sweep.Lane lane) {
        float[] bound = lane.temp(STEP);
        float[] here = scaling.row(row);
        Arrays.fill(bound, 0);
        for (int c = 0; c < dual.length; c++) {
            float[] there = differences.next(scaling, row, c, lane.temp(TEMP));
            float w = differences.weight(c);
            for (int i = 0; i < bound.length; i++) {
                bound[i] = Math.max(bound[i], w * (here[i] + there[i]));
            }
        }
        return bound;
    }

    /** The length of the vectors whose components are in the first temporaries. */
    private float[] length(Sweep.Lane lane) {
        float[] length = lane.temp(NORM);
        Arrays.fill(length, 0);
        for (int c = 0; c < dual.length; c++) {
            Rows.addProduct(length, lane.temp(c), lane.temp(c));
        }
        Rows.root(length, length, 0);
        return length;
    }

    private static void longStep(float[] slope, float[] from, float step, float[] bound) {
        for (int i = 0; i < slope.length; i++) {
            slope[i] = from[i] + step * slope[i] / bound[i];
        }
    }

    private static void shrinkToUnit(float[] component, float[] length) {
        for (int i = 0; i < component.length; i++) {
            component[i] /= Math.max(Math.abs(length[i]), 1);
        }
    }

    private static void average(float[] dual, float[] lead, float[] nextLead, float theta, float nextTheta) {
        for (int i = 0; i < dual.length; i++) {
            float moved = dual[i] + theta * (nextLead[i] - lead[i]);
            dual[i] = moved + nextTheta * (nextLead[i] - moved);
        }
    }

    private static void addAbsolute(float[] total, float[] a) {
        for (int i = 0; i < total.length; i++) {
            total[i] += Math.abs(a[i]);
        }
    }
}
