package org.limpid.internal.optics;

import java.util.function.BooleanSupplier;
import org.limpid.internal.grid.Grid;

/**
 * Finds clipping from the values alone, so that the same data give the same answer in any pixel type. Clipped pixels
 * pile up at the largest value, where a histogram would otherwise be thinning out. NaN pixels are ignored.
 */
public final class Saturation {
    private static final int PILE = 8;
    private static final int FEWEST_BITS = 8;

    private Saturation() {}

    /**
     * The level at which an image is clipped, or infinity. A small pile is enough at a converter's full scale, 2^n - 1.
     * Elsewhere it takes a large one and a noisy image, since a drawn or noise-free image has plateaus of its own.
     */
    public static float level(Grid raw, BooleanSupplier noisy) {
        float top = raw.max();
        float below = largestBelow(raw, top);
        // A drawing with one or two values has no flanks that could have been cut off.
        if (largestBelow(raw, below) == Float.NEGATIVE_INFINITY) {
            return Float.POSITIVE_INFINITY;
        }
        long atTop = raw.countFrom(top);
        long atNext = raw.countFrom(below) - atTop;
        long steps = (long) top + 1;
        boolean fullScale = steps - 1 == (double) top && Long.bitCount(steps) == 1 && steps >= 1 << FEWEST_BITS;
        boolean clipped = fullScale ? atTop > atNext : atTop >= PILE && atTop > 4 * atNext && noisy.getAsBoolean();
        return clipped ? top : Float.POSITIVE_INFINITY;
    }

    private static float largestBelow(Grid raw, float limit) {
        float largest = Float.NEGATIVE_INFINITY;
        for (int r = 0; r < raw.shape().rows(); r++) {
            for (float value : raw.row(r)) {
                if (value > largest && value < limit) {
                    largest = value;
                }
            }
        }
        return largest;
    }
}
