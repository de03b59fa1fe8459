package org.limpid.internal.imaging.psf;

import org.apache.commons.math3.special.BesselJ;

/** The Bessel functions of the diffraction integrals. */
final class Bessel {
    /** From here on, Hankel's expansion is good to 1e-8. Commons Math is slower, and stops at 10000. */
    private static final double FAR = 25;

    private Bessel() {}

    /** J0 to J3 of an argument that is not negative. */
    static double[] firstFour(double x) {
        if (x < FAR) {
            return x < 1e-8
                    ? new double[] {1, x / 2, 0, 0}
                    : BesselJ.rjBesl(x, 0, 4).getVals();
        }
        double u = 1 / (8 * x);
        double v = u * u;
        double sine = Math.sin(x - Math.PI / 4);
        double cosine = Math.cos(x - Math.PI / 4);
        double size = Math.sqrt(2 / (Math.PI * x));
        double j0 = size * ((1 - v * (4.5 - 459.375 * v)) * cosine + u * (1 - 37.5 * v) * sine);
        double j1 = size * ((1 + v * (7.5 - 590.625 * v)) * sine + u * (3 - 52.5 * v) * cosine);
        double j2 = 2 * j1 / x - j0;
        return new double[] {j0, j1, j2, 4 * j2 / x - j1};
    }
}
