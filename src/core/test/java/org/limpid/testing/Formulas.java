package org.limpid.testing;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;

/** The documented data terms and priors, in double precision, with fixed constants. */
public final class Formulas {
    public static final double BETA = 0.5;
    public static final double CAUCHY_SCALE = 3;

    /** The read noise, in counts. */
    public static final double READ_NOISE = 2;

    private Formulas() {}

    public static double data(Noise noise, double u, double g) {
        double square = (u - g) * (u - g);
        double variance = u + READ_NOISE * READ_NOISE;
        return switch (noise) {
            case GAUSSIAN -> square / 2;
            case POISSON -> (g > 0 ? g * Math.log(g / u) : 0) + u - g;
            case MIXED -> (square / variance + Math.log(variance)) / 2;
            case CAUCHY -> Math.log(CAUCHY_SCALE * CAUCHY_SCALE + square) / 2;
            case AUTO -> throw new IllegalArgumentException("auto has no formula");
        };
    }

    public static double prior(Prior prior, PlainDifferences d, double[] x) {
        DoubleStream terms = switch (prior) {
            case NONE -> DoubleStream.empty();
            case TV -> Arrays.stream(d.squaredNorm(x)).map(Math::sqrt);
            case TV_ANISO ->
                Arrays.stream(d.apply(x)).flatMapToDouble(Arrays::stream).map(Math::abs);
            case HYPERSURFACE -> Arrays.stream(d.squaredNorm(x)).map(square -> Math.sqrt(square + BETA * BETA));
            case TIKHONOV0 -> Arrays.stream(x).map(value -> value * value);
            case TIKHONOV1 -> Arrays.stream(d.squaredNorm(x));
            case L1 -> Arrays.stream(x);
            case ADAPTIVE, WAVELET, LEARNED -> DoubleStream.of(adaptive(d, x, 0.3, 0));
            case ADAPTIVE_3D -> DoubleStream.of(adaptive(d, x, 2, d.shape().nz() > 1 ? 1 : 0));
            case CURVATURE -> DoubleStream.of(curvature(d, x, BETA));
            case AUTO -> throw new IllegalArgumentException("auto has no formula");
        };
        return terms.sum();
    }

    public static double curvature(PlainDifferences d, double[] x, double beta) {
        double[] laplacian = d.laplacian(
                Arrays.stream(x).map(value -> Math.sqrt(value + beta)).toArray());
        return Grids.dot(laplacian, laplacian);
    }

    private static double adaptive(PlainDifferences d, double[] x, double share, int slices) {
        double[] laplacian = d.laplacian(
                Arrays.stream(x).map(value -> Math.sqrt(value + BETA)).toArray());
        double threshold = share * Math.sqrt(BETA);
        int nx = d.shape().nx();
        int ny = d.shape().ny();
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double mean = 0;
            for (int dy = Math.max(-2, -(i / nx % ny)); dy <= Math.min(2, ny - 1 - i / nx % ny); dy++) {
                for (int dx = Math.max(-2, -(i % nx)); dx <= Math.min(2, nx - 1 - i % nx); dx++) {
                    for (int dz = -slices; dz <= slices; dz++) {
                        int at = i + dx + nx * (dy + ny * dz);
                        mean += at >= 0 && at < x.length ? Math.pow(laplacian[at], 2) / 25 / (2 * slices + 1) : 0;
                    }
                }
            }
            sum += 2 * threshold * (Math.sqrt(threshold * threshold + mean) - threshold);
        }
        return sum;
    }

    /** The gradient of a function by central differences. */
    public static double[] gradient(ToDoubleFunction<double[]> function, double[] x) {
        double step = 1e-4;
        double[] moved = x.clone();
        double[] gradient = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            moved[i] = x[i] + step;
            double ahead = function.applyAsDouble(moved);
            moved[i] = x[i] - step;
            gradient[i] = (ahead - function.applyAsDouble(moved)) / (2 * step);
            moved[i] = x[i];
        }
        return gradient;
    }
}
