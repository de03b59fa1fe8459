package org.limpid.io.internal;

import ij.measure.Calibration;
import java.util.Locale;
import java.util.Optional;

/**
 * The sides of a voxel.
 *
 * @param z NaN if the image gives no believable distance between slices
 * @param metric whether the sides are in nanometres, rather than in a unit that is not known
 */
public record VoxelSize(double x, double y, double z, boolean metric) {
    /** No microscope samples this much more coarsely along one axis. Such a depth is a default that was never set. */
    private static final double GREATEST_ASPECT = 100;

    static Optional<VoxelSize> of(Calibration calibration, boolean stack) {
        double unit = nanometres(calibration.getXUnit());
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

    /** Whether both are metric, and a side that both know differs by more than 2%. */
    public boolean differsFrom(VoxelSize other) {
        return metric && other.metric && (differ(x, other.x) || differ(y, other.y) || differ(z, other.z));
    }

    @Override
    public String toString() {
        String depth = hasDepth() ? String.format(Locale.ROOT, " x %.4g", z) : "";
        return String.format(Locale.ROOT, "%.4g x %.4g%s%s", x, y, depth, metric ? " nm" : "");
    }

    /** The length of a unit; NaN if it is not known. */
    static double nanometres(String unit) {
        return switch (unit.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("s$", "")
                .replace("metre", "meter")) {
            case "nm", "nanometer" -> 1;
            case "um", "\u00b5m", "\u03bcm", "micron", "micrometer" -> 1e3;
            case "mm", "millimeter" -> 1e6;
            case "cm", "centimeter" -> 1e7;
            case "m", "meter" -> 1e9;
            default -> Double.NaN;
        };
    }

    private static double side(double length, String unit, double unitOfX) {
        double own = nanometres(unit);
        return Math.abs(length) * (Double.isNaN(unitOfX) ? 1 : Double.isNaN(own) ? unitOfX : own);
    }

    private static boolean isBelievable(double side, double width) {
        return side < GREATEST_ASPECT * width && width < GREATEST_ASPECT * side;
    }

    private static boolean differ(double a, double b) {
        return Math.abs(a - b) > 0.02 * a;
    }
}
