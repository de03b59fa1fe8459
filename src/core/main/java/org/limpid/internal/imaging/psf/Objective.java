package org.limpid.internal.imaging.psf;

import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A lens that is made for its immersion medium, and looks at a point in a specimen. Lengths are in
 * nanometres. A ray is named by its aperture s = n sin(angle), which refraction keeps.
 *
 * @param immersion the refractive index on the lens's side of the coverslip
 * @param sample the index beyond it
 * @param depth the distance of the point from the coverslip
 * @param spherical the root mean square of a further path difference of Zernike's form
 */
public record Objective(double na, double immersion, double sample, double depth, double spherical) {
    private static final int RAYS = 200;

    public Objective(double na, double immersion, double sample, double depth) {
        this(na, immersion, sample, depth, 0);
    }

    /** The shortest period across the axis in the image of a point. */
    public double lateralPeriod(double wavelength) {
        return wavelength / (2 * na);
    }

    /** The shortest period along the axis, which is also the distance from the focus to the first dark point. */
    public double axialPeriod(double wavelength) {
        return wavelength / (immersion - Math.sqrt(immersion * immersion - na * na));
    }

    /** The diameter of the first dark ring: one Airy unit. */
    public double airyUnit(double wavelength) {
        return 1.22 * wavelength / na;
    }

    /** The path difference of the spherical aberration, for the rays at an angle in the immersion medium. */
    double path(double angle) {
        return spherical * Aberration.SPHERICAL.at(immersion * Math.sin(angle) / na, 0);
    }

    /**
     * The root mean square of the path difference that the mismatch brings for each nanometre of depth, after the best
     * refocusing.
     */
    public double mismatchRate() {
        SimpleRegression paths = new SimpleRegression();
        for (int i = 0; i < RAYS; i++) {
            double square = Math.pow(Math.min(na, sample), 2) * (i + 0.5) / RAYS;
            paths.addData(Math.sqrt(immersion * immersion - square), Math.sqrt(sample * sample - square));
        }
        return Math.sqrt(paths.getSumSquaredErrors() / RAYS);
    }

    boolean isMismatched() {
        return sample != immersion;
    }

    /** The position of the lens, as a depth in the immersion medium, that brings rays of a share of the aperture to focus. */
    double focusOf(double share) {
        double s = share * Math.min(na, sample);
        return depth * Math.sqrt((immersion * immersion - s * s) / (sample * sample - s * s));
    }
}
