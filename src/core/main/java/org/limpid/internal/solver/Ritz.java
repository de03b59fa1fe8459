package org.limpid.internal.solver;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * Steps from Ritz values (Bonettini et al., section 4.1). The last three gradients, scaled by D^(-1/2) and zero on the
 * bound, span a Krylov space of the scaled Hessian. The reciprocals of its positive eigenvalues in that space are the
 * next steps, shortest first.
 */
public final class Ritz extends StepRule {
    private static final int MEMORY = 3;

    /** Gradients that differ by less than this share of their squared length are taken as dependent. */
    private static final double INDEPENDENCE = 1e-6;

    private final Sweep sweep;
    /** The kept gradients, oldest first, and the length alpha lambda of the move made from each. */
    private final Grid[] gradients = new Grid[MEMORY];

    private final double[] moves = new double[MEMORY];
    private final Deque<Double> steps = new ArrayDeque<>();
    private int kept;

    public Ritz(Sweep sweep) {
        this.sweep = sweep;
        Arrays.setAll(gradients, i -> new Grid(sweep.shape()));
    }

    @Override
    double next(Iterate iterate) {
        if (iterate.lambda == 0) {
            kept = 0;
            steps.clear();
        } else {
            moves[kept - 1] = iterate.alpha * iterate.lambda;
        }
        if (steps.isEmpty() && kept > 0) {
            RealMatrix products = products(iterate);
            for (int oldest = 0; oldest < kept && steps.isEmpty(); oldest++) {
                Arrays.stream(values(products.getSubMatrix(oldest, kept - 1, oldest, kept), oldest))
                        .filter(value -> value > 0)
                        .map(value -> bounded(1 / value))
                        .sorted()
                        .forEach(steps::add);
            }
        }
        keep(iterate);
        return steps.isEmpty() ? 1 : steps.remove();
    }

    /** G' [G g], for the kept gradients G and the current one g. */
    private RealMatrix products(Iterate iterate) {
        double[] sums = sweep.sums(kept * (kept + 3) / 2, (row, lane) -> {
            float[] current = lane.temp(0);
            scaledGradient(iterate, row, current);
            for (int i = 0, sum = 0; i < kept; i++) {
                for (int j = i; j <= kept; j++) {
                    Rows.addProduct(
                            lane.total(sum++), gradients[i].row(row), j < kept ? gradients[j].row(row) : current);
                }
            }
        });
        RealMatrix products = MatrixUtils.createRealMatrix(kept + 1, kept + 1);
        for (int i = 0, sum = 0; i < kept; i++) {
            for (int j = i; j <= kept; j++) {
                products.setEntry(i, j, sums[sum]);
                products.setEntry(j, i, sums[sum++]);
            }
        }
        return products;
    }

    /** The eigenvalues of the tridiagonal form of Phi = [R r] Gamma inverse(R), or none if G is degenerate. */
    private double[] values(RealMatrix products, int oldest) {
        int m = products.getRowDimension();
        RealMatrix gram = products.getSubMatrix(0, m - 1, 0, m - 1);
        RealMatrix lower;
        try {
            lower = new CholeskyDecomposition(gram, 0, INDEPENDENCE * gram.getTrace()).getL();
        } catch (NonPositiveDefiniteMatrixException e) {
            return new double[0];
        }
        RealMatrix gamma = MatrixUtils.createRealMatrix(m + 1, m);
        for (int i = 0; i < m; i++) {
            gamma.setEntry(i, i, 1 / moves[oldest + i]);
            gamma.setEntry(i + 1, i, -1 / moves[oldest + i]);
        }
        RealMatrix inverse = MatrixUtils.inverse(lower);
        RealMatrix phi = inverse.multiply(products).multiply(gamma).multiply(inverse.transpose());
        double[] diagonal = new double[m];
        double[] below = new double[m - 1];
        Arrays.setAll(diagonal, i -> phi.getEntry(i, i));
        Arrays.setAll(below, i -> phi.getEntry(i + 1, i));
        return Double.isFinite(phi.getFrobeniusNorm())
                ? new EigenDecomposition(diagonal, below).getRealEigenvalues()
                : new double[0];
    }

    private void keep(Iterate iterate) {
        if (kept == MEMORY) {
            Grid oldest = gradients[0];
            kept--;
            System.arraycopy(gradients, 1, gradients, 0, kept);
            System.arraycopy(moves, 1, moves, 0, kept);
            gradients[kept] = oldest;
        }
        Grid newest = gradients[kept++];
        sweep.each((row, lane) -> scaledGradient(iterate, row, newest.row(row)));
    }

    private static void scaledGradient(Iterate iterate, int row, float[] out) {
        Rows.root(out, iterate.scaling.row(row), 0);
        Rows.multiply(out, out, iterate.gradient.row(row));
        Rows.wherePositive(out, out, iterate.x.row(row));
    }
}
