package org.limpid.internal.term;

import java.util.function.Predicate;
import org.limpid.internal.grid.Grid;

/** The convex part f1 of an objective, which includes its constraints and need not be differentiable. */
public interface Proximal {
    /**
     * The model of the objective about x (Bonettini et al., equation 8), for a diagonal metric D: h(y) = gradient . (y
     * - x) + f1(y) - f1(x) + |y - x|_D^2 / (2 alpha).
     *
     * @param scaling the diagonal of the inverse of D
     * @param valueAtX f1(x)
     */
    record Model(Grid x, Grid gradient, Grid scaling, double alpha, double valueAtX) {}

    /**
     * A point y that nearly minimises a model.
     *
     * @param linear h(y) without its last term
     * @param quadratic that last term
     * @param value f1(y)
     * @param gap a bound on how far h(y) is above its minimum
     * @param steps how many the inner loop took to find y; 0 for a closed form
     */
    record Point(double linear, double quadratic, double value, double gap, int steps) {
        /** Returns h(y), which is negative unless no descent was found. */
        public double predicted() {
            return linear + quadratic;
        }
    }

    /** Returns f1(x), for an x that meets the constraints. */
    double value(Grid x);

    /**
     * Writes a feasible y that minimises the model, and writes y - x. Where that takes an inner loop, it ends at the
     * first point that is accurate enough, or at a limit on its steps.
     */
    Point approximate(Model model, Predicate<Point> isAccurate, Grid y, Grid direction);

    /** The same function without its constraints, as a maximum over a dual variable. Use one form or the other. */
    SaddleForm saddle();
}
