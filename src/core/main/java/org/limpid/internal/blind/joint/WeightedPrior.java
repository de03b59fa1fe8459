package org.limpid.internal.blind.joint;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.internal.term.Tikhonov0Prior;

/** A weighted term lambda R of blind deconvolution. R is quadratic in z or in its differences, or the hypersurface. */
public final class WeightedPrior {

    private final PriorModel.Scaling scaling;
    private final double weight;
    private final double beta;
    private final Differences differences;
    private final Sweep sweep;
    private final SmoothPrior prior;

    /** The derivative of a term at z along d. */
    public static double slopeAlong(Penalty term, Grid z, Grid d, Differences differences, Workers workers) {
        Sweep sweep = new Sweep(z.shape(), workers);
        Grid gradient = new Grid(z.shape());
        new WeightedPrior(term, differences, sweep).addGradient(z, gradient);
        return sweep.sum((row, lane) -> Rows.addProduct(lane.total(0), d.row(row), gradient.row(row)));
    }

    WeightedPrior(Penalty term, Differences differences, Sweep sweep) {
        weight = term.weight();
        beta = term.beta();
        PriorModel model = weight > 0 ? term.prior() : Tikhonov0Prior.MODEL;
        scaling = model.scaling();
        this.sweep = sweep;
        this.differences = differences;
        prior = model.smooth().on(differences, beta, sweep);
    }

    double value(Grid z) {
        return weight * prior.value(z);
    }

    /** Adds the gradient to out, and returns the value. */
    double addGradient(Grid z, Grid out) {
        double value = value(z);
        sweep.each((row, lane) -> prior.addGradient(z, row, (float) weight, out.row(row), lane));
        return value;
    }

    /** The paper divides by beta squared, which is no bound for a beta above 1. */
    double lipschitz() {
        double squaredNorm = scaling.order() == 0 ? 1 : 4.0 * differences.weightSum(2);
        return weight * (scaling.degree() == 2 ? 2 * squaredNorm : squaredNorm / beta);
    }

    /** How far the term at z + share d lies above its tangent at z. Subtracting values would lose that to rounding. */
    double excess(Grid z, double share, Grid d) {
        if (scaling.degree() == 2) {
            return share * share * value(d);
        }
        float squaredBeta = (float) (beta * beta);
        return weight
                * sweep.sum((row, lane) -> {
                    float[] before = lane.temp(0);
                    float[] after = lane.temp(1);
                    float[] moved = lane.temp(2);
                    float[] growth = lane.temp(3);
                    float[] a = lane.temp(4);
                    float[] step = lane.temp(5);
                    float[] b = lane.temp(6);
                    for (int i = 0; i < 4; i++) {
                        Arrays.fill(lane.temp(i), 0);
                    }
                    for (int c = 0; c < differences.components(); c++) {
                        differences.apply(z, row, c, a);
                        differences.apply(d, row, c, step);
                        Rows.scale(step, (float) share, step);
                        Rows.combine(b, a, 1, step);
                        Rows.addProduct(before, a, a);
                        Rows.addProduct(after, b, b);
                        Rows.addProduct(moved, step, step);
                        Rows.add(b, a);
                        Rows.addProduct(growth, step, b);
                    }
                    Rows.root(before, before, squaredBeta);
                    Rows.root(after, after, squaredBeta);
                    // For vectors A and B, |B| - A . B / |A| = (|B - A|^2 - (|B| - |A|)^2) / (2 |A|).
                    Rows.add(after, before);
                    Rows.divide(growth, growth, after);
                    Rows.multiply(growth, growth, growth);
                    Rows.difference(moved, 1, moved, growth);
                    Rows.addQuotient(lane.total(0), 0.5f, moved, before);
                });
    }
}
