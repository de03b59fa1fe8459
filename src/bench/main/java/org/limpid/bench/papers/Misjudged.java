package org.limpid.bench.papers;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Prior;
import org.limpid.restore.SemiBlindDeconvolution;

/**
 * A periodic blur with white noise, and a PSF in which each symmetry class is off by a random share, as in section 5 of
 * Beck, Sabach and Teboulle. One sigma serves the noise and the PSF.
 */
record Misjudged(Grid truth, Grid data, Grid psf, double sigma) {
    /** The paper's weight of the prior, in both examples. */
    static final double WEIGHT = 1e-3;

    /** Under a Gaussian of 5 x 5 pixels. */
    static Misjudged of(Grid truth, double width, double sigma, long seed) {
        Grid exact = Blurred.gaussian(5, width);
        Grid light = new Blurred(truth, exact, Boundary.PERIODIC).light();
        Random random = new Random(seed);
        Structure classes = new SymmetryClasses(exact).structure();
        Grid psf = classes.with(DoubleStream.generate(() -> sigma * random.nextGaussian())
                .limit(classes.size())
                .toArray());
        psf.rescale(1 / psf.sum(), 0);
        Grid data = Grid.of(light.shape(), (x, y, z) -> light.get(x, y, z) + sigma * random.nextGaussian());
        return new Misjudged(truth, data, psf, sigma);
    }

    /** The product's result after exactly this many iterations. */
    Grid spa(Prior prior, double weight, boolean backtracking, int iterations) {
        Deconvolution image = Deconvolution.builder()
                .prior(prior)
                .weight(weight)
                .boundary(Boundary.PERIODIC)
                .saturation(Double.POSITIVE_INFINITY)
                .iterations(iterations)
                .tolerance(0)
                .build();
        return Images.toGrid(SemiBlindDeconvolution.builder(image)
                .noiseSigma(sigma)
                .psfSigma(sigma)
                .backtracking(backtracking)
                .build()
                .restore(Images.toImage(data), Images.toImage(psf))
                .restoration()
                .image());
    }

    double error(Grid x) {
        return Math.sqrt(Norms.squaredDistance(x, truth) / Norms.squaredDistance(truth, new Grid(truth.shape())));
    }

    void startTable(Page page, String publishedOfData) {
        page.table("Method | Iterations | Paper's error | Ours | Seconds");
        page.row("data", "", publishedOfData, Page.fixed(error(data), 4), "");
    }

    /** Runs a method, adds its row to the table, and returns its result. */
    Grid addRow(Page page, String method, int iterations, String published, IntFunction<Grid> run) {
        long start = System.nanoTime();
        Grid result = run.apply(iterations);
        double seconds = (System.nanoTime() - start) / 1e9;
        page.row(method, Integer.toString(iterations), published, Page.fixed(error(result), 4), Page.fixed(seconds, 2));
        return result;
    }
}
