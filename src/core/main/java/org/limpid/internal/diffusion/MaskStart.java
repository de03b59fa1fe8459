package org.limpid.internal.diffusion;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Diffusion;

/**
 * Where the search for a mask begins. The rule of thumb for a density errs towards more pixels, as pixels leave the mask
 * more readily than they join it.
 */
record MaskStart(double weight, Grid mask) {
    /** The weight times the density, over the mean squared gradient. */
    private static final double FACTOR = 0.05;

    /** The first mask adds up to this many times the density. */
    private static final double SURPLUS = 2;

    private static final int ROUNDS = 8;

    static MaskStart atDensity(Grid plane, double density, Diffusion diffusion) {
        return new MaskStart(
                FACTOR * roughness(plane) * Math.pow(1 - density, 4) / density, mask(plane, density, diffusion));
    }

    private static double roughness(Grid plane) {
        Differences differences = new Differences(plane.shape(), Differences.cube());
        float[][] rows = new float[2][plane.shape().nx()];
        double squares = 0;
        for (int row = 0; row < plane.shape().rows(); row++) {
            differences.squaredNorm(plane, row, rows[0], rows[1]);
            squares += Rows.sum(rows[0]);
        }
        return squares / (double) plane.shape().count();
    }

    /** In proportion to the size of the Laplacian, but at most 1, and nowhere 0. */
    private static Grid mask(Grid plane, double density, Diffusion diffusion) {
        Grid mask = new Grid(plane.shape());
        diffusion.sweep().each((row, lane) -> diffusion.laplacian().apply(plane, row, mask.row(row), lane));
        mask.replace(Math::abs);
        mask.rescale(1, 0.01 * mask.mean());
        for (int round = 0; round < ROUNDS; round++) {
            double factor = Math.min(1, SURPLUS * density) / mask.mean();
            mask.replace(c -> Math.min(1, factor * c));
        }
        return mask;
    }
}
