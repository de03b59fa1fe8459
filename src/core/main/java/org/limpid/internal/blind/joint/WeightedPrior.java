package org.limpid.internal.blind.joint;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;

/** A weighted term lambda R of blind deconvolution. R is convex, and its gradient is Lipschitz continuous. */
public final class WeightedPrior {

    private final Kind kind;
    private final double weight;
    private final double beta;
    private final Differences differences;
    private final Sweep sweep;
    private final SmoothPrior prior;

    /** The terms of Cornelio, Porta and Prato. */
    public enum Kind {
        TIKHONOV0,
        TIKHONOV1,
        HYPERSURFACE
    }

    /** A term that is not yet bound to a size. Only the hypersurface uses beta. */
    public record Choice(Kind kind, double weight, double beta) {

        /** The term that has the same value at z / unit, divided by {@code divisor}. */
        public Choice inUnits(double unit, double divisor) {
            return new Choice(kind, weight * (kind == Kind.HYPERSURFACE ? unit : unit * unit) / divisor, beta / unit);
        }

        /** The derivative of the term at z along d. */
        public double slopeAlong(Grid z, Grid d, Differences differences, Workers workers) {
            Sweep sweep = new Sweep(z.shape(), workers);
            Grid gradient = new Grid(z.shape());
            new WeightedPrior(this, differences, sweep).addGradient(z, gradient);
            return sweep.sum((row, lane) -> Rows.addProduct(lane.total(0), d.row(row), gradient.row(row)));
        }
    }

    WeightedPrior(Choice choice, Differences differences, Sweep sweep) {
        weight = choice.weight;
        kind = weight > 0 ? choice.kind : Kind.TIKHONOV0;
        beta = choice.beta;
        this.sweep = sweep;
        this.differences = differences;
        prior = switch (kind) {
            case TIKHONOV0 -> new Tikhonov0Prior(sweep);
            case TIKHONOV1 -> new Tikhonov1Prior(differences, sweep);
            case HYPERSURFACE -> new HypersurfacePrior(differences, beta, sweep);
        };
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
        double ofDifferences = 4.0 * differences.weightSum(2);
        return weight
                * switch (kind) {
                    case TIKHONOV0 -> 2;
                    case TIKHONOV1 -> 2 * ofDifferences;
                    case HYPERSURFACE -> ofDifferences / beta;
                };
    }

    /** How far the term at z + share d lies above its tangent at z. Subtracting values would lose that to rounding. */
    double excess(Grid z, double share, Grid d) {
        if (kind != Kind.HYPERSURFACE) {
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
