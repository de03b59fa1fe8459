package org.limpid.internal.optics;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;

/** Guesses the pixels that were not measured. */
public final class Gaps {
    private Gaps() {}

    /**
     * A copy in which each NaN is interpolated linearly along x, or, if its whole row is NaN, along y, and else along
     * z. Some pixel must be a number.
     */
    public static Grid bridged(Grid image) {
        float[] values = Vectors.toArray(image);
        int stride = 1;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int length = image.shape().size(axis);
            for (int block = 0; block < values.length; block += stride * length) {
                for (int first = block; first < block + stride; first++) {
                    bridge(values, first, stride, length);
                }
            }
            stride *= length;
        }
        Grid bridged = new Grid(image.shape());
        Vectors.write(values, bridged);
        return bridged;
    }

    /** A gap at either end of the line takes the nearest value. */
    private static void bridge(float[] values, int first, int stride, int length) {
        int known = -1;
        for (int i = 0; i <= length; i++) {
            if (i == length ? known >= 0 : !Float.isNaN(values[first + i * stride])) {
                float before = values[first + (known < 0 ? i : known) * stride];
                float after = i < length ? values[first + i * stride] : before;
                for (int j = known + 1; j < i; j++) {
                    values[first + j * stride] = before + (after - before) * (j - known) / (i - known);
                }
                known = i;
            }
        }
    }
}
