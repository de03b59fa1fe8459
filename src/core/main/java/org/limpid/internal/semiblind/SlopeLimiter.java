package org.limpid.internal.semiblind;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.operator.Differences;

/** Flattens an image where it is too steep, and leaves the rest as it is. */
final class SlopeLimiter {
    private SlopeLimiter() {}

    /**
     * Makes every component of D x at most {@code bound} in size. The highest image below x that has this property and
     * the lowest above it differ from x only near an edge that is too steep; x becomes their mean.
     */
    static void limit(Grid x, Differences differences, double bound) {
        float[] below = Vectors.toArray(x);
        float[] negatedAbove = new float[below.length];
        Rows.scale(negatedAbove, -1, below);
        int stride = 1;
        int component = 0;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int length = x.shape().size(axis);
            if (length > 1) {
                float rise = (float) (bound / differences.weight(component++));
                lower(below, stride, length, rise);
                lower(negatedAbove, stride, length, rise);
            }
            stride *= length;
        }
        Rows.difference(below, 0.5f, below, negatedAbove);
        Vectors.write(below, x);
    }

    /** Lowers each sample to at most {@code rise} above its two neighbours along one axis. */
    private static void lower(float[] values, int stride, int length, float rise) {
        for (int block = 0; block < values.length; block += stride * length) {
            int end = block + stride * length;
            for (int i = block + stride; i < end; i++) {
                values[i] = Math.min(values[i], values[i - stride] + rise);
            }
            for (int i = end - stride - 1; i >= block; i--) {
                values[i] = Math.min(values[i], values[i + stride] + rise);
            }
        }
    }
}
