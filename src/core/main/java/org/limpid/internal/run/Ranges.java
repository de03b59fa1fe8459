package org.limpid.internal.run;

import org.limpid.internal.grid.Voxel;
import org.limpid.restore.BadInputException;

/** Passes a setting on, or refuses it by its name. */
public final class Ranges {
    /** The square of this, and its reciprocal, fit a float. */
    public static final double LARGEST = 1e18;

    private Ranges() {}

    public static double finite(String name, double value) {
        return allowed(Double.isFinite(value), name, "a finite number", value);
    }

    public static double notNegative(String name, double value) {
        return allowed(finite(name, value) >= 0, name, "at least 0", value);
    }

    public static double positive(String name, double value) {
        return allowed(finite(name, value) > 0, name, "above 0", value);
    }

    public static int count(String name, int value) {
        return allowed(value > 0, name, "at least 1", value);
    }

    public static Voxel voxel(double x, double y, double z) {
        return new Voxel(positive("voxel width", x), positive("voxel height", y), positive("voxel depth", z));
    }

    /** No more than there are cores. */
    public static int threads(int value) {
        return Math.min(count("threads", value), Runtime.getRuntime().availableProcessors());
    }

    public static <N extends Number> N allowed(boolean holds, String name, String range, N value) {
        if (!holds) {
            throw new BadInputException(name + " must be " + range + ", not " + value + ".");
        }
        return value;
    }

    public static void checkMagnitude(String name, double value, double largest) {
        if (value > largest || value < 1 / largest) {
            throw new BadInputException(name + " is " + Words.number(value) + ", too " + (value > 1 ? "large" : "small")
                    + " for 32-bit arithmetic. Give a value that suits the image's order of magnitude.");
        }
    }
}
