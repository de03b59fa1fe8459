package org.limpid.internal.grid;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Order statistics. Each is one of the values, never a mean of two: of an even number, the median is the upper one. */
public final class Quantiles {
    private Quantiles() {}

    /** The value with that share of the values before it, or 0 if there are none. It sorts the array, with NaN last. */
    public static double of(double[] values, double share) {
        Arrays.sort(values);
        return values.length == 0 ? 0 : values[Math.min(values.length - 1, (int) (share * values.length))];
    }

    /** Sorts the array. */
    public static double median(double[] values) {
        return of(values, 0.5);
    }

    public static double median(DoubleStream values) {
        return median(values.toArray());
    }
}
