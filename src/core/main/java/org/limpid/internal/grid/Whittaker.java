package org.limpid.internal.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Splits a profile into a smooth curve s and white noise, by minimising sum w (y - s)^2 + lambda sum (third differences of s)^2.
 * Lambda has the greatest restricted likelihood, so a rough profile keeps its roughness unless that is white.
 */
public final class Whittaker {
    private static final double[] STENCIL = {-1, 3, -3, 1};
    private static final int ORDER = STENCIL.length - 1;

    private final double[] values;
    private final double[] weights;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Fit(double[] curve, double cost) {}

    private Whittaker(double[] profile, double[] given) {
        double mean = Arrays.stream(profile).filter(Double::isFinite).average().orElse(0);
        values = Arrays.stream(profile)
                .map(value -> Double.isNaN(value) ? 0 : value - mean)
                .toArray();
        weights = new double[profile.length];
        Arrays.setAll(weights, i -> Double.isNaN(profile[i]) ? 0 : given[i]);
    }

    /** The white part; 0 where the profile is NaN. Weights are at most about 1. */
    public static double[] whitePart(double[] profile, double[] weights) {
        Whittaker smoother = new Whittaker(profile, weights);
        double[] curve = IntStream.rangeClosed(-8, 32)
                .mapToObj(step -> smoother.fit(StrictMath.pow(10, step / 4.0)))
                .min(Comparator.comparingDouble(Fit::cost))
                .orElseThrow()
                .curve();
        double[] white = new double[profile.length];
        Arrays.setAll(
                white, i -> smoother.weights[i] > 0 && Double.isFinite(curve[i]) ? smoother.values[i] - curve[i] : 0);
        return white;
    }

    private Fit fit(double lambda) {
        int n = values.length;
        double[][] lower = factor(lambda);
        double[] curve = new double[n];
        double logDeterminant = 0;
        for (int i = 0; i < n; i++) {
            double sum = weights[i] * values[i];
            for (int k = 1; k <= Math.min(ORDER, i); k++) {
                sum -= lower[i][k] * curve[i - k];
            }
            curve[i] = sum / lower[i][0];
            logDeterminant += 2 * StrictMath.log(lower[i][0]);
        }
        double misfit = 0;
        for (int i = n - 1; i >= 0; i--) {
            for (int k = 1; k <= Math.min(ORDER, n - 1 - i); k++) {
                curve[i] -= lower[i + k][k] * curve[i + k];
            }
            curve[i] /= lower[i][0];
            misfit += weights[i] * values[i] * (values[i] - curve[i]);
        }
        long known = Arrays.stream(weights).filter(weight -> weight > 0).count();
        return new Fit(
                curve,
                (double) (known - ORDER) * StrictMath.log(misfit)
                        + logDeterminant
                        - (n - ORDER) * StrictMath.log(lambda));
    }

    /** The Cholesky factor of W + lambda D'D. Its element (i, i - k) is at [i][k]. */
    private double[][] factor(double lambda) {
        int n = values.length;
        double[][] band = new double[n][ORDER + 1];
        for (int first = 0; first + ORDER < n; first++) {
            for (int a = 0; a <= ORDER; a++) {
                for (int b = 0; b <= a; b++) {
                    band[first + a][a - b] += lambda * STENCIL[a] * STENCIL[b];
                }
            }
        }
        for (int i = 0; i < n; i++) {
            band[i][0] += weights[i];
            for (int k = Math.min(ORDER, i); k >= 0; k--) {
                for (int m = k + 1; m <= Math.min(ORDER, i); m++) {
                    band[i][k] -= band[i][m] * band[i - k][m - k];
                }
                band[i][k] = k == 0 ? Math.sqrt(band[i][0]) : band[i][k] / band[i - k][0];
            }
        }
        return band;
    }
}
