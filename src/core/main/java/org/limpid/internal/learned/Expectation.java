package org.limpid.internal.learned;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * The specimen that {@link Network#PRIOR} expects, given a first deconvolution. All planes are the field of view, in counts.
 *
 * @param blurred the pilot under the PSF
 * @param residual what the pilot leaves of the data, under the PSF's adjoint
 * @param deviation of the noise at each pixel
 * @param beta the network works on sqrt(x / beta + 1)
 */
public record Expectation(Grid pilot, Grid blurred, Grid residual, Grid deviation, Grid psf, double beta) {
    /** Twice as many would lower the error by 0.3%. */
    private static final int ORIENTATIONS = 2;

    /** The {@linkplain #width widths} that the network was trained on. */
    private static final double NARROWEST = 2.2;

    private static final double WIDEST = 17;

    /** An Airy disc has this correlation with a round bell even in a strong haze. A disc of defocus and a streak have less. */
    private static final double BELL = 0.92;

    /** Whether a plane PSF is like those of the training: a microscope's, in focus, and neither lost in a pixel nor very wide. */
    public static boolean knows(Grid psf) {
        double width = width(psf);
        double sigma = width / (2 * Math.sqrt(Math.PI));
        double across = moment(psf, (x, y, z) -> x * psf.get(x, y, z)) * width * width;
        double down = moment(psf, (x, y, z) -> y * psf.get(x, y, z)) * width * width;
        Grid bell = Grid.of(
                psf.shape(), (x, y, z) -> StrictMath.exp(-Math.pow(Math.hypot(x - across, y - down) / sigma, 2) / 2));
        return width >= NARROWEST
                && width <= WIDEST
                && moment(psf, bell::get) * width >= BELL * Math.sqrt(moment(bell, bell::get));
    }

    /** The side of the square of pixels whose mean has as much noise as one under the PSF. */
    private static double width(Grid psf) {
        return 1 / Math.sqrt(moment(psf, psf::get));
    }

    private static double moment(Grid grid, Grid.Formula factor) {
        return Grid.of(grid.shape(), (x, y, z) -> grid.get(x, y, z) * factor.at(x, y, z))
                .sum();
    }

    /** Takes where the field lies in the image. The planes that the network sees are those of src/training/prior.py. */
    public Grid specimen(Region place, Workers workers, DoubleConsumer progress) {
        Shape shape = pilot.shape();
        double width = width(psf);
        Grid root = root(pilot);
        Grid blurredRoot = root(blurred);
        Grid ground = LocalMean.of(root, Network.GROUND, workers);
        Grid noise = Grid.of(shape, (x, y, z) -> deviation.get(x, y, z) / (2 * beta * blurredRoot.get(x, y, z)));
        Grid rest = Grid.of(shape, (x, y, z) -> 2 * width * residual.get(x, y, z) / (beta * blurredRoot.get(x, y, z)));
        Grid spread = noise.copy();
        spread.rescale(StrictMath.log(Math.max(NARROWEST, Math.min(WIDEST, width)) / 6), 0);
        Grid level = Grid.of(shape, (x, y, z) -> {
            double light = Math.max(0, ground.get(x, y, z) - 1);
            return 4 * light / (light / noise.get(x, y, z) + 20);
        });
        List<Grid> inputs = List.of(root.plus(-1, ground), blurredRoot.plus(-1, ground), rest, noise, spread, level);
        Grid expected = root.plus(1, Network.PRIOR.apply(inputs, place, ORIENTATIONS, workers, progress));
        expected.replace(value -> value > 1 ? beta * (value * value - 1) : 0);
        return expected;
    }

    private Grid root(Grid light) {
        Grid root = light.copy();
        root.replace(value -> Math.sqrt(Math.max(0, value) / beta + 1));
        return root;
    }
}
