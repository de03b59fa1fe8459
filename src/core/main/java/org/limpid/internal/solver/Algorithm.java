package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;

/** A {@link Stepper} whose unknown is one grid. */
public interface Algorithm extends Stepper {
    /** The current point. A step may overwrite this grid and make another one current. */
    Grid solution();
}
