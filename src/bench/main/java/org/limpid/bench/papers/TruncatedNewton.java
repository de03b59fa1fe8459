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

/**
 * Newton's method, with its system solved roughly by conjugate gradients and a line search on the result. A step here is
 * one of the inner ones, so that it costs what a step of the other solvers does.
 */
final class TruncatedNewton implements Stepper {
    private static final int MOST_INNER = 20;

    /** The inner solve ends once its squared residual has fallen to this share. */
    private static final double FORCING = 0.01;

    private final SparsePoint point;
    private final SparseFit fit;
    private final Bands residual;
    private final Bands bent;
    private final SparsePoint.Move inner;
    private SparsePoint.Move newton;
    private double first;
    private int taken;

    /** Moves the start in place. */
    TruncatedNewton(SparseFit fit, Bands start, Workers workers) {
        this.fit = fit;
        point = new SparsePoint(fit, start, 1, workers);
        residual = Bands.zeros(start.shapes());
        bent = Bands.zeros(start.shapes());
        inner = point.newMove();
    }

    @Override
    public void step() {
        if (taken++ == 0) {
            point.aim(Direction.gradient(fit), inner);
            Combinations.set(residual, inner.along(), 0, residual);
            newton = point.newMove();
            first = Combinations.dot(residual, residual);
            return;
        }
        bend();
        double before = Combinations.dot(residual, residual);
        double length = before > 0 ? before / Combinations.dot(inner.along(), bent) : 0;
        Combinations.set(newton, newton, length, inner);
        Combinations.set(residual, residual, -length, bent);
        double after = Combinations.dot(residual, residual);
        if (after <= FORCING * first || taken > MOST_INNER) {
            point.advance(List.of(newton), new Subspace(point, List.of(newton)).minimum());
            taken = 0;
        } else {
            Combinations.set(inner.along(), residual, after / before, inner.along());
            fit.operator().apply(inner.along(), inner.image());
        }
    }

    /** Multiplies the inner direction by the Hessian. */
    private void bend() {
        fit.operator().applyAdjoint(inner.image(), bent);
        for (int r = 0; r < bent.rows(); r++) {
            float[] row = bent.row(r);
            float[] second = new float[row.length];
            fit.penalty().derive(point.z().row(r), fit.weights().row(r), new float[row.length], second);
            Rows.scale(row, 2, row);
            Rows.addProduct(row, second, inner.along().row(r));
        }
    }

    @Override
    public double objective() {
        return point.objective();
    }
}
