package org.limpid.testing;

import java.util.stream.IntStream;

/** The projection onto the simplex by sorting, in double precision. */
public final class PlainSimplex {

    private PlainSimplex() {}

    /** The result is zero wherever the support is. */
    public static double[] project(double[] v, double[] support) {
        double[] sorted = IntStream.range(0, v.length)
                .filter(i -> support[i] > 0)
                .mapToDouble(i -> v[i])
                .sorted()
                .toArray();
        double sum = 0;
        double level = Double.NaN;
        for (int k = 1; k <= sorted.length; k++) {
            sum += sorted[sorted.length - k];
            level = sorted[sorted.length - k] > (sum - 1) / k ? (sum - 1) / k : level;
        }
        double[] out = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            out[i] = support[i] > 0 ? Math.max(0, v[i] - level) : 0;
        }
        return out;
    }
}
