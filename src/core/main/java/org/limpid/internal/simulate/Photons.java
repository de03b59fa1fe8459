package org.limpid.internal.simulate;

import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;

/** Poisson counts at a cost that does not grow with their mean, as that of Commons Math's sampler does. */
final class Photons {
    /** The least mean for which the constants of the rejection method hold. */
    private static final double MANY = 10;

    /** From here on a float cannot hold single counts, and the skew is below 1e-4. */
    private static final double GAUSSIAN = 1e8;

    private Photons() {}

    static double draw(double mean, RandomGenerator random) {
        if (mean < MANY) {
            return byProducts(mean, random);
        }
        return mean < GAUSSIAN ? byRejection(mean, random) : Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
    }

    /** Counts the arrivals, with exponential gaps, that fit into the mean. */
    private static double byProducts(double mean, RandomGenerator random) {
        double limit = StrictMath.exp(-mean);
        int count = 0;
        for (double product = random.nextDouble(); product > limit; product *= random.nextDouble()) {
            count++;
        }
        return count;
    }

    /** Hoermann's transformed rejection with squeeze, PTRS. */
    private static double byRejection(double mean, RandomGenerator random) {
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        while (true) {
            double u = random.nextDouble() - 0.5;
            double v = random.nextDouble();
            double us = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / us + b) * u + mean + 0.43);
            if (us >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
                return k;
            }
            if (k >= 0 && (us >= 0.013 || v <= us)) {
                double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (us * us) + b);
                if (StrictMath.log(v * hat) <= k * StrictMath.log(mean) - mean - Gamma.logGamma(k + 1)) {
                    return k;
                }
            }
        }
    }
}
