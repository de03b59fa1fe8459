package org.limpid.internal.imaging.halves;

import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.DoubleFFT_2D;
import org.limpid.internal.grid.Grid;

/**
 * How well two images agree at each spatial frequency. Grain differs between them, and so lowers it.
 *
 * @param values at evenly spaced frequencies, from 0 to half a cycle for each sample
 */
public record FourierCorrelation(List<Double> values) {
    /** The stricter of the usual two. A restoration leaves the same faint errors in both images, which would keep them above 1/7. */
    public static final double THRESHOLD = 0.5;

    /** Finer detail than this, in cycles for each pixel, is taken to be noise. */
    static final double NOISE_ALONE = 0.42;

    static final int FEWEST_SLICES = 8;

    private static final int MOST_RINGS = 24;

    /** The share of each axis, at either end, over which the images are faded out. */
    private static final double FADED = 0.15;

    /** Takes the Fourier coefficients of both images at one frequency. */
    @FunctionalInterface
    private interface Visitor {
        void accept(double frequency, double realA, double imaginaryA, double realB, double imaginaryB);
    }

    /** Fourier ring correlation, over all slices. */
    static FourierCorrelation inRings(Grid a, Grid b) {
        Sums sums =
                new Sums(Math.min(MOST_RINGS, Math.min(a.shape().nx(), a.shape().ny()) / 4));
        visitSlices(centred(a), centred(b), sums);
        return sums.correlation();
    }

    /** Fourier plane correlation: over all lateral frequencies, for each one along z. */
    static FourierCorrelation inPlanes(Grid first, Grid second) {
        Grid a = centred(first);
        Grid b = centred(second);
        int n = a.shape().nz();
        Sums sums = new Sums(n / 2);
        DoubleFFT_1D transform = new DoubleFFT_1D(n);
        for (int y = 0; y < a.shape().ny(); y++) {
            for (int x = 0; x < a.shape().nx(); x++) {
                double[] one = new double[2 * n];
                double[] other = new double[2 * n];
                for (int z = 0; z < n; z++) {
                    one[2 * z] = fade(z, n) * a.get(x, y, z);
                    other[2 * z] = fade(z, n) * b.get(x, y, z);
                }
                transform.complexForward(one);
                transform.complexForward(other);
                for (int k = 0; k <= n / 2; k++) {
                    sums.accept((double) k / n, one[2 * k], one[2 * k + 1], other[2 * k], other[2 * k + 1]);
                }
            }
        }
        return sums.correlation();
    }

    /** The mean power of the lateral frequencies in each band, over all slices. Takes the band of a frequency, or one out of range for none. */
    static double[] powerIn(Grid image, int bands, DoubleToIntFunction band) {
        double[] power = new double[bands];
        double[] counts = new double[bands];
        Grid own = centred(image);
        visitSlices(own, own, (frequency, re, im, sameRe, sameIm) -> {
            int index = band.applyAsInt(frequency);
            if (index >= 0 && index < bands) {
                power[index] += re * re + im * im;
                counts[index]++;
            }
        });
        return IntStream.range(0, bands).mapToDouble(i -> power[i] / counts[i]).toArray();
    }

    /** Of the frequencies that hold only noise. */
    static double noisePower(Grid image) {
        return powerIn(image, 1, frequency -> frequency > NOISE_ALONE ? 0 : -1)[0];
    }

    /** Less its mean, and with that in place of NaN. */
    static Grid centred(Grid image) {
        Grid own = image.copy();
        own.replace(value -> Double.isNaN(value) ? 0 : value);
        double mean = own.sum() / (double) image.countFrom(Float.NEGATIVE_INFINITY);
        return Grid.of(image.shape(), (x, y, z) -> Float.isNaN(image.get(x, y, z)) ? 0 : image.get(x, y, z) - mean);
    }

    /** The period, in samples, at which it first falls to the threshold. It is 2 if it never does, and infinite if it is never above. */
    public double resolution() {
        int last = values.size() - 1;
        if (!(values.get(1) > THRESHOLD)) {
            return Double.POSITIVE_INFINITY;
        }
        for (int i = 2; i <= last; i++) {
            if (!(values.get(i) > THRESHOLD)) {
                return 2.0 * last / (i - (THRESHOLD - values.get(i)) / (values.get(i - 1) - values.get(i)));
            }
        }
        return 2;
    }

    private static void visitSlices(Grid a, Grid b, Visitor visitor) {
        int nx = a.shape().nx();
        int ny = a.shape().ny();
        DoubleFFT_2D transform = new DoubleFFT_2D(ny, nx);
        for (int z = 0; z < a.shape().nz(); z++) {
            double[] one = spectrum(a, z, transform);
            double[] other = spectrum(b, z, transform);
            for (int y = 0; y < ny; y++) {
                for (int x = 0; x < nx; x++) {
                    double across = (double) Math.min(x, nx - x) / nx;
                    double down = (double) Math.min(y, ny - y) / ny;
                    int i = 2 * (y * nx + x);
                    visitor.accept(
                            Math.sqrt(across * across + down * down), one[i], one[i + 1], other[i], other[i + 1]);
                }
            }
        }
    }

    private static double[] spectrum(Grid image, int z, DoubleFFT_2D transform) {
        int nx = image.shape().nx();
        int ny = image.shape().ny();
        double[] values = new double[2 * nx * ny];
        for (int y = 0; y < ny; y++) {
            for (int x = 0; x < nx; x++) {
                values[2 * (y * nx + x)] = fade(x, nx) * fade(y, ny) * image.get(x, y, z);
            }
        }
        transform.complexForward(values);
        return values;
    }

    /** An abrupt edge would be detail that both images share. */
    private static double fade(int position, int length) {
        double inside = Math.min(position + 0.5, length - position - 0.5) / (FADED * length);
        return inside >= 1 ? 1 : (1 - Math.cos(Math.PI * inside)) / 2;
    }

    private static final class Sums implements Visitor {
        private final double[] product;
        private final double[] powerA;
        private final double[] powerB;

        Sums(int bands) {
            product = new double[bands + 1];
            powerA = new double[bands + 1];
            powerB = new double[bands + 1];
        }

        @Override
        public void accept(double frequency, double realA, double imaginaryA, double realB, double imaginaryB) {
            int band = (int) Math.round(2 * frequency * (product.length - 1));
            if (band < product.length) {
                product[band] += realA * realB + imaginaryA * imaginaryB;
                powerA[band] += realA * realA + imaginaryA * imaginaryA;
                powerB[band] += realB * realB + imaginaryB * imaginaryB;
            }
        }

        FourierCorrelation correlation() {
            return new FourierCorrelation(IntStream.range(0, product.length)
                    .mapToObj(i -> product[i] == 0 ? 0 : product[i] / Math.sqrt(powerA[i] * powerB[i]))
                    .toList());
        }
    }
}
