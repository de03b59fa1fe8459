package org.limpid.internal.solver.metric;

import org.limpid.internal.grid.Grid;

/** A diagonal metric D that stands in for the Hessian, in its units, so that a step of length 1 is about right. */
public interface VariableMetric {
    /** Writes the diagonal of the inverse of D at the current point. It is positive and finite. */
    void update(Grid x, Grid scaling);
}
