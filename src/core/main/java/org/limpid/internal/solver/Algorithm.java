package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;

/** An algorithm's state, and the step that improves it. {@link Driver} decides when to stop. */
public interface Algorithm {
    void step();

    /** The current point. A step may overwrite this grid and make another one current. */
    Grid solution();

    /** The objective at the current point. */
    double objective();
}
