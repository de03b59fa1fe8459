package org.limpid.internal.imaging.noise;

/** The transform that gives photon counts a variance near 1. */
public final class Anscombe {
    private static final double SHIFT = 3.0 / 8;
    private static final double ROOT = Math.sqrt(1.5);

    private Anscombe() {}

    public static double forward(double count) {
        return 2 * Math.sqrt(Math.max(0, count + SHIFT));
    }

    /**
     * The rate whose transformed counts have this mean, by the closed form of Mäkitalo and Foi. The plain inverse would
     * lose a quarter of a photon.
     */
    public static double unbiasedInverse(double mean) {
        if (mean <= ROOT) {
            return 0;
        }
        return mean * mean / 4 - 1.0 / 8 + (ROOT / 4 + (5 * ROOT / 8 / mean - 11.0 / 8) / mean) / mean;
    }
}
