package org.limpid.internal.optics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * The signal and the noise of an image, in raw units above an offset. A blurred image has little signal in its second
 * difference along x and then y, so what remains there is taken as noise. It is measured in blocks of 16 x 16 pixels,
 * and the median block speaks for the image. Every figure scales with the image. NaN pixels are ignored.
 */
public final class NoiseSurvey {
    private static final int BLOCK = 16;
    private static final int MOST_BLOCKS = 4096;
    private static final double[] NONE = {1};
    private static final double[] SECOND = {1, -2, 1};
    private static final double[] FOURTH = {1, -4, 6, -4, 1};

    /** Lone bright pixels look like single photons. Fewer than this are no exposure, but a drawing without noise. */
    private static final int FEWEST_PHOTONS = 1000;

    /** A noise-free image is treated as if it had this signal-to-noise ratio. */
    private static final double BEST_RATIO = 1000;

    /** Values this little below zero, relative to the signal, are rounding errors. */
    private static final double ROUNDING = 1e-4;

    private final List<Block> blocks = new ArrayList<>();
    private final double signal;
    private final double negativeSpread;

    /** The mean of a block, and the variance and Cauchy scale of its noise. */
    private record Block(double mean, double variance, double scale) {}

    /** If there are {@code outliers}, they are kept out of the signal, which a single one could otherwise decide. */
    public NoiseSurvey(Grid raw, double offset, boolean outliers) {
        Grid cleaned = outliers ? Outliers.removed(raw) : raw;
        Grid light = cleaned.max() > offset ? cleaned : raw;
        double sum = 0;
        double squares = 0;
        double negativeSquares = 0;
        long negatives = 0;
        for (int r = 0; r < light.shape().rows(); r++) {
            for (float pixel : light.row(r)) {
                double value = pixel - offset;
                if (value > 0) {
                    sum += value;
                    squares += value * value;
                } else if (value < 0) {
                    negatives++;
                    negativeSquares += value * value;
                }
            }
        }
        double spread = Math.sqrt(negativeSquares / (double) Math.max(1, negatives));
        signal = sum > 0 ? squares / sum : spread > 0 ? spread : 1;
        negativeSpread = spread > ROUNDING * signal ? spread : 0;
        measureBlocks(withLongRows(raw), offset);
        double photon = slope(0);
        if (!outliers && signal < 3 * photon && sum < FEWEST_PHOTONS * photon && negativeSpread == 0) {
            blocks.clear();
        }
    }

    /** The image itself; or, if its slices are too small for a second difference, its lines along z as rows. */
    private static Grid withLongRows(Grid raw) {
        Shape shape = raw.shape();
        if (shape.nx() > 2 || shape.ny() > 2) {
            return raw;
        }
        Shape turned = new Shape(shape.nz(), shape.ny(), shape.nx());
        return Grid.of(turned, (x, y, z) -> raw.get(/* x= */ z, y, /* z= */ x));
    }

    private void measureBlocks(Grid raw, double offset) {
        Shape shape = raw.shape();

        int across = (shape.nx() + BLOCK - 1) / BLOCK;
        int down = (shape.ny() + BLOCK - 1) / BLOCK;
        double total = (double) across * down * shape.nz();
        // An irrational stride, so that the sample does not fall into step with the rows of blocks.
        double stride = total > MOST_BLOCKS ? total / MOST_BLOCKS + Math.sqrt(0.5) : 1;
        for (int i = 0; i * stride < total; i++) {
            long b = (long) (i * stride);
            measure(raw, offset, (int) (b % across) * BLOCK, (int) (b / across % down) * BLOCK, (int)
                    (b / across / down));
        }
    }

    /** The brightness of a typical photon's pixel: the mean of the positive values, weighted by themselves. */
    public double signal() {
        return signal;
    }

    /** The root mean square of the values below the offset, which only read noise explains; 0 if there are none. */
    public double negativeSpread() {
        return negativeSpread;
    }

    /** Whether most of the signal carries noise that can be measured. */
    public boolean isNoisy() {
        return median(Block::variance, true) > leastVariance();
    }

    /** The variance, if it is the same everywhere. */
    public double variance() {
        return Math.max(median(Block::variance, false), leastVariance());
    }

    /** The growth of the variance with the brightness, beyond that of a read noise: the gain, for photon noise. */
    public double slope(double readNoise) {
        double slope = median(block -> (block.variance - readNoise * readNoise) / block.mean, true);
        return Math.max(slope, leastVariance() / signal);
    }

    /** The half width of the noise, if it is Cauchy noise. */
    public double cauchyScale() {
        return Math.max(median(Block::scale, false), Math.sqrt(leastVariance()));
    }

    private double leastVariance() {
        return signal * signal / (BEST_RATIO * BEST_RATIO);
    }

    private double median(ToDoubleFunction<Block> figure, boolean byBrightness) {
        ToDoubleFunction<Block> weight = block -> byBrightness ? block.mean : 1;
        List<Block> sorted = blocks.stream()
                .filter(block -> weight.applyAsDouble(block) > 0)
                .sorted(Comparator.comparingDouble(figure))
                .toList();
        double remaining = sorted.stream().mapToDouble(weight).sum() / 2;
        for (Block block : sorted) {
            remaining -= weight.applyAsDouble(block);
            if (remaining <= 0) {
                return figure.applyAsDouble(block);
            }
        }
        return 0;
    }

    private void measure(Grid raw, double offset, int x0, int y0, int z) {
        Block second = difference(raw, SECOND, x0, y0, z);
        Block fourth = difference(raw, FOURTH, x0, y0, z);
        if (second != null) {
            // Noise, even if correlated, shows about equally in both. Sharp detail without noise shows in the second.
            double variance = fourth == null ? second.variance : Math.min(second.variance, 2 * fourth.variance);
            blocks.add(new Block(second.mean - offset, variance, second.scale));
        }
    }

    /** What a difference along x and y leaves of a block, taken as noise; null if it fits nowhere. */
    private static Block difference(Grid raw, double[] stencil, int x0, int y0, int z) {
        Shape shape = raw.shape();
        double[] across = shape.nx() > 2 ? stencil : NONE;
        double[] down = shape.ny() > 2 ? stencil : NONE;
        int reachX = across.length / 2;
        int reachY = down.length / 2;
        double[] residuals = new double[BLOCK * BLOCK];
        int count = 0;
        double sum = 0;
        double squares = 0;
        for (int y = Math.max(y0, reachY); y < Math.min(y0 + BLOCK, shape.ny() - reachY); y++) {
            for (int x = Math.max(x0, reachX); x < Math.min(x0 + BLOCK, shape.nx() - reachX); x++) {
                double residual = 0;
                for (int j = 0; j < down.length; j++) {
                    float[] row = raw.row(y + j - reachY, z);
                    for (int i = 0; i < across.length; i++) {
                        residual += down[j] * across[i] * row[x + i - reachX];
                    }
                }
                if (!Double.isNaN(residual)) {
                    residuals[count++] = Math.abs(residual);
                    squares += residual * residual;
                    sum += raw.get(x, y, z);
                }
            }
        }
        if (count == 0 || reachX + reachY == 0) {
            return null;
        }
        // The weights multiply a variance by the sum of their squares, and a Cauchy scale by that of their sizes.
        Arrays.sort(residuals, 0, count);
        return new Block(
                sum / count,
                squares / count / (powers(across, 2) * powers(down, 2)),
                residuals[count / 2] / (powers(across, 1) * powers(down, 1)));
    }

    private static double powers(double[] weights, int exponent) {
        return Arrays.stream(weights)
                .map(weight -> Math.pow(Math.abs(weight), exponent))
                .sum();
    }
}
