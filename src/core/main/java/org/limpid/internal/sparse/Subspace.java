package org.limpid.internal.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.limpid.internal.grid.Sweep;

/**
 * Minimises a {@link SparseFit} over z plus the span of a few moves, by Newton's method and without a product with A.
 * It looks at slopes alone, as differences of the objective drown in rounding long before those do.
 */
public final class Subspace {
    /** A search along a line ends within this share of its length from the minimum. */
    private static final double NEAR = 0.02;

    private static final int MOST_TRIALS = 40;

    /** Newton's method ends once it promises less than this share of what it has gained. */
    private static final double NEGLIGIBLE = 1e-3;

    private static final int MOST_ROUNDS = 7;

    /** Added to the unit diagonal of a Hessian, so that moves which all but coincide are not played off. */
    private static final double RIDGE = 1e-6;

    private final SparsePoint point;
    private final List<SparsePoint.Move> moves;
    private final int size;

    /** The data term, which is quadratic, at z. */
    private final Local data;

    private double gained;

    /** The objective's gradient and Hessian with respect to the shares of the moves. */
    private record Local(RealVector shares, RealVector gradient, RealMatrix hessian) {}

    public Subspace(SparsePoint point, List<SparsePoint.Move> moves) {
        this.point = point;
        this.moves = moves;
        size = moves.size();
        double[] sums = point.overData().sums(size * (size + 3) / 2, (row, lane) -> {
            float[] residual = point.residual().row(row);
            Arrays.fill(lane.temp(0), 1);
            addTerms(i -> moves.get(i).image().row(row), residual, lane.temp(0), lane);
        });
        data = unpack(new ArrayRealVector(size), sums, 2);
    }

    /** The shares of the moves. The result is at least as good as the best along the first move. */
    public double[] minimum() {
        Local at = at(new ArrayRealVector(size));
        if (point.fit().penalty().isQuadratic()) {
            return newton(at).toArray();
        }
        // A kink at z hides from the Hessian there, so the first move is searched on its own.
        RealVector first = new ArrayRealVector(size);
        double bend = at.hessian.getEntry(0, 0);
        first.setEntry(0, bend > 0 ? -at.gradient.getEntry(0) / bend : 0);
        at = along(at, first);
        for (int round = 0; round < MOST_ROUNDS && size > 1; round++) {
            RealVector step = newton(at);
            Local next = -step.dotProduct(at.gradient) / 2 > NEGLIGIBLE * gained ? along(at, step) : at;
            if (next.equals(at)) {
                break;
            }
            at = next;
        }
        return at.shares.toArray();
    }

    /** The length of A times a combination of the moves. */
    double imageLength(RealVector shares) {
        return Math.sqrt(Math.max(0, shares.dotProduct(data.hessian.operate(shares))) / 2);
    }

    private RealVector newton(Local at) {
        RealVector scale = new ArrayRealVector(size);
        for (int i = 0; i < size; i++) {
            double bend = at.hessian.getEntry(i, i);
            scale.setEntry(i, bend > 0 ? 1 / Math.sqrt(bend) : 0);
        }
        RealMatrix scaled = scale.outerProduct(scale);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                scaled.setEntry(i, j, i == j ? 1 + RIDGE : scaled.getEntry(i, j) * at.hessian.getEntry(i, j));
            }
        }
        return new SingularValueDecomposition(scaled)
                .getSolver()
                .solve(at.gradient.ebeMultiply(scale))
                .ebeMultiply(scale)
                .mapMultiply(-1);
    }

    /** Brackets the slope's zero. By convexity, every point before it is lower than the start. */
    private Local along(Local start, RealVector step) {
        double leastBend = step.dotProduct(data.hessian.operate(step));
        Local best = start;
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        double t = 1;
        for (int trial = 0; trial < MOST_TRIALS && low < (1 - NEAR) * high; trial++) {
            Local here = at(start.shares.add(step.mapMultiply(t)));
            double slope = step.dotProduct(here.gradient);
            // The data term alone bends enough to put the minimum this near.
            boolean near = Math.abs(slope) <= NEAR * leastBend * t;
            if (slope <= 0 || near) {
                gained += (t - low) * (leastBend * (t - low) / 2 - slope);
                best = here;
                low = t;
            } else {
                high = t;
            }
            if (near) {
                break;
            }
            // A little beyond Newton's step, so that the bracket closes from both sides.
            double next = t - slope / step.dotProduct(here.hessian.operate(step)) - Math.signum(slope) * NEAR * t / 4;
            boolean inside = next > low && next < high && (trial % 3 < 2 || Double.isInfinite(high));
            t = Double.isInfinite(high) && trial > 1
                    ? Math.max(2 * t, next)
                    : inside ? next : (low + Math.min(high, 4 * t)) / 2;
        }
        return best;
    }

    private Local at(RealVector shares) {
        SparseFit fit = point.fit();
        double[] sums = point.overBands().sums(size * (size + 3) / 2, (row, lane) -> {
            float[] z = point.z().row(row);
            for (int i = 0; i < size; i++) {
                if (shares.getEntry(i) != 0) {
                    combine(
                            lane.temp(0),
                            z,
                            (float) shares.getEntry(i),
                            moves.get(i).along().row(row));
                    z = lane.temp(0);
                }
            }
            fit.penalty().derive(z, fit.weights().row(row), lane.temp(1), lane.temp(2));
            addTerms(i -> moves.get(i).along().row(row), lane.temp(1), lane.temp(2), lane);
        });
        Local penalty = unpack(shares, sums, 1);
        return new Local(
                shares,
                penalty.gradient.add(data.gradient).add(data.hessian.operate(shares)),
                penalty.hessian.add(data.hessian));
    }

    /** For each move, its product with the first derivative, and then with the second and each move up to itself. */
    private void addTerms(IntFunction<float[]> rows, float[] first, float[] second, Sweep.Lane lane) {
        int sum = 0;
        for (int i = 0; i < size; i++) {
            float[] move = rows.apply(i);
            float[] total = lane.total(sum++);
            for (int x = 0; x < move.length; x++) {
                total[x] += move[x] * first[x];
            }
            for (int j = 0; j <= i; j++) {
                addProducts(lane.total(sum++), move, second, rows.apply(j));
            }
        }
    }

    private Local unpack(RealVector shares, double[] sums, double factor) {
        Local local = new Local(shares, new ArrayRealVector(size), MatrixUtils.createRealMatrix(size, size));
        int sum = 0;
        for (int i = 0; i < size; i++) {
            local.gradient.setEntry(i, factor * sums[sum++]);
            for (int j = 0; j <= i; j++) {
                local.hessian.setEntry(i, j, factor * sums[sum]);
                local.hessian.setEntry(j, i, factor * sums[sum++]);
            }
        }
        return local;
    }

    private static void combine(float[] out, float[] z, float share, float[] move) {
        for (int x = 0; x < move.length; x++) {
            out[x] = z[x] + share * move[x];
        }
    }

    private static void addProducts(float[] total, float[] a, float[] b, float[] c) {
        for (int x = 0; x < a.length; x++) {
            total[x] += a[x] * b[x] * c[x];
        }
    }
}
