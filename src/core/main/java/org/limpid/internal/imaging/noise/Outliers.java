package org.limpid.internal.imaging.noise;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;

/** Pixels that are far from all their neighbours, as no blurred light can be. */
public final class Outliers {
    /** A pixel is hot if it is this many times as bright as its neighbours, and as a typical pixel. */
    private static final double HOT = 8;

    private Outliers() {}

    /** Overwrites hot pixels with NaN. Brightness is counted from {@code level}. */
    public static void dropHot(Grid image, double level, double typical) {
        for (int r = 0; r < image.shape().rows(); r++) {
            float[] row = image.row(r);
            for (int x = 0; x < row.length; x++) {
                if (row[x] - level > capped(row, x, level, typical)) {
                    row[x] = Float.NaN;
                }
            }
        }
    }

    /** The brightness of a pixel, but no more than that above which it is hot. */
    static double capped(float[] row, int x, double level, double typical) {
        double own = row[x] - level;
        if (own <= HOT * typical) {
            return own;
        }
        double most = typical;
        for (int i = Math.max(0, x - 1); i <= Math.min(row.length - 1, x + 1); i++) {
            most = i != x && row[i] - level > most ? row[i] - level : most;
        }
        return Math.min(own, HOT * most);
    }

    /** The median of each 3 x 3 patch. NaN pixels are ignored, and a patch with no others gives NaN. */
    public static Grid removed(Grid image) {
        Shape shape = image.shape();
        double[] patch = new double[9];
        return Grid.of(shape, (x, y, z) -> {
            int count = 0;
            for (int j = Math.max(0, y - 1); j <= Math.min(shape.ny() - 1, y + 1); j++) {
                for (int i = Math.max(0, x - 1); i <= Math.min(shape.nx() - 1, x + 1); i++) {
                    if (!Float.isNaN(image.get(i, j, z))) {
                        patch[count++] = image.get(i, j, z);
                    }
                }
            }

            return count == 0 ? Float.NaN : Quantiles.median(Arrays.copyOf(patch, count));
        });
    }
}
