package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;

/**
 * A convex function of x written as the maximum of v . K x - g2(v), with the dual variable v, which starts at zero. A
 * step of length sigma takes v to the proximal point of sigma g2 at v + sigma K x.
 */
public interface SaddleForm {
    /** The function that is zero everywhere. */
    SaddleForm NONE = new SaddleForm() {
        @Override
        public double value(Grid x) {
            return 0;
        }

        @Override
        public double squaredImage(Grid x) {
            return 0;
        }

        @Override
        public double squaredNorm() {
            return 0;
        }

        @Override
        public Grid slopeAhead(Grid x, double sigma, Grid gradient, Grid out) {
            return gradient;
        }

        @Override
        public void ascend(Grid x, double sigma) {
            // There is no dual variable.
        }
    };

    /** The maximum. */
    double value(Grid x);

    /** Returns |K x|^2. */
    double squaredImage(Grid x);

    /** A bound on |K x|^2 / |x|^2. */
    double squaredNorm();

    /** Returns gradient + K' w, where a step would take v to w. It leaves v as it is, and may use {@code out}. */
    Grid slopeAhead(Grid x, double sigma, Grid gradient, Grid out);

    /** Takes a step. */
    void ascend(Grid x, double sigma);
}
