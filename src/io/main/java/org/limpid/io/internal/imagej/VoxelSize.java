package org.limpid.io.internal.imagej;

import ij.measure.Calibration;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.limpid.io.internal.file.Lengths;

/**
 * The sides of a voxel.
 *
 * @param z NaN if the image gives no believable distance between slices
 * @param metric whether the sides are in nanometres, rather than in a unit that is not known
 */
public record VoxelSize(double x, double y, double z, boolean metric) {
    /** No microscope samples this much more coarsely along one axis. Such a depth is a default that was never set. */
    private static final double GREATEST_ASPECT = 100;

    /** In nanometres. A wider pixel that is given in inches or by a resolution was meant for a printer. */
    public static final double COARSEST_PRINT = 1e4;

    static Optional<VoxelSize> of(Calibration calibration, boolean stack) {
        double unit = Lengths.nanometres(calibration.getXUnit());
        if (unit == Lengths.nanometres("inch") && unit * calibration.pixelWidth > COARSEST_PRINT) {
            unit = Double.NaN;
        }
        boolean metric = !Double.isNaN(unit);
        double x = side(calibration.pixelWidth, calibration.getXUnit(), unit);
        double y = side(calibration.pixelHeight, calibration.getYUnit(), unit);
        double z = side(calibration.pixelDepth, calibration.getZUnit(), unit);
        if (!isBelievable(y, x) || (!metric && x == 1 && y == 1 && z == 1)) {
            return Optional.empty();
        }
        return Optional.of(new VoxelSize(x, y, stack && isBelievable(z, x) ? z : Double.NaN, metric));
    }

    public boolean hasDepth() {
        return !Double.isNaN(z);
    }

    /** An unknown depth is taken to be the width. */
    public double depthOrWidth() {
        return hasDepth() ? z : x;
    }

    /** Of a metric size, without the last digits that a change of unit leaves. */
    public double[] micrometres() {
        return DoubleStream.of(x, y, depthOrWidth())
                .map(side -> new BigDecimal(side / 1e3, new MathContext(12)).doubleValue())
                .toArray();
    }

    /** Gives a calibration this size, if it is metric. */
    public void calibrate(Calibration calibration) {
        if (metric) {
            double[] sides = micrometres();
            StoredImage.calibrate(calibration, sides[0], sides[1], hasDepth() ? sides[2] : 0);
            calibration.setYUnit(null);
            calibration.setZUnit(null);
        }
    }

    /** Whether both are metric, and a side that both know differs by more than 2%. */
    public boolean differsFrom(VoxelSize other) {
        return metric && other.metric && (differ(x, other.x) || differ(y, other.y) || differ(z, other.z));
    }

    @Override
    public String toString() {
        String depth = hasDepth() ? String.format(Locale.ROOT, " x %.4g", z) : "";
        return String.format(Locale.ROOT, "%.4g x %.4g%s%s", x, y, depth, metric ? " nm" : "");
    }

    private static double side(double length, String unit, double unitOfX) {
        double own = Lengths.nanometres(unit);
        return Math.abs(length) * (Double.isNaN(unitOfX) ? 1 : Double.isNaN(own) ? unitOfX : own);
    }

    private static boolean isBelievable(double side, double width) {
        return side < GREATEST_ASPECT * width && width < GREATEST_ASPECT * side;
    }

    private static boolean differ(double a, double b) {
        return Math.abs(a - b) > 0.02 * a;
    }
}
