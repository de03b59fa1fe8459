package org.limpid.bench.papers;

import org.limpid.internal.fourier.ReferenceConvolution;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.TotalVariation;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Prior;
import org.limpid.restore.Restoration;

/** An image under a blur with a periodic or a reflexive boundary, which an experiment adds noise to and restores. */
record Blurred(Grid truth, Grid psf, Boundary boundary) {
    /** A Gaussian PSF of sum 1, cut off at a square. */
    static Grid gaussian(int side, double sigma) {
        int centre = side / 2;
        Grid psf = Grid.of(
                new Shape(side, side, 1),
                (x, y, z) -> Math.exp(-0.5 * Math.pow(Math.hypot(x - centre, y - centre) / sigma, 2)));
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    /** The image without noise, by a convolution that shares no code with the solvers'. */
    Grid light() {
        Shape taps = psf.shape();
        Grid scene = Grid.of(
                Shape.scene(truth.shape(), taps),
                (x, y, z) -> truth.get(source(x - (taps.nx() - 1) / 2, 0), source(y - (taps.ny() - 1) / 2, 1), 0));
        return ReferenceConvolution.valid(scene, psf);
    }

    /** With total variation. */
    Problem problem(DataTerm term, Grid data, double weight, Grid start, Workers workers) {
        Blur blur = new Blur(truth.shape(), psf, Extension.valueOf(boundary.name()), workers);
        return new Problem(blur, term, data, TotalVariation.ISOTROPIC, weight, start, truth);
    }

    /** The same model as a user would run it: the start, the solver and the stopping rule are the default ones. */
    Restoration deconvolve(Deconvolution.Builder noise, Grid data, double weight, Setup setup) {
        if (setup.brief()) {
            noise.iterations(1);
        }
        return noise.prior(Prior.TV)
                .weight(weight)
                .gain(1)
                .offset(0)
                .background(0)
                .saturation(Double.POSITIVE_INFINITY)
                .boundary(boundary)
                .build()
                .restore(Images.toImage(data), Images.toImage(psf));
    }

    private int source(int position, int axis) {
        int n = truth.shape().size(axis);
        return boundary == Boundary.PERIODIC ? Math.floorMod(position, n) : Shape.reflect(position, n);
    }
}
