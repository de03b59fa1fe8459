package org.limpid.internal.imaging.noise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;

/** Corrects the bias that an estimate has at each brightness, where a detector is not quite the one that was modelled. */
public final class BiasCorrection implements Serializable {
    private static final long serialVersionUID = 1;

    /** The distance of the levels, in photon noise's standard deviations, and their number. */
    private static final double SPACING = 2;

    private static final int LEVELS = 16;

    /** A level of this many pixels gets half of its correction. */
    private static final double DOUBT = 2000;

    private final double[] shifts = new double[LEVELS + 1];

    /**
     * The shifts that give an estimate, at each level, the mean of the raw pixels. NaN pixels among those are ignored.
     *
     * @param even gives noise the variance 1, and is never negative
     */
    public BiasCorrection(Grid estimate, Grid raw, DoubleUnaryOperator even) {
        double[] counts = new double[LEVELS + 1];
        for (int r = 0; r < raw.shape().rows(); r++) {
            for (int x = 0; x < raw.shape().nx(); x++) {
                double miss = raw.row(r)[x] - estimate.row(r)[x];
                if (!Double.isNaN(miss)) {
                    double at = level(estimate.row(r)[x], even);
                    int below = (int) at;
                    shifts[below] += (below + 1 - at) * miss;
                    counts[below] += below + 1 - at;
                    shifts[below + 1] += (at - below) * miss;
                    counts[below + 1] += at - below;
                }
            }
        }
        Arrays.setAll(shifts, i -> shifts[i] / (counts[i] + DOUBT));
    }

    /** In place. */
    public void correct(Grid estimate, DoubleUnaryOperator even) {
        estimate.replace(value -> {
            double at = level(value, even);
            int below = (int) at;
            return value + (below + 1 - at) * shifts[below] + (at - below) * shifts[below + 1];
        });
    }

    private static double level(double value, DoubleUnaryOperator even) {
        return Math.min(LEVELS - 1, even.applyAsDouble(value) / SPACING);
    }
}
