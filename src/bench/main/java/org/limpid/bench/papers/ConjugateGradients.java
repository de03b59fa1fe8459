package org.limpid.bench.papers;

import java.util.List;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.solver.Stepper;
import org.limpid.internal.sparse.Direction;
import org.limpid.internal.sparse.SparseFit;
import org.limpid.internal.sparse.SparsePoint;
import org.limpid.internal.sparse.Subspace;

/** Polak and Ribière's conjugate gradients with an exact line search, restarted where their factor turns negative. */
final class ConjugateGradients implements Stepper {
    private final SparsePoint point;
    private final Direction steepest;
    private final Direction descent;
    private final SparsePoint.Move fresh;
    private final SparsePoint.Move conjugate;
    private final Bands downhill;
    private final Bands before;
    private double lastProduct;
    private double lastLength;

    /** The descent is the steepest, or that under a preconditioner. Moves the start in place. */
    ConjugateGradients(SparseFit fit, Direction descent, Bands start, Workers workers) {
        point = new SparsePoint(fit, start, 1, workers);
        steepest = Direction.gradient(fit);
        this.descent = descent;
        fresh = point.newMove();
        conjugate = point.newMove();
        downhill = Bands.zeros(start.shapes());
        before = Bands.zeros(start.shapes());
    }

    @Override
    public void step() {
        point.aim(
                (row, z, pull, lane) -> {
                    Rows.copy(before.row(row), downhill.row(row));
                    Rows.copy(downhill.row(row), pull);
                    steepest.replace(row, z, downhill.row(row), lane);
                    descent.replace(row, z, pull, lane);
                },
                fresh);
        double product = Combinations.dot(fresh.along(), downhill);
        // The last step is the last direction times its length.
        double factor = lastProduct * lastLength > 0
                ? Math.max(0, product - Combinations.dot(fresh.along(), before)) / (lastProduct * lastLength)
                : 0;
        Combinations.set(conjugate, fresh, factor, conjugate);
        double[] length = new Subspace(point, List.of(conjugate)).minimum();
        point.advance(List.of(conjugate), length);
        lastProduct = product;
        lastLength = length[0];
    }

    @Override
    public double objective() {
        return point.objective();
    }
}
