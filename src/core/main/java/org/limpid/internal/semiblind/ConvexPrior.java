package org.limpid.internal.semiblind;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.term.Proximal;

/** A convex function F of x, which may be a constraint. Unlike a {@link Proximal}, it lets x be negative. */
public interface ConvexPrior {
    /** Returns F(x), for an x that meets the constraint. */
    double value(Grid x);

    /** Changes x, if need be, so that it meets the constraint. */
    void makeFeasible(Grid x);

    /**
     * Writes the u that minimises t F(u) + |u - v|^2 / 2. Where that takes an inner loop, u is only near the minimum,
     * but it meets the constraint, and is no worse than x, which meets it too.
     */
    void proximal(Grid v, double t, Grid x, Grid u);
}
