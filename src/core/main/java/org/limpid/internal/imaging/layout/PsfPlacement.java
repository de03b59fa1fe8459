package org.limpid.internal.imaging.layout;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.Lanczos;
import org.limpid.internal.imaging.psf.LineFilters;
import org.limpid.internal.imaging.psf.PsfGeometry;

/** Moves and shears PSFs. Optics pass a limited band, so that a PSF, unlike a result, can be interpolated by a windowed sinc. */
public final class PsfPlacement {
    /** The slices of a PSF that show its lean have at least this share of its peak. */
    private static final double BRIGHT = 0.3;

    private PsfPlacement() {}

    /** An upright PSF on the unknowns' grid, as the layout has the camera see it. It keeps its sum, and may be the same grid. */
    public static Grid placed(Grid psf, Layout layout, Voxel camera) {
        Voxel voxel = layout.ofPsf(camera);
        double shear = layout.skew().shear(layout.divided(camera));
        int axis = layout.skew().axis();
        // An even number of slices has its middle half a slice before the one that a PooledBlur takes.
        double half = layout.upsample().nz() % 2 == 0 ? 0.5 : 0;
        Grid moved = moved(psf, 2, z -> half + layout.shift().z() / voxel.z());
        for (int along = 0; along < 2; along++) {
            double shift = layout.shift().side(along) / voxel.side(along);
            double lean = along == axis ? shear : 0;
            moved = moved(moved, along, z -> shift + lean * (half - z));
        }
        return moved;
    }

    /** The reverse of a shear in pixels for each slice, at the same size. */
    static Grid upright(Grid skewed, int axis, double shear) {
        return moved(skewed, axis, z -> shear * z).centred(skewed.shape());
    }

    /** By how many pixels a PSF's peak moves along an axis from slice to slice; 0 if it is bright in only one. */
    static double lean(Grid psf, int axis) {
        SimpleRegression peaks = new SimpleRegression();
        float top = psf.max();
        int focus = PsfGeometry.peak(psf)[2];
        for (int z = 0; z < psf.shape().nz(); z++) {
            Grid slice = psf.slices(z, 1);
            if (slice.max() >= BRIGHT * top || (Math.abs(z - focus) == 1 && slice.max() > 0)) {
                peaks.addData(z, middle(slice, axis));
            }
        }
        return peaks.getN() > 1 ? peaks.getSlope() : 0;
    }

    /** The centroid of what lies above half of the peak. */
    private static double middle(Grid slice, int axis) {
        double half = slice.max() / 2;
        Grid top = Grid.of(slice.shape(), (x, y, z) -> slice.get(x, y, z) > half ? slice.get(x, y, z) - half : 0);
        return Grid.of(slice.shape(), (x, y, z) -> (axis == 0 ? x : y) * top.get(x, y, z))
                        .sum()
                / top.sum();
    }

    /** Takes the distance by the slice, which is counted from the centre. The PSF grows so that nothing is lost. */
    private static Grid moved(Grid psf, int axis, IntToDoubleFunction distance) {
        Shape shape = psf.shape();
        int middle = shape.nz() / 2;
        double furthest = Math.max(Math.abs(distance.applyAsDouble(-middle)), Math.abs(distance.applyAsDouble(middle)));
        if (furthest == 0) {
            return psf;
        }
        int length = 2 * (shape.size(axis) / 2 + (int) Math.ceil(furthest)) + 1;
        Grid moved = axis == 2
                ? along(psf, axis, length, distance.applyAsDouble(0))
                : Grid.stacked(IntStream.range(0, shape.nz())
                        .mapToObj(z -> along(psf.slices(z, 1), axis, length, distance.applyAsDouble(z - middle)))
                        .toList());
        moved.rescale(psf.sum() / moved.sum(), 0);
        return moved;
    }

    private static Grid along(Grid psf, int axis, int length, double distance) {
        int n = psf.shape().size(axis);
        double first = n / 2 - length / 2 - distance;
        int floor = (int) Math.floor(first);
        double[] taps = Lanczos.taps(first - floor);
        return LineFilters.map(psf, axis, length, (from, to) -> {
            for (int i = 0; i < length; i++) {
                double covered = Math.max(0, Math.min(1, Math.min(first + i + 1, n - first - i)));
                to[i] = covered * Math.max(0, Lanczos.at(from, floor + i, taps));
            }
        });
    }
}
