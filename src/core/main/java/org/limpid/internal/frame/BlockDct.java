package org.limpid.internal.frame;

import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** The cosine transform of overlapping blocks, with a band for each frequency. */
public final class BlockDct {
    private BlockDct() {}

    /** Along each axis, blocks of a size lie a stride apart, which must divide both them and the image. */
    public static TightFrame of(Shape shape, Shape block, Shape stride, Workers workers) {
        return new Separable(shape, axis -> bank(block.size(axis), stride.size(axis)), workers);
    }

    private static FilterBank bank(int size, int stride) {
        return new FilterBank(cosines(size), Math.sqrt((double) stride / size), stride, 1);
    }

    /** The orthonormal basis of a block along one axis, by rising frequency. */
    public static double[][] cosines(int size) {
        double[][] cosines = new double[size][size];
        for (int k = 0; k < size; k++) {
            for (int t = 0; t < size; t++) {
                cosines[k][t] = Math.sqrt((k == 0 ? 1.0 : 2.0) / size) * StrictMath.cos(Math.PI * k * (t + 0.5) / size);
            }
        }
        return cosines;
    }
}
