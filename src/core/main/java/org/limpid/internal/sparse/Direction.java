package org.limpid.internal.sparse;

import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/** Where a step on a {@link SparseFit} heads from z. Equations are those of Elad, Matalon and Zibulevsky. */
@FunctionalInterface
public interface Direction {
    /** Replaces a row of A'(A z - b) by that of the direction. */
    void replace(int row, float[] z, float[] pull, Sweep.Lane lane);

    /** Steepest descent. */
    static Direction gradient(SparseFit fit) {
        return (row, z, pull, lane) -> {
            fit.penalty().derive(z, fit.weights().row(row), lane.temp(0), lane.temp(1));
            Rows.scale(pull, -2, pull);
            Rows.difference(pull, 1, pull, lane.temp(0));
        };
    }

    /** The same, divided by the diagonal of the Hessian. Takes that of A'A. */
    static Direction preconditioned(SparseFit fit, Bands norms) {
        Direction gradient = gradient(fit);
        return (row, z, pull, lane) -> {
            gradient.replace(row, z, pull, lane);
            float[] norm = norms.row(row);
            float[] bend = lane.temp(1);
            for (int i = 0; i < pull.length; i++) {
                pull[i] /= 2 * norm[i] + bend[i];
            }
        };
    }

    /** PCD, equation 2.4: to the minimum along each coordinate, all at once. Takes the diagonal of A'A. */
    static Direction coordinates(SparseFit fit, Bands norms) {
        return (row, z, pull, lane) -> {
            float[] norm = norms.row(row);
            float[] w = fit.weights().row(row);
            float[] delta = lane.temp(0);
            for (int i = 0; i < pull.length; i++) {
                delta[i] = 1 / norm[i];
            }
            for (int i = 0; i < pull.length; i++) {
                pull[i] = z[i] - pull[i] * delta[i];
                delta[i] *= 0.5f * w[i];
            }
            fit.penalty().shrink(pull, delta, lane.temp(1));
            Rows.difference(pull, 1, pull, z);
        };
    }

    /** SSF, equation 3.10: to the minimum of a separable surrogate. Takes a bound on the eigenvalues of A'A. */
    static Direction surrogate(SparseFit fit, double bound) {
        return coordinates(fit, Bands.constants(fit.operator().bands(), band -> bound));
    }
}
