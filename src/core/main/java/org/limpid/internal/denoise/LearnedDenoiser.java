package org.limpid.internal.denoise;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.limpid.internal.frame.BlockDct;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.noise.NoiseSpectrum;
import org.limpid.internal.learned.LocalMean;
import org.limpid.internal.learned.Network;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;

/**
 * Denoises by {@link Network#DENOISER}, which knows white noise in planes. Correlated noise is whitened first. A stack is taken
 * apart into cosines along z, each of which is a plane with the same noise.
 *
 * @param orientations in which the network sees a plane; it sees those of a stack in one
 */
record LearnedDenoiser(NoiseLevel grain, double smoothing, int orientations, Workers workers) {
    /** Whitening raises no frequency's power by more than this. Further, it would bring out rounding and aliases. */
    private static final double MOST_RAISED = 100;

    /** The network has seen few examples beyond this widening of the noise by its correlation. */
    private static final double WIDEST = 8;

    /** The slices of a block along z. Blocks overlap by half. */
    private static final int DEPTH = 8;

    /** The grids of the image's size that it holds. */
    static final int COPIES = 8;

    /** How many floats it takes besides those. */
    static double floats(Shape image) {
        return Network.floats(image) + 6.0 * image.nx() * image.ny();
    }

    /** Takes the deviation of each pixel, in units of the noise's size. */
    Grid denoise(Grid raw, Grid deviations, DoubleConsumer progress) {
        if (!grain.photons() || grain.spectrum().widening() >= WIDEST || deviations.min() >= 1) {
            return atOneScale(raw, deviations, progress);
        }
        Grid fine = atOneScale(raw, deviations, done -> progress.accept(0.8 * done));
        Grid coarse = binned(raw, deviations, done -> progress.accept(0.8 + 0.2 * done));
        // Below one photon for each pixel, lone photons would pass for spots.
        return Grid.of(raw.shape(), (x, y, z) -> {
            double smooth = coarse.get(x, y, z);
            double trust = Math.max(0, Math.min(1, (smooth - grain.zero()) / grain.gain()));
            return smooth + trust * (fine.get(x, y, z) - smooth);
        });
    }

    /** From pixels that are binned two by two. */
    private Grid binned(Grid raw, Grid deviations, DoubleConsumer progress) {
        Binning binning = new Binning(workers);
        NoiseLevel level = grain.binned();
        Grid means = binning.means(raw);
        Grid usual = grain.deviations(raw, workers);
        Grid shares = binning.means(Grid.of(raw.shape(), (x, y, z) -> deviations.get(x, y, z) / usual.get(x, y, z)));

        Grid result = new LearnedDenoiser(level, smoothing, orientations, workers)
                .atOneScale(means, level.deviations(means, workers).times(shares), progress);
        // Interpolation blurs, which a second round undoes.
        return Binning.enlarged(
                result.plus(1, result.plus(-1, binning.means(Binning.enlarged(result, raw.shape())))), raw.shape());
    }

    private Grid atOneScale(Grid raw, Grid deviations, DoubleConsumer progress) {
        double unit = grain.size() * Math.sqrt(grain.spectrum().widening()) * smoothing;
        double mean = raw.mean();
        Grid noisy = raw.copy();
        noisy.replace(value -> (value - mean) / unit);
        Grid change = filtered(change(filtered(noisy, 1), deviations, progress), -1);
        return raw.plus(unit, change);
    }

    /** Whitened, for a direction of 1, so that the noise is everywhere as strong as at the lowest frequencies; or back again. */
    private Grid filtered(Grid in, int direction) {
        NoiseSpectrum spectrum = grain.spectrum();
        if (spectrum.isWhite()) {
            return in;
        }
        Grid kernel = spectrum.filter(power ->
                Math.pow((1 + 1 / MOST_RAISED) / (power / spectrum.widening() + 1 / MOST_RAISED), direction / 2.0));
        Grid out = new Grid(in.shape());
        new Blur(in.shape(), kernel, Extension.REFLEXIVE, workers).apply(in, out);
        return out;
    }

    private Grid change(Grid noisy, Grid deviations, DoubleConsumer progress) {
        int slices = noisy.shape().nz();
        if (slices == 1) {
            return changeOfPlane(noisy, deviations, orientations, progress);
        }
        int depth = Math.min(DEPTH, slices);
        double[][] cosines = BlockDct.cosines(depth);
        int blocks = 1 + (slices - depth + DEPTH / 2 - 1) / (DEPTH / 2);
        Grid change = new Grid(noisy.shape());
        float[] covers = new float[slices];
        for (int block = 0; block < blocks; block++) {
            int first = Math.min(block * (DEPTH / 2), slices - depth);
            for (int k = 0; k < depth; k++) {
                progress.accept((block + (double) k / depth) / blocks);
                Grid plane = changeOfPlane(
                        mixed(noisy, first, cosines[k]), spread(deviations, first, cosines[k]), 1, done -> {});
                for (int z = 0; z < depth; z++) {
                    add(plane, 0, cosines[k][z], change, first + z);
                }
                covers[first + k]++;
            }
        }
        for (int r = 0; r < change.shape().rows(); r++) {
            Rows.scale(change.row(r), 1 / covers[r / change.shape().ny()], change.row(r));
        }
        return change;
    }

    /** For a noise that is wider than in training, the binned plane decides what it can show. */
    private Grid changeOfPlane(Grid noisy, Grid deviations, int views, DoubleConsumer progress) {
        Grid change = ofNetwork(noisy, deviations, views, progress);
        if (grain.spectrum().widening() < WIDEST) {
            return change;
        }
        Binning binning = new Binning(workers);
        Grid binned = binning.means(deviations);
        binned.rescale(1 / Math.sqrt(Binning.PIXELS), 0);
        Grid coarse = ofNetwork(binning.means(noisy), binned, views, done -> progress.accept(1));
        return change.plus(1, Binning.enlarged(coarse.plus(-1, binning.means(change)), noisy.shape()));
    }

    private Grid ofNetwork(Grid noisy, Grid deviations, int views, DoubleConsumer progress) {
        Grid detail = noisy.plus(-1, LocalMean.of(noisy, Network.GROUND, workers));
        return Network.DENOISER.apply(List.of(detail, deviations), views, workers, progress);
    }

    private static Grid mixed(Grid stack, int first, double[] weights) {
        Grid plane = new Grid(new Shape(stack.shape().nx(), stack.shape().ny(), 1));
        for (int z = 0; z < weights.length; z++) {
            add(stack, first + z, weights[z], plane, 0);
        }
        return plane;
    }

    /** The deviation of what is {@link #mixed}. */
    private static Grid spread(Grid deviations, int first, double[] weights) {
        Grid block = deviations.slices(first, weights.length);
        Grid plane = mixed(
                block.times(block),
                0,
                Arrays.stream(weights).map(weight -> weight * weight).toArray());
        plane.replace(Math::sqrt);
        return plane;
    }

    private static void add(Grid from, int slice, double factor, Grid to, int toSlice) {
        for (int y = 0; y < to.shape().ny(); y++) {
            Rows.combine(to.row(y, toSlice), to.row(y, toSlice), (float) factor, from.row(y, slice));
        }
    }
}
