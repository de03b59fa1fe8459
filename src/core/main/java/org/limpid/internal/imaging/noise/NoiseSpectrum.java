package org.limpid.internal.imaging.noise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** The variance of a noise at each cosine frequency of a block. It is the same in every slice, and they are independent. */
public final class NoiseSpectrum implements Serializable {
    /** The side of a block. Frequency k has k half waves across it. */
    static final int SIDE = 16;

    private static final long serialVersionUID = 1;

    private final double deviation;

    /** With x running fastest, and a mean of 1. Null for white noise. */
    private final double[] shape;

    private NoiseSpectrum(double deviation, double[] shape) {
        this.deviation = deviation;
        this.shape = shape;
    }

    public static NoiseSpectrum white(double deviation) {
        return new NoiseSpectrum(deviation, null);
    }

    static NoiseSpectrum of(double[] power) {
        double variance = Arrays.stream(power).average().orElseThrow();
        boolean white = Arrays.stream(power).allMatch(own -> own == power[0]);
        return white
                ? white(Math.sqrt(power[0]))
                : new NoiseSpectrum(
                        Math.sqrt(variance),
                        Arrays.stream(power).map(own -> own / variance).toArray());
    }

    /** Of a pixel. */
    public double deviation() {
        return deviation;
    }

    public NoiseSpectrum withDeviation(double other) {
        return new NoiseSpectrum(other, shape);
    }

    public boolean isWhite() {
        return shape == null;
    }

    /** By how much the correlation raises the variance of a wide mean. */
    public double widening() {
        return isWhite() ? 1 : shape[0];
    }

    /** Of a mean under a Gaussian of so many pixels, over that of a pixel. */
    public double varianceOfMean(double sigma) {
        Grid covariance = filter(power -> power);
        int middle = covariance.shape().nx() / 2;
        return Grid.of(
                                covariance.shape(),
                                (x, y, z) -> covariance.get(x, y, 0)
                                        * StrictMath.exp(
                                                -Math.pow(Math.hypot(x - middle, y - middle) / (2 * sigma), 2)))
                        .sum()
                / (4 * Math.PI * sigma * sigma);
    }

    /** Of next neighbours, along x (axis 0) or y (1). */
    public double correlation(int axis) {
        Grid covariance = filter(power -> power);
        return isWhite() ? 0 : covariance.get(SIDE + 1 - axis, SIDE + axis, 0) / covariance.get(SIDE, SIDE, 0);
    }

    /** The kernel whose gain at each frequency is a function of the variance there, over that of a pixel. */
    public Grid filter(DoubleUnaryOperator gain) {
        if (isWhite()) {
            return Grid.filled(new Shape(1, 1, 1), gain.applyAsDouble(1));
        }
        int taps = 2 * SIDE + 1;
        double[] gains = Arrays.stream(shape).map(gain).toArray();
        double[][] waves = new double[taps][SIDE];
        for (int t = 0; t < taps; t++) {
            // The trapezoid rule, up to the Nyquist frequency, for which the highest one stands. The last taps are
            // shared.
            for (int k = 0; k <= SIDE; k++) {
                waves[t][Math.min(k, SIDE - 1)] += StrictMath.cos(Math.PI * k * (t - SIDE) / SIDE)
                        / SIDE
                        / (k % SIDE == 0 ? 2 : 1)
                        / (t % (taps - 1) == 0 ? 2 : 1);
            }
        }
        return Grid.of(new Shape(taps, taps, 1), (x, y, z) -> {
            double sum = 0;
            for (int k = 0; k < gains.length; k++) {
                sum += gains[k] * waves[x][k % SIDE] * waves[y][k / SIDE];
            }
            return sum;
        });
    }
}
