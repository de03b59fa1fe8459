package org.limpid.internal.imaging.beads;

import org.jtransforms.dct.DoubleDCT_1D;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.LineFilters;

/**
 * Undoes the blur of a bead's own size. The spectrum is divided by that of an evenly stained ball, 3 (sin q - q cos q) /
 * q^3 with q = pi * diameter * frequency, which unlike a ball drawn in voxels is right for a bead smaller than one.
 */
public final class BeadSize {
    /** Where the ball passes less than this, the division gives way to a fade, so that noise grows at most fourfold. */
    private static final double WEAKEST = 0.25;

    private static final double FIRST_ZERO = 4.4934;

    private BeadSize() {}

    /** The diameter is in the voxel's unit. What is zero in the bead's image stays so, and nothing turns negative. */
    public static Grid removed(Grid bead, Voxel voxel, double diameter) {
        Shape shape = bead.shape();
        Grid spectrum = cosines(bead, true);
        Grid sharp = cosines(
                Grid.of(shape, (x, y, z) -> {
                    double across = Math.hypot(x / (shape.nx() * voxel.x()), y / (shape.ny() * voxel.y()));
                    double frequency = Math.hypot(across, z / (shape.nz() * voxel.z())) / 2;
                    return spectrum.get(x, y, z) * gain(Math.PI * diameter * frequency);
                }),
                false);
        return Grid.of(shape, (x, y, z) -> bead.get(x, y, z) > 0 ? Math.max(0, sharp.get(x, y, z)) : 0);
    }

    private static double gain(double q) {
        double passed = q < 1e-3 ? 1 : q > FIRST_ZERO ? 0 : 3 * (Math.sin(q) - q * Math.cos(q)) / (q * q * q);
        return passed > WEAKEST ? 1 / passed : passed / (WEAKEST * WEAKEST);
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
