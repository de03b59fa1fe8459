package org.limpid.internal.solver.step;

import org.limpid.internal.grid.Grid;

/** What a scaled gradient method knows at the start of a step, as its step-length rule sees it. */
public final class Iterate {
    public Grid x;
    public Grid gradient;
    /** The gradient before the last move, until the step reuses this grid for its trial points. */
    public Grid spare;
    /** The diagonal of the inverse of the metric D. */
    public final Grid scaling;
    /** The last move was lambda times this. */
    public final Grid direction;
    /** The last step's length. */
    public double alpha = 1;
    /** The last line search's result; 0 if there has been none, or if it failed. */
    public double lambda;

    public Iterate(Grid start) {
        x = start;
        gradient = new Grid(start.shape());
        spare = new Grid(start.shape());
        scaling = new Grid(start.shape());
        direction = new Grid(start.shape());
    }

    /** Makes the spare grid the gradient, and keeps the old gradient as the spare. */
    public void swapGradient() {
        Grid old = gradient;
        gradient = spare;
        spare = old;
    }

    /** Makes the spare grid the current point. */
    public void swapPoint() {
        Grid old = x;
        x = spare;
        spare = old;
    }
}
