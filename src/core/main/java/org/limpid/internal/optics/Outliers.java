package org.limpid.internal.optics;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Pixels that are far from all their neighbours, as no blurred light can be. */
public final class Outliers {
    private Outliers() {}

    /** The median of each 3 x 3 patch. NaN pixels are ignored, and a patch with no others gives NaN. */
    public static Grid removed(Grid image) {
        Shape shape = image.shape();
        float[] patch = new float[9];
        return Grid.of(shape, (x, y, z) -> {
            int count = 0;
            for (int j = Math.max(0, y - 1); j <= Math.min(shape.ny() - 1, y + 1); j++) {
                for (int i = Math.max(0, x - 1); i <= Math.min(shape.nx() - 1, x + 1); i++) {
                    if (!Float.isNaN(image.get(i, j, z))) {
                        patch[count++] = image.get(i, j, z);
                    }
                }
            }
            Arrays.sort(patch, 0, count);
            return count == 0 ? Float.NaN : patch[count / 2];
        });
    }
}
