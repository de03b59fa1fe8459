package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Sweep;

/**
 * A prior that is differentiable wherever x is not negative. It may keep intermediate results from {@link #value}:
 * the other methods refer to the point that was last evaluated.
 */
public interface SmoothPrior {
    double value(Grid x);

    /** Adds a multiple of one row of the gradient to out. */
    void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane);

    /** Adds to out a multiple of one row of the diagonal of the Hessian, or of its usual positive approximation. */
    void addCurvature(int row, float factor, float[] out, float[] temp);
}
