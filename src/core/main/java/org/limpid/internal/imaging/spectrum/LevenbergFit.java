package org.limpid.internal.imaging.spectrum;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Minimises half a sum of squares by Levenberg's method, for unknowns that each have a standard normal prior. */
public final class LevenbergFit {
    private static final int MOST_STEPS = 40;

    /** A step that gains less than this, in the logarithm of the probability, is the last. */
    private static final double LEAST_GAIN = 0.02;

    private static final double MOST_DAMPING = 1e9;
    private static final double DAMPING_FACTOR = 5;

    /** The residuals at a point, without those of the prior, and their derivatives. */
    public record Linearisation(RealVector residuals, RealMatrix jacobian) {}

    /**
     * Where a descent ended.
     *
     * @param curvature the Gauss-Newton matrix there, whose inverse is the posterior's covariance
     */
    public record Minimum(RealVector point, double cost, CholeskyDecomposition curvature) {
        /** Laplace's approximation to the logarithm of the probability of the data, up to a constant. */
        double evidence() {
            RealMatrix root = curvature.getL();
            return -cost
                    - IntStream.range(0, point.getDimension())
                            .mapToDouble(i -> StrictMath.log(root.getEntry(i, i)))
                            .sum();
        }
    }

    private LevenbergFit() {}

    /** The model must be finite at the start. */
    public static Minimum from(RealVector start, Function<RealVector, Linearisation> model) {
        RealVector point = start;
        Linearisation at = model.apply(point);
        RealMatrix normal = at.jacobian.transpose().multiply(at.jacobian);
        double damping = 1;
        double gain = LEAST_GAIN;
        for (int steps = 0; steps < MOST_STEPS && gain >= LEAST_GAIN && damping < MOST_DAMPING; ) {
            RealVector slope = at.jacobian.preMultiply(at.residuals).add(point);
            RealVector next =
                    point.subtract(factor(normal, 1 + damping).getSolver().solve(slope));
            Linearisation there = model.apply(next);
            if (cost(next, there) < cost(point, at)) {
                gain = cost(point, at) - cost(next, there);
                point = next;
                at = there;
                normal = at.jacobian.transpose().multiply(at.jacobian);
                damping /= DAMPING_FACTOR;
                steps++;
            } else {
                damping *= DAMPING_FACTOR;
            }
        }
        return new Minimum(point, cost(point, at), factor(normal, 1));
    }

    private static double cost(RealVector point, Linearisation at) {
        return (at.residuals.dotProduct(at.residuals) + point.dotProduct(point)) / 2;
    }

    /** The slight share of the diagonal outweighs the rounding of a matrix whose entries are huge. */
    private static CholeskyDecomposition factor(RealMatrix normal, double ridge) {
        RealMatrix sum = normal.copy();
        for (int i = 0; i < sum.getRowDimension(); i++) {
            sum.addToEntry(i, i, ridge + 1e-12 * sum.getEntry(i, i));
        }
        return new CholeskyDecomposition(sum, Double.POSITIVE_INFINITY, 0);
    }
}
