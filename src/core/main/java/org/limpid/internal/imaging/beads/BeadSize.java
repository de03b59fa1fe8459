package org.limpid.internal.imaging.beads;

import java.util.stream.IntStream;
import org.jtransforms.dct.DoubleDCT_1D;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.LineFilters;
import org.limpid.internal.imaging.psf.Widths;

/**
 * Undoes the blur of a bead's own size. The spectrum is divided by that of an evenly stained ball, 3 (sin q - q cos q) /
 * q^3 with q = pi * diameter * frequency, which unlike a ball drawn in voxels is right for a bead smaller than one.
 */
public final class BeadSize {
    /** The most that a frequency is raised by. */
    private static final double MOST_GAIN = 4;

    private static final double FIRST_ZERO = 4.4934;

    // In cycles for each width of the bead's image. A lens passes about one; beyond that lies only noise, which is left
    // as it is.
    private static final double BAND = 0.9;
    private static final double BEYOND = 1.3;

    private BeadSize() {}

    /** The diameter is in the voxel's unit. What is zero in the bead's image stays so, and nothing turns negative. */
    public static Grid removed(Grid bead, Voxel voxel, double diameter) {
        Shape shape = bead.shape();
        Grid spectrum = cosines(bead, true);
        double[] widths = IntStream.range(0, Shape.AXES)
                .mapToDouble(axis -> Widths.of(bead, axis))
                .map(width -> Double.isNaN(width) ? 0 : width)
                .toArray();
        Grid sharp = cosines(
                Grid.of(shape, (x, y, z) -> {
                    double across = Math.hypot(x / (shape.nx() * voxel.x()), y / (shape.ny() * voxel.y()));
                    double frequency = Math.hypot(across, z / (shape.nz() * voxel.z())) / 2;
                    double cycles = Math.hypot(
                                    Math.hypot(widths[0] * x / shape.nx(), widths[1] * y / shape.ny()),
                                    widths[2] * z / shape.nz())
                            / 2;
                    double share = Math.max(0, Math.min(1, (BEYOND - cycles) / (BEYOND - BAND)));
                    return spectrum.get(x, y, z) * (1 + share * (gain(Math.PI * diameter * frequency) - 1));
                }),
                false);
        return Grid.of(shape, (x, y, z) -> bead.get(x, y, z) > 0 ? Math.max(0, sharp.get(x, y, z)) : 0);
    }

    private static double gain(double q) {
        double passed = q < 1e-3 ? 1 : q > FIRST_ZERO ? 0 : 3 * (Math.sin(q) - q * Math.cos(q)) / (q * q * q);
        return Math.min(MOST_GAIN, 1 / passed);
    }

    /** The cosine transform, in which a symmetric blur with mirrored edges is a product. */
    private static Grid cosines(Grid grid, boolean forward) {
        Grid result = grid;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int n = grid.shape().size(axis);
            DoubleDCT_1D transform = new DoubleDCT_1D(n);
            result = LineFilters.map(result, axis, n, (from, to) -> {
                System.arraycopy(from, 0, to, 0, n);
                if (forward) {
                    transform.forward(to, true);
                } else {
                    transform.inverse(to, true);
                }
            });
        }
        return result;
    }
}
