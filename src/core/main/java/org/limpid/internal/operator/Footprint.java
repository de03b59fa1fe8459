package org.limpid.internal.operator;

import org.limpid.internal.grid.Shape;

/**
 * The size of an operator with an unknown margin, from which its work and its memory follow.
 *
 * @param transformed the samples of its Fourier transforms
 */
public record Footprint(double unknowns, double transformed) {
    /** That of a {@link Blur}. A plane sees only one slice of a PSF. */
    public static Footprint plain(Shape image, Shape psf) {
        double scene = 1;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            scene *= axis == 2 && image.nz() == 1 ? 1 : image.size(axis) + psf.size(axis) - 1.0;
        }
        return new Footprint(scene, scene);
    }

    /** The same for a PSF that may change along z. */
    public static Footprint plain(Shape image, Shape psf, Kernels kernels) {
        Footprint one = plain(image, psf);
        return new Footprint(one.unknowns, DepthBlur.multiple(kernels, image.nz(), psf.nz()) * one.transformed);
    }

    /** In proportion to the time of an iteration, of which the transforms take about half. */
    public double work() {
        return (unknowns + transformed) / 2;
    }
}
