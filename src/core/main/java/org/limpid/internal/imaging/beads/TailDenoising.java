package org.limpid.internal.imaging.beads;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.LineFilters;

/**
 * Takes the noise out of the faint parts of a measured PSF. Merely clipping it at zero would leave a pedestal that can
 * hold more light than the bead. Each voxel gets the finest estimate that stands clear of the noise: its own value, a
 * local mean, the mean of its ring about the axis, or else zero.
 */
final class TailDenoising {
    /** In standard deviations. */
    private static final double CLEAR = 4;

    private TailDenoising() {}

    /** Takes each voxel's noise, which is infinite where nothing was measured, and the widths of the peak. */
    static Grid cleaned(Grid mean, Grid noise, double[] widths) {
        removeHaze(mean, noise, widths[2]);
        Shape shape = mean.shape();
        double[] sigmas = Arrays.stream(widths).map(width -> width / 4).toArray();
        Grid smooth = LineFilters.smoothed(mean, sigmas);
        double damping = 1;
        for (double sigma : sigmas) {
            damping /= Math.sqrt(Math.max(1, 2 * Math.sqrt(Math.PI) * sigma));
        }
        int[] rings = new int[shape.nx() * shape.ny()];
        int cx = shape.nx() / 2;
        int cy = shape.ny() / 2;
        for (int i = 0; i < rings.length; i++) {
            int y = i / shape.nx();
            rings[i] = (int) (2 * Math.hypot((i % shape.nx() - cx) / widths[0], (y - cy) / widths[1]));
        }
        Grid result = new Grid(shape);
        for (int z = 0; z < shape.nz(); z++) {
            // For each ring: the sum of what is left to it, the variance of that sum, and its number of terms.
            double[][] sums = new double[rings[0] + 1][3];
            for (int i = 0; i < rings.length; i++) {
                int x = i % shape.nx();
                int y = i / shape.nx();
                double sigma = noise.get(x, y, z);
                if (smooth.get(x, y, z) > CLEAR * damping * sigma) {
                    Grid source = smooth.get(x, y, z) > sigma ? mean : smooth;
                    result.set(x, y, z, Math.max(0, source.get(x, y, z)));
                    continue;
                }
                result.set(x, y, z, Double.NaN);
                if (Double.isFinite(sigma)) {
                    sums[rings[i]][0] += mean.get(x, y, z);
                    sums[rings[i]][1] += sigma * sigma;
                    sums[rings[i]][2]++;
                }
            }
            for (int i = 0; i < rings.length; i++) {
                double[] ring = sums[rings[i]];
                float[] row = result.row(i / shape.nx(), z);
                if (Float.isNaN(row[i % shape.nx()])) {
                    row[i % shape.nx()] = ring[0] > CLEAR * Math.sqrt(ring[1]) ? (float) (ring[0] / ring[2]) : 0;
                }
            }
        }
        return result;
    }

    /** No plane of a PSF holds more light than those at the focus. Any more is the haze of other beads. */
    private static void removeHaze(Grid mean, Grid noise, double depth) {
        Shape shape = mean.shape();
        double[] sums = new double[shape.nz()];
        int[] counts = new int[shape.nz()];
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                sums[r / shape.ny()] += mean.row(r)[x];
                counts[r / shape.ny()] += Float.isFinite(noise.row(r)[x]) ? 1 : 0;
            }
        }
        int centre = shape.nz() / 2;
        int slab = Math.min(centre, (int) (depth / 2));
        double most = Arrays.stream(sums, centre - slab, centre + slab + 1).reduce(0, Math::max);
        for (int r = 0; r < shape.rows(); r++) {
            int z = r / shape.ny();
            for (int x = 0; x < shape.nx() && sums[z] > most; x++) {
                mean.row(r)[x] -= Float.isFinite(noise.row(r)[x]) ? (float) ((sums[z] - most) / counts[z]) : 0;
            }
        }
    }
}
