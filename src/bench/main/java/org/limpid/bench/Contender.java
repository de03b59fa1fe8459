package org.limpid.bench;

import org.limpid.internal.grid.Grid;

/** One library's way to take a fixed image to its spectrum and back, as a periodic convolution does. */
interface Contender extends AutoCloseable {
    void convolve();

    /** The last convolution's result. */
    Grid result();

    @Override
    void close();

    /** The samples of a grid in one array, x fastest. */
    static float[] flatten(Grid grid) {
        int nx = grid.shape().nx();
        float[] flat = new float[grid.shape().rows() * nx];
        for (int r = 0; r < grid.shape().rows(); r++) {
            System.arraycopy(grid.row(r), 0, flat, r * nx, nx);
        }
        return flat;
    }
}
