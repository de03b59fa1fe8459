package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * A linear map A between grids, with its exact adjoint: the dot product of A x with y equals that of x with A' y. Both
 * leave their input unchanged and overwrite the whole of their output, which is another grid.
 */
public interface LinearOperator {
    Shape domain();

    Shape range();

    void apply(Grid x, Grid out);

    void applyAdjoint(Grid y, Grid out);
}
