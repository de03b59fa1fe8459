package org.limpid.internal.solver.step;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * Steps from Ritz values (Bonettini et al., section 4.1): the reciprocals of the positive eigenvalues of the scaled
 * Hessian in the span of the last three moves, shortest first. For the moves S and the changes Z that they made to the
 * gradient, those solve S'Z v = value S'DS v.
 *
 * <p>The paper spans the space by gradients. That is the same while each move is along its gradient, but under total
 * variation none is, and the values then say little about the Hessian.
 */
public final class Ritz extends StepRule {
    private static final int MEMORY = 3;

    /** Moves that differ by less than this share of their squared length are taken as dependent. */
    private static final double INDEPENDENCE = 1e-6;

    private final Sweep sweep;
    /** The last moves. */
    private final Grid[] moves = new Grid[MEMORY];
    /** S'Z, in which the Hessian's symmetry supplies the products of a move with an earlier change. */
    private final RealMatrix curvatures = MatrixUtils.createRealMatrix(MEMORY, MEMORY);

    private final Deque<Double> steps = new ArrayDeque<>();
    /** How many moves have been kept, since the last one that failed. They take the places in turn. */
    private int count;

    public Ritz(Sweep sweep) {
        this.sweep = sweep;
        Arrays.setAll(moves, i -> new Grid(sweep.shape()));
    }

    @Override
    public double next(Iterate iterate) {
        if (iterate.lambda == 0) {
            count = 0;
            steps.clear();
            return 1;
        }
        keep(iterate);
        if (steps.isEmpty()) {
            RealMatrix lengths = lengths(iterate.scaling);
            for (int used = Math.min(count, MEMORY); used > 0 && steps.isEmpty(); used--) {
                int[] newest = IntStream.range(count - used, count)
                        .map(i -> i % MEMORY)
                        .toArray();
                Arrays.stream(values(curvatures.getSubMatrix(newest, newest), lengths.getSubMatrix(newest, newest)))
                        .filter(value -> value > 0)
                        .map(value -> bounded(1 / value))
                        .sorted()
                        .forEach(steps::add);
            }
        }
        return steps.isEmpty() ? 1 : steps.remove();
    }

    private void keep(Iterate iterate) {
        int place = count++ % MEMORY;
        double[] sums = sweep.sums(MEMORY, (row, lane) -> {
            Rows.scale(moves[place].row(row), (float) iterate.lambda, iterate.direction.row(row));
            Rows.difference(lane.temp(0), 1, iterate.gradient.row(row), iterate.spare.row(row));
            for (int i = 0; i < MEMORY; i++) {
                Rows.addProduct(lane.total(i), moves[i].row(row), lane.temp(0));
            }
        });
        curvatures.setRow(place, sums);
        curvatures.setColumn(place, sums);
    }

    /** S'DS. */
    private RealMatrix lengths(Grid scaling) {
        double[] sums = sweep.sums(MEMORY * MEMORY, (row, lane) -> {
            for (int i = 0; i < MEMORY; i++) {
                Rows.divide(lane.temp(0), moves[i].row(row), scaling.row(row));
                for (int j = 0; j <= i; j++) {
                    Rows.addProduct(lane.total(i * MEMORY + j), lane.temp(0), moves[j].row(row));
                }
            }
        });
        double[][] entries = new double[MEMORY][MEMORY];
        for (int i = 0; i < MEMORY; i++) {
            for (int j = 0; j < MEMORY; j++) {
                entries[i][j] = sums[Math.max(i, j) * MEMORY + Math.min(i, j)];
            }
        }
        return MatrixUtils.createRealMatrix(entries);
    }

    /** The eigenvalues, or none if the moves are dependent. */
    private static double[] values(RealMatrix curvatures, RealMatrix lengths) {
        // Moves of unit length, as theirs can differ by orders of magnitude.
        RealMatrix unit = MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, lengths.getRowDimension())
                .mapToDouble(i -> 1 / Math.sqrt(lengths.getEntry(i, i)))
                .toArray());
        RealMatrix gram = symmetric(unit.multiply(lengths).multiply(unit));
        if (!Double.isFinite(gram.getFrobeniusNorm() + curvatures.getFrobeniusNorm())) {
            return new double[0];
        }
        try {
            RealMatrix basis = MatrixUtils.inverse(new CholeskyDecomposition(gram, 0, INDEPENDENCE).getL())
                    .multiply(unit);
            return new EigenDecomposition(symmetric(basis.multiply(curvatures).multiply(basis.transpose())))
                    .getRealEigenvalues();
        } catch (NonPositiveDefiniteMatrixException e) {
            return new double[0];
        }
    }

    /** Removes what rounding has left unsymmetric. */
    private static RealMatrix symmetric(RealMatrix matrix) {
        return matrix.add(matrix.transpose()).scalarMultiply(0.5);
    }
}
