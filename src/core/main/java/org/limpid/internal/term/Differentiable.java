package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;

/**
 * The differentiable part f0 of an objective, as a solver sees it. It follows the solver's point x and remembers what
 * it has computed there. Every method that takes x must be given the current point.
 */
public interface Differentiable {
    /** Makes x the current point, and returns f0(x). */
    double moveTo(Grid x);

    void gradient(Grid x, Grid out);

    /** Fixes the direction d of a line search. No gradient or metric may be asked for until it ends. */
    void aim(Grid direction);

    /** Returns f0(trial) - f0(x), where trial is x + lambda d. */
    double change(double lambda, Grid trial);

    /** Ends a line search at the trial point that was last passed to {@link #change}. */
    void advance(double lambda);
}
