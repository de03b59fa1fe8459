package org.limpid.internal.imaging.psf;

import java.io.Serializable;

/**
 * The figures of a microscope that its owner knows least well, and that an image can tell.
 *
 * @param na the aperture that carries light
 * @param sampleIndex that of the immersion medium if there is no mismatch
 * @param depth in nanometres, and negative if the stack runs toward the coverslip
 * @param spherical in waves RMS over the aperture, beside what the mismatch brings
 */
public record PupilFigures(double na, double sampleIndex, double depth, double spherical) implements Serializable {
    public PupilFigures withAperture(double aperture) {
        return new PupilFigures(aperture, sampleIndex, depth, spherical);
    }

    public PupilFigures withMismatch(double index, double atDepth) {
        return new PupilFigures(na, index, atDepth, spherical);
    }

    public PupilFigures withSpherical(double waves) {
        return new PupilFigures(na, sampleIndex, depth, waves);
    }
}
