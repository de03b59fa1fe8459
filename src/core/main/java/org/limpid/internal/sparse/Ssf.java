package org.limpid.internal.sparse;

import java.util.List;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.solver.Stepper;

/**
 * Separable surrogate functionals for |A z - b|^2 + sum of w[j] rho(z[j]): iterated shrinkage, with no search (Elad,
 * Matalon and Zibulevsky, equation 3.10).
 */
public final class Ssf implements Stepper {
    private final SparsePoint point;
    private final Direction direction;
    private final SparsePoint.Move move;

    /** Moves the start in place, and needs a bound on the eigenvalues of A'A. */
    public Ssf(SparseFit fit, double bound, Bands start, Workers workers) {
        point = new SparsePoint(fit, start, 1, workers);
        direction = Direction.surrogate(fit, bound);
        move = point.newMove();
    }

    @Override
    public void step() {
        point.aim(direction, move);
        point.advance(List.of(move), new double[] {1});
    }

    @Override
    public double objective() {
        return point.objective();
    }
}
