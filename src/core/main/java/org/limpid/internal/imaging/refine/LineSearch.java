package org.limpid.internal.imaging.refine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.linear.ArrayRealVector;

/** Looks for the amount of one change to a PSF that scores highest. */
final class LineSearch {
    /** The points of the interpolated score in each step. */
    private static final int FINE = 10;

    private LineSearch() {}

    /**
     * Walks from no change in even steps, of either sign, and takes the centroid of the upper half of the highest peak.
     * A large aberration has a plateau, on which noise would move the highest point far.
     *
     * @param fewest the steps that are taken even if the score falls; at least 2
     * @return empty if no amount beats none, or if the score still rises after the most steps
     */
    static OptionalDouble peak(DoubleUnaryOperator score, double step, int fewest, int most) {
        double none = score.applyAsDouble(0);
        List<Double> gains = new ArrayList<>(List.of(0.0));
        for (int k = 1; k <= fewest || (k <= most && gains.get(k - 1) > Collections.max(gains) / 2); k++) {
            gains.add(score.applyAsDouble(k * step) - none);
        }
        double[] fine = interpolated(gains);
        int top = new ArrayRealVector(fine).getMaxIndex();
        if (!(fine[top] > 0) || top == fine.length - 1) {
            return OptionalDouble.empty();
        }
        double half = fine[top] / 2;
        int first = top;
        while (fine[first - 1] > half) {
            first--;
        }
        double mass = 0;
        double moment = 0;
        for (int i = first; i < fine.length && fine[i] > half; i++) {
            mass += fine[i] - half;
            moment += (fine[i] - half) * i;
        }
        return OptionalDouble.of(step * moment / mass / FINE);
    }

    private static double[] interpolated(List<Double> values) {
        UnivariateFunction curve = new SplineInterpolator()
                .interpolate(
                        IntStream.range(0, values.size()).asDoubleStream().toArray(),
                        values.stream().mapToDouble(value -> value).toArray());
        return IntStream.rangeClosed(0, FINE * (values.size() - 1))
                .mapToDouble(i -> curve.value((double) i / FINE))
                .toArray();
    }
}
