package org.limpid.internal.imaging.psf;

/**
 * A lens that is free of aberration in its immersion medium, and looks at a point in a specimen. Lengths are in
 * nanometres. A ray is named by its aperture s = n sin(angle), which refraction keeps.
 *
 * @param immersion the refractive index on the lens's side of the coverslip
 * @param sample the index beyond it
 * @param depth the distance of the point from the coverslip
 */
public record Objective(double na, double immersion, double sample, double depth) {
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

    boolean isAberrated() {
        return sample != immersion;
    }

    /** The position of the lens, as a depth in the immersion medium, that brings rays of a share of the aperture to focus. */
    double focusOf(double share) {
        double s = share * Math.min(na, sample);
        return depth * Math.sqrt((immersion * immersion - s * s) / (sample * sample - s * s));
    }
}
