package org.limpid.internal.model;

import org.limpid.internal.grid.Grid;

/** The convex part f1 of an objective, which includes its constraints and need not be differentiable. */
public interface Proximal {
    /**
     * The model of the objective about x (Bonettini et al., equation 8), for a diagonal metric D: h(y) = gradient . (y
     * - x) + |y - x|_D^2 / (2 alpha) + f1(y) - f1(x).
     *
     * @param scaling the diagonal of the inverse of D
     * @param valueAtX f1(x)
     */
    record Model(Grid x, Grid gradient, Grid scaling, double alpha, double valueAtX) {}

    /**
     * A point y that nearly minimises a model.
     *
     * @param predicted h(y), which is negative unless no descent was found
     * @param value f1(y)
     */
    record Point(double predicted, double value) {}

    /** Returns f1(x), for an x that meets the constraints. */
    double value(Grid x);

    /** Writes a feasible y that minimises the model, exactly or within a set fraction of h(y), and writes y - x. */
    Point approximate(Model model, Grid y, Grid direction);
}
