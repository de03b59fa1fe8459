package org.limpid.internal.imaging.psf;

import java.util.Locale;

/**
 * A Zernike polynomial of the pupil's phase, with a root mean square of 1 over the aperture. The pupil's x and y are
 * the image's, so y points down the screen.
 */
public enum Aberration {
    SPHERICAL,
    DEFOCUS,
    /** With its axes along x and y. */
    ASTIGMATISM,
    OBLIQUE_ASTIGMATISM,
    COMA_X,
    COMA_Y;

    public static final int COUNT = values().length;

    /** Its place in a list of waves. */
    @SuppressWarnings("EnumOrdinal") // Such lists are never stored.
    public int index() {
        return ordinal();
    }

    public boolean isRound() {
        return this == SPHERICAL || this == DEFOCUS;
    }

    /** At a point of the unit disc. */
    double at(double u, double v) {
        double square = u * u + v * v;
        return switch (this) {
            case SPHERICAL -> Math.sqrt(5) * (6 * square * (square - 1) + 1);
            case DEFOCUS -> Math.sqrt(3) * (2 * square - 1);
            case ASTIGMATISM -> Math.sqrt(6) * (u * u - v * v);
            case OBLIQUE_ASTIGMATISM -> Math.sqrt(6) * 2 * u * v;
            case COMA_X -> Math.sqrt(8) * (3 * square - 2) * u;
            case COMA_Y -> Math.sqrt(8) * (3 * square - 2) * v;
        };
    }

    /** Its name in reports. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
