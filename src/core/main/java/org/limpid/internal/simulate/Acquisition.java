package org.limpid.internal.simulate;

import org.limpid.internal.fourier.ReferenceConvolution;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * A simulated image with its truth. As in a microscope, the scene goes on beyond the field of view.
 *
 * @param truth the scene in the field of view, in raw units without the offset: what a perfect restoration gives
 */
public record Acquisition(Grid image, Grid truth) {

    /** The scene made of a specimen that fills the field of view, and its mirror images. */
    public static Grid mirrored(Grid specimen, Shape psf) {
        Shape field = specimen.shape();
        int[] margin = margin(psf);
        return Grid.of(
                Shape.scene(field, psf),
                (x, y, z) -> specimen.get(
                        Shape.reflect(x - margin[0], field.nx()),
                        Shape.reflect(y - margin[1], field.ny()),
                        Shape.reflect(z - margin[2], field.nz())));
    }

    /** Blurs a scene, scales it so that the brightest pixel expects the given photons, and records it. */
    public static Acquisition of(Grid scene, Grid psf, double photons, SimulatedCamera detector, long seed) {
        Grid light = ReferenceConvolution.valid(scene, psf);
        double scale = light.max() > 0 ? photons / light.max() : 0;
        light.rescale(scale, 0);
        Grid truth = scene.crop(margin(psf.shape()), light.shape());
        truth.rescale(scale * psf.sum() * detector.gain(), 0);
        return new Acquisition(detector.expose(light, seed), truth);
    }

    /**
     * The PSF of a Gaussian beam, of sum 1. Like a widefield PSF it is an hourglass with equal light in every plane.
     *
     * @param sigma its standard deviation in the focal plane, in pixels
     * @param depth the number of slices over which its area doubles, or 0 for a 2D PSF
     */
    public static Grid beam(double sigma, double depth) {
        int slices = (int) Math.ceil(3 * depth);
        int reach = (int) Math.ceil((depth > 0 ? 8 : 4) * sigma);
        Grid psf = Grid.of(new Shape(2 * reach + 1, 2 * reach + 1, 2 * slices + 1), (x, y, z) -> {
            double defocus = depth > 0 ? (z - slices) / depth : 0;
            double variance = sigma * sigma * (1 + defocus * defocus);
            double squaredRadius = (double) (x - reach) * (x - reach) + (double) (y - reach) * (y - reach);
            return StrictMath.exp(-squaredRadius / (2 * variance)) / variance;
        });
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    private static int[] margin(Shape psf) {
        return new int[] {(psf.nx() - 1) / 2, (psf.ny() - 1) / 2, (psf.nz() - 1) / 2};
    }
}
