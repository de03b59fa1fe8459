package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** The complex amplitude that each row of a slice has at one frequency along x. Frequencies are in radians for each pixel. */
final class RowWaves {
    /** Spectra along y are averaged over so many frequencies to either side. */
    private static final int SMOOTHED = 4;

    final double[] real;
    final double[] imaginary;

    private final double[] cosines;
    private final double[] sines;
    private final double[] weights;
    private final double kx;

    RowWaves(Shape slice, double kx) {
        this.kx = kx;
        real = new double[slice.ny()];
        imaginary = new double[slice.ny()];
        weights = Slices.taper(slice.nx());
        cosines = new double[slice.nx()];
        sines = new double[slice.nx()];
        Arrays.setAll(cosines, x -> StrictMath.cos(kx * x));
        Arrays.setAll(sines, x -> StrictMath.sin(kx * x));
    }

    static RowWaves of(Grid plane, double kx) {
        RowWaves waves = new RowWaves(plane.shape(), kx);
        for (int y = 0; y < plane.shape().ny(); y++) {
            waves.measure(plane.row(y), y);
        }
        return waves;
    }

    /** At the two ends of the spectrum, a wave is its own mirror image. */
    boolean isReal() {
        return kx == 0 || kx == Math.PI;
    }

    /** Afterwards the row's wave is the real part of its amplitude times exp(i kx x). */
    void measure(float[] row, int y) {
        double total = 0;
        double sum = 0;
        double[] wave = new double[4];
        for (int x = 0; x < row.length; x++) {
            if (!Float.isNaN(row[x])) {
                total += weights[x];
                sum += weights[x] * row[x];
                wave[0] += weights[x] * cosines[x] * row[x];
                wave[1] += weights[x] * sines[x] * row[x];
                wave[2] += weights[x] * cosines[x];
                wave[3] += weights[x] * sines[x];
            }
        }
        double mean = kx == 0 ? 0 : sum / total;

        double scale = (isReal() ? 1 : 2) / total;
        real[y] = total > 0 ? scale * (wave[0] - mean * wave[2]) : Double.NaN;
        imaginary[y] = total > 0 ? -scale * (wave[1] - mean * wave[3]) : Double.NaN;
    }

    /** The amplitude of exp(i ky y) in them, as its real and imaginary part. */
    double[] amplitude(double ky) {
        double[] taper = Slices.taper(real.length);
        double mean = kx == 0 ? Series.mean(real) : 0;
        double[] sum = new double[2];
        double total = Double.MIN_NORMAL;
        for (int y = 0; y < real.length; y++) {
            if (!Double.isNaN(real[y])) {
                double weight = taper[y] * taper[y];
                double cos = StrictMath.cos(ky * y);
                double sin = StrictMath.sin(ky * y);
                sum[0] += weight * ((real[y] - mean) * cos + imaginary[y] * sin);
                sum[1] += weight * (imaginary[y] * cos - (real[y] - mean) * sin);
                total += weight;
            }
        }
        boolean mirrored = isReal() && Math.abs(StrictMath.sin(ky)) * real.length > 2;
        double scale = (mirrored ? 2 : 1) / total;
        return new double[] {scale * sum[0], scale * sum[1]};
    }

    /** Along y, padded to a power of two. Returns the real and the imaginary parts. */
    double[][] spectrum() {
        double[][] parts = new double[2][Integer.highestOneBit(2 * real.length - 1)];
        for (int y = 0; y < real.length; y++) {
            parts[0][y] = Double.isNaN(real[y]) ? 0 : real[y];
            parts[1][y] = Double.isNaN(real[y]) ? 0 : imaginary[y];
        }
        FastFourierTransformer.transformInPlace(parts, DftNormalization.STANDARD, TransformType.FORWARD);
        return parts;
    }

    /** The power of {@link #spectrum}, smoothed. */
    double[] power() {
        double[][] parts = spectrum();
        int n = parts[0].length;
        double[] power = new double[n];
        for (int k = 0; k < n; k++) {
            for (int j = -SMOOTHED; j <= SMOOTHED; j++) {
                power[Math.floorMod(k + j, n)] +=
                        (parts[0][k] * parts[0][k] + parts[1][k] * parts[1][k]) / (2 * SMOOTHED + 1);
            }
        }
        return power;
    }
}
