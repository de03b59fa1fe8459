package org.limpid.internal.imaging.beads;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;

/** A bright object in a smoothed image whose background is zero. Lengths are in samples. */
final class Spot {
    /** The axes, and the diagonals of a slice. */
    private static final double[][] DIRECTIONS = {
        {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {Math.sqrt(0.5), Math.sqrt(0.5), 0}, {Math.sqrt(0.5), -Math.sqrt(0.5), 0}
    };

    final double[] centre = new double[Shape.AXES];
    final double height;

    /** The full widths at half maximum in each direction; NaN where the image ends first, and 1 along z in 2D. */
    final double[] widths = new double[DIRECTIONS.length];

    private final Grid smooth;

    /** Takes a local maximum, and places it between the samples by a Gaussian through it and its neighbours. */
    Spot(Grid smooth, int[] peak) {
        this.smooth = smooth;
        double top = smooth.get(peak[0], peak[1], peak[2]);
        double gain = 0;
        double[] shifts = new double[Shape.AXES];
        Arrays.setAll(centre, axis -> peak[axis]);
        for (int axis = 0; axis < Shape.AXES; axis++) {
            double before = Math.log(along(DIRECTIONS[axis], -1) / top);
            double after = Math.log(along(DIRECTIONS[axis], 1) / top);
            if (before + after < 0 && Double.isFinite(before + after)) {
                shifts[axis] = (before - after) / (2 * (before + after));
                gain += shifts[axis] * (after - before) / 4;
            }
        }
        Arrays.setAll(centre, axis -> peak[axis] + shifts[axis]);
        height = top * Math.exp(gain);
        Arrays.setAll(widths, i -> i == 2 && smooth.shape().nz() == 1 ? 1 : Widths.about(t -> along(DIRECTIONS[i], t)));
    }

    /** The distance to a point, in the given widths along each axis. */
    double distance(double[] point, double[] unit) {
        double sum = 0;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            sum += Math.pow((point[axis] - centre[axis]) / unit[axis], 2);
        }
        return Math.sqrt(sum);
    }

    double area() {
        return widths[0] * widths[1];
    }

    /** Whether the image ends within one and a half widths across the axis, or three quarters of one along it. */
    boolean isCut() {
        for (int axis = 0; axis < (smooth.shape().nz() > 1 ? Shape.AXES : 2); axis++) {
            double room = Math.min(centre[axis], smooth.shape().size(axis) - 1 - centre[axis]);
            if (!(room >= (axis < 2 ? 1.5 : 0.75) * widths[axis])) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is roundish and stands on dark ground, unlike a fibre or a grain within a cell. */
    boolean isCompact() {
        double[] across = {widths[0], widths[1], widths[3], widths[4]};
        Arrays.sort(across);
        double[] ring = new double[16];
        Arrays.setAll(ring, i -> {
            double turn = 2 * Math.PI * i / ring.length;
            return along(new double[] {widths[0] * Math.cos(turn), widths[1] * Math.sin(turn), 0}, 1.5);
        });

        return across[3] < 2.2 * across[0] && Quantiles.median(ring) < 0.2 * height;
    }

    /** Whether a fainter maximum is part of this spot: noise on its flank, a ring, or a lobe along the axis. */
    boolean includes(int[] peak, double value) {
        double[] point = {peak[0], peak[1], peak[2]};
        double[] unit = new double[Shape.AXES];
        Arrays.setAll(unit, axis -> Double.isNaN(widths[axis]) ? 4 : widths[axis]);
        double distance = distance(point, unit);
        if (distance > 8) {
            return false;
        }
        boolean onAxis = distance(new double[] {peak[0], peak[1], centre[2]}, unit) < 0.6;
        if (value < (onAxis ? 0.7 : 0.15) * height) {
            return true;
        }
        double[] towards = {point[0] - centre[0], point[1] - centre[1], point[2] - centre[2]};
        for (int i = 1; i < 16; i++) {
            if (along(towards, i / 16.0) < 0.8 * value) {
                return false;
            }
        }
        return true;
    }

    private double along(double[] direction, double t) {
        return Widths.valueAt(
                smooth, centre[0] + t * direction[0], centre[1] + t * direction[1], centre[2] + t * direction[2]);
    }
}
