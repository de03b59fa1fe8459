package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.limpid.internal.grid.Quantiles;

/** Statistics of a row of numbers, in which NaN marks those that are missing. */
final class Series {
    /** The median size of Gaussian noise, in standard deviations. */
    static final double MEDIAN_SIZE = 0.6745;

    private Series() {}

    /** Differences of an order, scaled so that white noise keeps its variance. They are fewer by that order. */
    static double[] differences(double[] values, int order) {
        double[] result = values;
        for (int k = 1; k <= order; k++) {
            double[] last = result;
            double scale = Math.sqrt(k / (4.0 * k - 2));
            result = new double[Math.max(0, last.length - 1)];
            Arrays.setAll(result, i -> scale * (last[i + 1] - last[i]));
        }
        return result;
    }

    static double mean(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
    }

    static double meanSquare(double[] values) {
        return mean(Arrays.stream(values).map(value -> value * value).toArray());
    }

    static double quantile(DoubleStream values, double share) {
        double[] known = values.filter(Double::isFinite).toArray();
        return known.length == 0 ? Double.NaN : Quantiles.of(known, share);
    }

    /** The standard deviation about zero that the median size suggests. */
    static double spread(double[] values) {
        return quantile(Arrays.stream(values).map(Math::abs), 0.5) / MEDIAN_SIZE;
    }

    /**
     * Whether the fourth differences of a mean of several profiles are larger than the scatter among those explains.
     *
     * @param ratio of their mean square to the variance that the scatter gives
     * @param chance of a false alarm
     */
    static boolean isShared(double ratio, long differences, int profiles, double chance) {
        // Neighbouring fourth differences are correlated: each is worth C(8, 4)^2 / C(16, 8) of an independent one.
        double freedom = 0.38 * (double) differences;
        return freedom >= 1
                && ratio > 1
                && new FDistribution(null, freedom, freedom * (profiles - 1))
                                .cumulativeProbability(Math.min(ratio, 1e9))
                        > 1 - chance;
    }
}
