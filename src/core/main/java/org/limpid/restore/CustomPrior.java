package org.limpid.restore;

import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;

/**
 * A prior R of your own, for {@link Deconvolution.Builder#customPrior}. It must be differentiable wherever x is
 * not negative. This one is the sum of the squares:
 *
 * <pre>{@code
 * CustomPrior squares = (x, gradient) -> {
 *     double sum = 0;
 *     Cursor<FloatType> out = gradient.cursor();
 *     for (FloatType value : x) {
 *         sum += value.get() * value.get();
 *         out.next().set(2 * value.get());
 *     }
 *     return sum;
 * };
 * }</pre>
 */
@FunctionalInterface
public interface CustomPrior {
    /**
     * Returns R(x), and writes its gradient.
     *
     * @param x in counts, with axes x, y, z. Under the boundary UNKNOWN it has a margin around the image, and the
     *     search for a weight passes crops, so it may be of any size
     * @param gradient of the same size and order of iteration, and all zero
     */
    double evaluate(Img<FloatType> x, Img<FloatType> gradient);

    /** Whether the solvers for convex models may be used. */
    default boolean isConvex() {
        return false;
    }
}
