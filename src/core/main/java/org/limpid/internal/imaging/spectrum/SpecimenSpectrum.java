package org.limpid.internal.imaging.spectrum;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the power spectrum of a specimen may look like: its logarithm is a sum of smooth terms, whose coefficients have
 * Gaussian priors. A change of the PSF that these terms can imitate, such as one of its width, is one that an image
 * cannot reveal, so they err on the side of freedom.
 */
final class SpecimenSpectrum {
    /** The usual exponent of the power law, between that of points and that of edges. */
    private static final double SLOPE = -1.5;

    /** The distance between bumps in the radial profile, in radians for a sample. */
    private static final double BUMP = 0.35;

    private static final int BUMPS = 8;

    /** Straight edges along x and y put their power within about this frequency of the axes. */
    private static final double STREAK = 0.1;

    private SpecimenSpectrum() {}

    /** The logarithm of the power that is expected, up to a constant. */
    static double usual(double[] frequency) {
        return SLOPE * StrictMath.log(radius(frequency));
    }

    /** The terms at a frequency, each multiplied by the standard deviation of its coefficient. The first is constant. */
    static double[] terms(double[] frequency) {
        double r = radius(frequency);
        double log = StrictMath.log(r);
        double u = frequency[0] / r;
        double v = frequency[1] / r;
        double axial = frequency[2] * frequency[2] / (r * r);
        double cos2 = u * u - v * v;
        double sin2 = 2 * u * v;
        double cos4 = cos2 * cos2 - sin2 * sin2;
        DoubleStream level = DoubleStream.of(30);
        DoubleStream falling = DoubleStream.of(log, 0.3 * log * log, 0.5 * r * r, 0.02 * r * r * r * r);
        DoubleStream bumps = IntStream.range(0, BUMPS).mapToDouble(k -> 0.3 * bell(r / BUMP - k - 0.5));
        DoubleStream oriented = DoubleStream.of(cos2, sin2, bell(r * Math.min(Math.abs(u), Math.abs(v)) / STREAK));
        DoubleStream slightlyOriented = DoubleStream.of(cos4, 2 * cos2 * sin2, cos2 * log, sin2 * log, cos4 * log)
                .map(term -> 0.3 * term);
        // Slices are spaced unlike pixels, by any ratio.
        DoubleStream deep = DoubleStream.of(3 * axial, 3 * axial * axial, axial * log, 0.5 * axial * r * r);
        return Stream.of(level, falling, bumps, oriented, slightlyOriented, deep)
                .flatMapToDouble(terms -> terms)
                .toArray();
    }

    private static double radius(double[] frequency) {
        return Math.sqrt(Arrays.stream(frequency).map(f -> f * f).sum());
    }

    private static double bell(double distance) {
        return StrictMath.exp(-distance * distance / 2);
    }
}
