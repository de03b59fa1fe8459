package org.limpid.internal.blind.joint;

import org.limpid.internal.grid.Grid;

/** A closed convex set of grids that are nowhere negative. */
public interface FeasibleSet {

    /** Sets out, which is neither input, to the point of the set that is nearest to z - step gradient. */
    void project(Grid z, double step, Grid gradient, Grid out);

    /** The squared length of the part of v that runs along the face of the set on which z lies. */
    double squaredAlongFace(Grid v, Grid z);
}
