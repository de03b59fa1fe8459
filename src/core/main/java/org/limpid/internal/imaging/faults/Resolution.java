package org.limpid.internal.imaging.faults;

import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.PsfGeometry;

/** What a PSF says about the finest detail that can be real. Without a PSF, it assumes a coarsely sampled image. */
final class Resolution {
    /** Without a PSF, a real spot is taken to give its next neighbours at least this share, as a Gaussian of 0.45 pixels does. */
    private static final double UNKNOWN_SHOULDER = 0.08;

    private final Optional<Grid> psf;
    private final Optional<Grid> focus;

    Resolution(Optional<Grid> psf) {
        // A single voxel stands for no knowledge of the blur.
        this.psf = psf.filter(given -> given.max() < 0.99 * given.sum());
        focus = this.psf.map(given -> given.crop(
                new int[] {0, 0, PsfGeometry.focalPlane(given)},
                new Shape(given.shape().nx(), given.shape().ny(), 1)));
    }

    Optional<Grid> psf() {
        return psf;
    }

    /**
     * The least share of its height that a real spot gives to the pixels next to it along x (axis 0) or y. It is half of
     * what the PSF gives, which may be too wide.
     */
    double shoulder(int axis) {
        return focus.map(plane -> {
                    int[] peak = PsfGeometry.peak(plane);
                    double base = ring(plane, peak, axis, 2);
                    return Math.max(0, (ring(plane, peak, axis, 1) - base) / (plane.max() - base)) / 2;
                })
                .map(share -> Double.isNaN(share) ? 0 : Math.min(share, 0.375))
                .orElse(UNKNOWN_SHOULDER);
    }

    private static double ring(Grid plane, int[] peak, int axis, int distance) {
        double sum = 0;
        for (int at : new int[] {peak[axis] - distance, peak[axis] + distance}) {
            if (at >= 0 && at < plane.shape().size(axis)) {
                sum += axis == 0 ? plane.get(at, peak[1], 0) : plane.get(peak[0], at, 0);
            }
        }
        return sum / 2;
    }

    /** The contrast that is left of a wave in focus. Frequencies are in radians for each pixel. */
    double contrast(double kx, double ky) {
        return focus.map(plane -> {
                    double real = 0;
                    double imaginary = 0;
                    for (int y = 0; y < plane.shape().ny(); y++) {
                        for (int x = 0; x < plane.shape().nx(); x++) {
                            real += plane.get(x, y, 0) * StrictMath.cos(kx * x + ky * y);
                            imaginary += plane.get(x, y, 0) * StrictMath.sin(kx * x + ky * y);
                        }
                    }
                    return Math.hypot(real, imaginary) / plane.sum();
                })
                .orElse(1.0);
    }

    /** Whether the slices are known to be restored each by itself. */
    boolean isFlat() {
        return psf.filter(given -> given.shape().nz() == 1).isPresent();
    }

    /** The light in each slice of the PSF: how a flat sheet would look. Empty without a PSF. */
    double[] sheet() {
        return psf.map(PsfGeometry::sliceLight).orElse(new double[0]);
    }

    /**
     * The share of its light in a PSF's last slice, if it ends before it has begun to fade; otherwise 0. An image that was simulated
     * with it has steps of about that size from slice to slice.
     */
    double cutOff() {
        double[] light = sheet();
        double end = Math.max(light[0], light[light.length - 1]);
        return end > 0.8 * StatUtils.max(light) ? end / StatUtils.sum(light) : 0;
    }

    boolean isWidefield() {
        return psf.filter(PsfGeometry::isWidefield).isPresent();
    }
}
