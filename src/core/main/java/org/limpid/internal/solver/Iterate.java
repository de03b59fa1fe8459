package org.limpid.internal.solver;

import org.limpid.internal.grid.Grid;

/** What a scaled gradient method knows at the start of a step, as its step-length rule sees it. */
final class Iterate {
    Grid x;
    Grid gradient;
    /** The gradient before the last move, until the step reuses this grid for its trial points. */
    Grid spare;
    /** The diagonal of the inverse of the metric D. */
    final Grid scaling;
    /** The last move was lambda times this. */
    final Grid direction;
    /** The last step's length. */
    double alpha = 1;
    /** The last line search's result; 0 if there has been none, or if it failed. */
    double lambda;

    Iterate(Grid start) {
        x = start;
        gradient = new Grid(start.shape());
        spare = new Grid(start.shape());
        scaling = new Grid(start.shape());
        direction = new Grid(start.shape());
    }

    /** Makes the spare grid the gradient, and keeps the old gradient as the spare. */
    void swapGradient() {
        Grid old = gradient;
        gradient = spare;
        spare = old;
    }

    /** Makes the spare grid the current point. */
    void swapPoint() {
        Grid old = x;
        x = spare;
        spare = old;
    }
}
