package org.limpid.internal.operator;

import org.limpid.internal.grid.Shape;

/**
 * The size of an operator with an unknown margin, from which its work and its memory follow.
 *
 * @param transformed the samples of its Fourier transforms
 */
public record Footprint(double unknowns, double transformed) {
    /** That of a {@link Blur}. A 2D PSF needs no further slices, and neither does a plane. */
    public static Footprint plain(Shape image, Shape psf) {
        double scene = 1;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            scene *= axis == 2 && image.nz() == 1 ? 1 : image.size(axis) + psf.size(axis) - 1.0;
        }
        return new Footprint(scene, scene);
    }

    /** In proportion to the time of an iteration, of which the transforms take about half. */
    public double work() {
        return (unknowns + transformed) / 2;
    }
}
