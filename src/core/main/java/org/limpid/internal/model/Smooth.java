package org.limpid.internal.model;

import org.limpid.internal.grid.Grid;

/**
 * The differentiable part f0 of an objective, as a solver sees it. It follows the solver's point x and remembers what
 * it has computed there, so that an iteration costs one product with the operator and one with its adjoint, however
 * often the line search backtracks. Every method that takes x must be given the current point.
 */
public interface Smooth {
    /** Makes x the current point, and returns f0(x). */
    double moveTo(Grid x);

    void gradient(Grid x, Grid out);

    /** Fixes the direction d of a line search. No gradient or metric may be asked for until it ends. */
    void aim(Grid direction);

    /** Returns f0(trial) - f0(x), where trial is x + lambda d. */
    double change(double lambda, Grid trial);

    /** Ends a line search at the trial point that was last passed to {@link #change}. */
    void advance(double lambda);

    /** Writes the back-projection of one of the data term's weights at the current point. */
    void dataWeights(Weights weights, Grid out);

    /** Whether those weights are the same at every point. */
    boolean isConstant(Weights weights);

    /** Adds to out a multiple of one row of the diagonal of the prior's curvature at the current point. */
    void addPriorCurvature(int row, float factor, float[] out, float[] temp);

    /** The diagonal matrices from which a metric can be made. */
    enum Weights {
        /** V in the split of the data term's gradient into V - U, with neither negative. */
        POSITIVE_PART,
        /** A diagonal above the data term's curvature: A' (omega A 1). */
        CURVATURE,
        /** The same, with omega so large that the parabola lies above the data term wherever x is not negative. */
        MAJORANT
    }
}
