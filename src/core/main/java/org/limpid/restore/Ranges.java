package org.limpid.restore;

import org.limpid.internal.optics.Voxel;

/** Passes a setting on, or refuses it by its name. */
final class Ranges {
    private Ranges() {}

    static double finite(String name, double value) {
        return allowed(Double.isFinite(value), name, "a finite number", value);
    }

    static double notNegative(String name, double value) {
        return allowed(finite(name, value) >= 0, name, "at least 0", value);
    }

    static double positive(String name, double value) {
        return allowed(finite(name, value) > 0, name, "above 0", value);
    }

    static int count(String name, int value) {
        return allowed(value > 0, name, "at least 1", value);
    }

    static Voxel voxel(double x, double y, double z) {
        return new Voxel(positive("voxel width", x), positive("voxel height", y), positive("voxel depth", z));
    }

    /** No more than there are cores. */
    static int threads(int value) {
        return Math.min(count("threads", value), Runtime.getRuntime().availableProcessors());
    }

    static <N extends Number> N allowed(boolean holds, String name, String range, N value) {
        if (!holds) {
            throw new BadInputException(name + " must be " + range + ", not " + value + ".");
        }
        return value;
    }
}
