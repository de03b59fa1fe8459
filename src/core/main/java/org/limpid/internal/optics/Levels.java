package org.limpid.internal.optics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;

/** Corrects the bias that an estimate has at each brightness, where a detector is not quite the one that was modelled. */
public final class Levels {
    /** The distance of the levels, in photon noise's standard deviations, and their number. */
    private static final double SPACING = 2;

    private static final int LEVELS = 16;

    /** A level of this many pixels gets half of its correction. */
    private static final double DOUBT = 2000;

    private Levels() {}

    /**
     * Shifts an estimate, so that at each level it has the mean of the raw pixels. NaN pixels among those are ignored.
     *
     * @param even gives noise the variance 1, and is never negative
     */
    public static void match(Grid estimate, Grid raw, DoubleUnaryOperator even) {
        DoubleUnaryOperator level = value -> Math.min(LEVELS - 1, even.applyAsDouble(value) / SPACING);
        double[] sums = new double[LEVELS + 1];
        double[] counts = new double[LEVELS + 1];
        for (int r = 0; r < raw.shape().rows(); r++) {
            for (int x = 0; x < raw.shape().nx(); x++) {
                double miss = raw.row(r)[x] - estimate.row(r)[x];
                if (!Double.isNaN(miss)) {
                    double at = level.applyAsDouble(estimate.row(r)[x]);
                    int below = (int) at;
                    sums[below] += (below + 1 - at) * miss;
                    counts[below] += below + 1 - at;
                    sums[below + 1] += (at - below) * miss;
                    counts[below + 1] += at - below;
                }
            }
        }
        Arrays.setAll(sums, i -> sums[i] / (counts[i] + DOUBT));
        estimate.replace(value -> {
            double at = level.applyAsDouble(value);
            int below = (int) at;
            return value + (below + 1 - at) * sums[below] + (at - below) * sums[below + 1];
        });
    }
}
