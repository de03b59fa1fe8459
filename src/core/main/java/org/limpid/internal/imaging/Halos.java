package org.limpid.internal.imaging;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Shape;

/** How far the pixels beyond a tile bear on it. */
final class Halos {
    /** A halo holds this share of the PSF's light along each axis, and then the voxels over which a prior couples. */
    private static final double LIGHT = 0.9;

    private static final int COUPLING = 8;

    private Halos() {}

    static Halo of(Grid psf) {
        return new Halo(reach(psf, 0), reach(psf, 1), psf.shape().nz() == 1 ? 0 : reach(psf, 2));
    }

    /** Undoing a blur reaches further than the blur, so a compact PSF counts with twice its width at half height. */
    private static int reach(Grid psf, int axis) {
        Shape shape = psf.shape();
        double[] light = new double[shape.size(axis)];
        double[] peak = new double[light.length];
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                float value = Float.isFinite(psf.row(r)[x]) ? Math.max(0, psf.row(r)[x]) : 0;
                int at = axis == 0 ? x : axis == 1 ? r % shape.ny() : r / shape.ny();
                light[at] += value;
                peak[at] = Math.max(peak[at], value);
            }
        }
        int centre = light.length / 2;
        double left = LIGHT * Arrays.stream(light).sum() - light[centre];
        int radius = 0;
        while (left > 0 && radius < centre) {
            radius++;
            left -= light[centre - radius] + (centre + radius < light.length ? light[centre + radius] : 0);
        }
        double top = Arrays.stream(peak).max().orElseThrow();
        return COUPLING
                + Math.max(
                        radius,
                        2
                                * (int) Arrays.stream(peak)
                                        .filter(value -> 2 * value > top)
                                        .count());
    }
}
