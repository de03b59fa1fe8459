package org.limpid.internal.imaging.noise;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.PsfGeometry;

/** The noise of an image, measured in small blocks. Every figure is in raw units, and scales with the image. */
public final class NoiseSurvey {
    /** An image whose signal-to-noise ratio is above this counts as free of noise, and as having this ratio. */
    public static final double BEST_RATIO = 1000;

    /** Lone bright pixels look like single photons. Fewer than this are no exposure, but a drawing without noise. */
    private static final int FEWEST_PHOTONS = 1000;

    /** The share of a variance that may be signal. */
    private static final double LEAK = 0.02;

    /** The quantile of the blocks that stands for those with little structure. */
    private static final double QUIET = 0.25;

    /** White noise shows equally at every order, and a camera's correlated noise at least a third as much. */
    private static final double SMOOTHED = 6;

    /** Variations below this share of the signal are rounding errors. */
    private static final double ROUNDING = 1e-5;

    private static final int FEWEST_DARK = 8;

    /** Padding lies this many standard errors, and then this many photons, below the zero of the noise. */
    private static final double SURE = 3;

    private static final double PADDING_DEPTH = 5;

    private final List<Grid> frames;
    private final List<NoiseBlock> blocks;
    /** Without those that are padding, or have caught no photon. */
    private final List<NoiseBlock> noisy;

    private final ToDoubleFunction<NoiseBlock> variance;
    private final Texture texture;

    /** What an image has between neighbouring pixels. */
    public enum Texture {
        /** Noise, as a camera leaves it. */
        NOISY,
        /** Far less noise at the finest scale than at the next: it was filtered, enlarged or restored before. */
        PROCESSED,
        /** No noise to speak of. */
        CLEAN
    }

    /** Takes one or more frames of a channel, in which NaN marks pixels that do not count, and their PSF. */
    public NoiseSurvey(List<Grid> frames, Grid psf, boolean outliers) {
        this.frames = frames;
        blocks = NoiseBlock.sample(frames);

        double darkest = Math.min(
                quantile(NoiseBlock::mean, 0),
                frames.stream().mapToDouble(Grid::max).max().orElseThrow());
        Brightness light = Brightness.of(frames, darkest, outliers);
        double least = Math.pow(light.signal() / BEST_RATIO, 2);
        noisy = blocks.stream()
                .filter(block -> Math.min(block.second(), block.sixth()) > Math.pow(ROUNDING * light.signal(), 2))
                .toList();
        int order = lowestCleanOrder(psf);
        double shown = shareShown(order, correlation(0)) * shareShown(order, correlation(1));
        variance = block -> (order == 2 ? block.second() : order == 4 ? block.fourth() : block.sixth()) / shown;
        double photon = slope(darkest, 0);
        boolean drawn = light.signal() < 3 * photon && light.sum() < FEWEST_PHOTONS * photon && light.below() == 0;
        if (quantile(NoiseBlock::first, QUIET) > Math.max(least, SMOOTHED * quantile(NoiseBlock::sixth, QUIET))
                && quantile(NoiseBlock::second, QUIET) > 2 * quantile(NoiseBlock::sixth, QUIET)) {
            texture = Texture.PROCESSED;
        } else {
            texture = drawn || !(median(NoiseBlock::sixth, block -> block.mean() - darkest + least) > least)
                    ? Texture.CLEAN
                    : Texture.NOISY;
        }
    }

    /**
     * The same without padding, such as the zeros that registration or stitching leave around a camera's offset. Padding is
     * a flat block far below the level at which the noise would vanish.
     */
    public static NoiseSurvey unpadded(List<Grid> frames, Grid psf, boolean outliers) {
        NoiseSurvey all = new NoiseSurvey(frames, psf, outliers);
        float least = (float) frames.stream().mapToDouble(Grid::min).min().orElseThrow();
        boolean padded = all.blocks.stream().anyMatch(block -> (float) block.mean() == least)
                && all.transfer()
                        .filter(line -> line.slope() > SURE * line.slopeError()
                                && least < line.zero() - SURE * line.zeroError() - PADDING_DEPTH * line.slope())
                        .isPresent();
        if (!padded) {
            return all;
        }
        List<Grid> inner = frames.stream().map(Grid::copy).toList();
        inner.forEach(frame -> frame.replace(value -> value == least ? Double.NaN : value));
        return new NoiseSurvey(inner, psf, outliers);
    }

    /** Those that were surveyed. */
    public List<Grid> frames() {
        return frames;
    }

    public Texture texture() {
        return texture;
    }

    /**
     * Whether a processed image lacks white noise even at the finest scale. One that has some may be raw, and merely so bright and
     * crowded that its detail drowns the noise.
     */
    public boolean isClearlySmoothed() {
        return texture == Texture.PROCESSED
                && quantile(NoiseBlock::fourth, QUIET) > 1.6 * quantile(NoiseBlock::sixth, QUIET);
    }

    /** How the variance grows with the brightness, if the image can tell. */
    public Optional<PhotonTransfer> transfer() {

        return texture != Texture.NOISY
                ? Optional.empty()
                : PhotonTransfer.fit(
                        noisy.stream().mapToDouble(NoiseBlock::mean).toArray(),
                        noisy.stream().mapToDouble(variance).toArray());
    }

    /** The variance, if it is the same everywhere. Of a processed image, that of the grain in its quiet parts. */
    public double variance() {
        return switch (texture) {
            case NOISY -> {
                double second = median(NoiseBlock::second, block -> 1);
                double sixth = median(NoiseBlock::sixth, block -> 1);
                yield second < 2 * sixth ? second : sixth;
            }
            case PROCESSED -> quantile(NoiseBlock::second, QUIET);
            case CLEAN -> 0;
        };
    }

    /** The gain, if the noise is that of photons above an offset, and of a read noise. */
    public double gain(double offset, double readNoise) {
        return switch (texture) {
            case NOISY -> slope(offset, readNoise);
            case PROCESSED ->
                quantile(block -> block.mean() > offset ? block.second() / (block.mean() - offset) : Double.NaN, QUIET);
            case CLEAN -> 0;
        };
    }

    /** The median brightness of the blocks that have noise. */
    double typical() {
        return quantile(noisy, NoiseBlock::mean, 0.5);
    }

    /** The half width of the noise, if it is Cauchy noise. */
    public double cauchyScale() {
        return median(NoiseBlock::cauchyScale, block -> 1);
    }

    /** Of the noise between neighbouring pixels, along x (axis 0) or y (1); 0 unless it is significant. */
    public double correlation(int axis) {
        // In the darkest blocks rounding hides it, and in the brightest the signal feigns it.
        double low = quantile(noisy, NoiseBlock::mean, 0.2);
        double high = quantile(noisy, NoiseBlock::mean, 0.7);
        List<NoiseBlock> dim = noisy.stream()
                .filter(block -> block.mean() >= low && block.mean() <= high)
                .toList();
        double correlation = quantile(
                dim,
                block -> axis == 0
                        ? block.correlation().x()
                        : block.correlation().y(),
                0.5);
        // One block's figure scatters by about a quarter.
        return correlation * Math.sqrt((double) dim.size()) > 2.5 * 0.25 ? correlation : 0;
    }

    /** The level of the darkest parts: of a hundredth of the blocks, unless noise cannot explain one that is darker. */
    public double floor() {
        double low = quantile(NoiseBlock::mean, 0.01);
        double deviation = Math.sqrt(quantile(block -> block.mean() <= low ? block.second() : Double.NaN, 0.5));
        return Math.min(low, quantile(NoiseBlock::mean, 0) + deviation / 2);
    }

    /**
     * The level at which the darkest blocks pile up, as they do where no light from the specimen falls. Haze has no
     * such level. Takes the variance of a pixel there.
     */
    public Optional<Double> darkLevel(double pixelVariance) {
        double floor = floor();
        double widening = (1 + 4 * correlation(0)) * (1 + 4 * correlation(1));
        double scatter = Math.sqrt(widening * pixelVariance / NoiseBlock.PIXELS);
        List<NoiseBlock> pile = blocks.stream()
                .filter(block -> block.mean() <= floor + 4 * scatter)
                .toList();
        long above = blocks.stream()
                        .filter(block -> block.mean() <= floor + 8 * scatter)
                        .count()
                - pile.size();
        // Fine stripes give equal means too.
        boolean flat =
                quantile(pile, NoiseBlock::spread, 0.75) <= 1.3 * widening * quantile(pile, NoiseBlock::second, 0.75);
        boolean high = pile.size() >= Math.max(FEWEST_DARK, blocks.size() / 10) && pile.size() > 2 * above;
        return texture == Texture.NOISY && flat && high
                ? Optional.of(quantile(pile, NoiseBlock::mean, 0.4))
                : Optional.empty();
    }

    /** The sum of the variances over that of the means, without the blocks that stand far out. */
    private double slope(double offset, double readNoise) {
        ToDoubleFunction<NoiseBlock> light = block -> block.mean() - offset;
        ToDoubleFunction<NoiseBlock> excess = block -> variance.applyAsDouble(block) - readNoise * readNoise;
        double typical = median(block -> excess.applyAsDouble(block) / light.applyAsDouble(block), light);
        List<NoiseBlock> usual = blocks.stream()
                .filter(block -> variance.applyAsDouble(block)
                        <= 6 * (typical * light.applyAsDouble(block) + readNoise * readNoise))
                .toList();
        double slope = usual.stream().mapToDouble(excess).sum()
                / usual.stream().mapToDouble(light).sum();
        return slope > 0 ? slope : Math.max(typical, 0);
    }

    /** Even a specimen that is as rough as white noise leaves no more signal in a difference than the PSF passes. */
    private int lowestCleanOrder(Grid psf) {
        double noise = blocks.stream().mapToDouble(NoiseBlock::sixth).average().orElse(0);
        double mean = blocks.stream().mapToDouble(NoiseBlock::mean).average().orElse(0);
        double signal = blocks.stream()
                .mapToDouble(block -> (block.mean() - mean) * (block.mean() - mean) + block.first())
                .average()
                .orElse(0);
        Shape shape = psf.shape();
        int pad = 2 * BlockDifferences.HIGHEST;
        int focus = PsfGeometry.focalPlane(psf);
        Grid plane = Grid.of(
                new Shape(shape.nx() + 2 * pad, shape.ny() + 2 * pad, 1),
                (x, y, z) -> x < pad || y < pad || x >= pad + shape.nx() || y >= pad + shape.ny()
                        ? 0
                        : psf.get(x - pad, y - pad, focus));
        BlockDifferences whole = new BlockDifferences(
                plane, 0, 0, 0, plane.shape().nx(), plane.shape().ny());
        // Means of blocks miss about half of a rough specimen's variance, and more of one made of points.
        double allowed = LEAK * noise / (4 * signal) * whole.variance(0, 0);
        return whole.variance(2, 2) < allowed ? 2 : whole.variance(4, 4) < allowed ? 4 : 6;
    }

    /** The share of its variance that a difference shows of noise which is correlated between next neighbours. */
    private static double shareShown(int order, double correlation) {
        // A slight correlation is known less well than it would change the variance.
        return correlation < 0.1 ? 1 : 1 - 2 * Math.min(correlation, 0.4) * order / (order + 1);
    }

    private double quantile(ToDoubleFunction<NoiseBlock> figure, double share) {
        return quantile(blocks, figure, share);
    }

    /** Over the blocks for which the figure is a number; 0 if there are none. */
    private static double quantile(List<NoiseBlock> among, ToDoubleFunction<NoiseBlock> figure, double share) {
        return Quantiles.of(
                among.stream().mapToDouble(figure).filter(Double::isFinite).toArray(), share);
    }

    private double median(ToDoubleFunction<NoiseBlock> figure, ToDoubleFunction<NoiseBlock> weight) {
        List<NoiseBlock> sorted = blocks.stream()
                .filter(block -> weight.applyAsDouble(block) > 0)
                .sorted(Comparator.comparingDouble(figure))
                .toList();
        // No few blocks, as with a hot pixel, may outweigh the rest.
        double most = quantile(sorted, weight, 0.98);
        double remaining = sorted.stream()
                        .mapToDouble(block -> Math.min(most, weight.applyAsDouble(block)))
                        .sum()
                / 2;
        for (NoiseBlock block : sorted) {
            remaining -= Math.min(most, weight.applyAsDouble(block));
            if (remaining <= 0) {
                return figure.applyAsDouble(block);
            }
        }
        return 0;
    }
}
