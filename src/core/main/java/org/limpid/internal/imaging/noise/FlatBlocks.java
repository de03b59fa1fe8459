package org.limpid.internal.imaging.noise;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.limpid.internal.frame.BlockDct;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;

/**
 * The cosine spectrum of those blocks of an image which are flattest in their lower frequencies, in units of the noise that their
 * brightness calls for. Choosing by the lower frequencies does not bias the upper ones, and leaves little of the specimen in them.
 */
final class FlatBlocks {
    /** Frequencies whose indices add up to this or more are the upper ones. */
    static final int UPPER = 5;

    private static final int MOST_PIXELS = 500_000;
    private static final int FEWEST = 40;

    /** The share of the blocks that is used. */
    private static final double FLATTEST = 0.25;

    /** Noise seldom takes a block's energy this far above the median. */
    private static final double TEXTURED = 1.7;

    private final List<Block> noisy;
    private final List<Block> flat;
    private final double unevenness;
    private final int overlap;

    /** The squares of a block's coefficients, and their sums over the lower and the upper frequencies. */
    private static final class Block {
        final double[] squares;
        final double variance;
        final double skewness;
        /** By whether a frequency's indices have an even or an odd sum. */
        final double[] lower = new double[2];

        double upper;

        Block(Grid pixels, double[][] cosines, DoubleUnaryOperator model) {
            int side = cosines.length;
            double mean = pixels.mean();
            variance = model.applyAsDouble(mean);
            squares = new double[side * side];
            double second = 0;
            double third = 0;
            for (int y = 0; y < side; y++) {
                float[] row = pixels.row(y);
                for (int u = 0; u < side; u++) {
                    double sum = 0;
                    for (int x = 0; x < side; x++) {
                        sum += cosines[u][x] * (row[x] - mean);
                    }
                    for (int v = 0; v < side; v++) {
                        squares[u + side * v] += cosines[v][y] * sum;
                    }
                    double gap = row[u] - mean;
                    second += gap * gap;
                    third += gap * gap * gap;
                }
            }
            skewness = side * third / (second * Math.sqrt(second));
            for (int k = 0; k < squares.length; k++) {
                squares[k] = squares[k] * squares[k] / variance;
                if (order(k, side) < UPPER) {
                    lower[order(k, side) % 2] += squares[k];
                } else {
                    upper += squares[k];
                }
            }
        }
    }

    private FlatBlocks(List<Block> noisy, int overlap) {
        this.overlap = overlap;
        this.noisy = noisy;
        List<Block> calm = flattest(block -> block.lower[0] + block.lower[1]);
        // A fine texture is flat in the lower frequencies too.
        double usual = upper(calm);
        flat = calm.stream().filter(block -> block.upper <= TEXTURED * usual).toList();
        double[] uppers = noisy.stream().mapToDouble(block -> block.upper).toArray();
        unevenness = Quantiles.of(uppers, FLATTEST) / Quantiles.of(uppers, FLATTEST / 5);
    }

    /**
     * Empty if too few blocks are free of NaN.
     *
     * @param variance that of the noise at a mean brightness, but for a factor; NaN where it is not known
     */
    static Optional<FlatBlocks> of(Grid image, int side, DoubleUnaryOperator variance) {
        Shape shape = image.shape();
        // The blocks of a small image overlap.
        int step = 4 * shape.count() < MOST_PIXELS ? side / 2 : side;
        int across = Math.max(0, Math.floorDiv(shape.nx() - side, step) + 1);
        int down = Math.max(0, Math.floorDiv(shape.ny() - side, step) + 1);
        long all = (long) across * down * shape.nz();
        double most = (double) MOST_PIXELS / (side * side);
        // An irrational stride, so that the sample does not fall into step with the rows of blocks.
        double stride = (double) all > most ? (double) all / most + Math.sqrt(0.5) : 1;
        double[][] cosines = BlockDct.cosines(side);
        List<Block> blocks = LongStream.range(0, (long) ((double) all / stride))
                .map(i -> (long) ((double) i * stride))
                .mapToObj(b -> new int[] {
                    (int) (b % across) * step, (int) (b / across % down) * step, (int) (b / across / down)
                })
                .map(corner -> new Block(image.crop(corner, new Shape(side, side, 1)), cosines, variance))
                .filter(block -> Double.isFinite(block.upper))
                .toList();
        // Padding and clipped areas have no noise, and their edges too little.
        double least = 0.2 * upper(blocks);
        List<Block> noisy = blocks.stream().filter(block -> block.upper > least).toList();
        return noisy.size() < FEWEST * side / step ? Optional.empty() : Optional.of(new FlatBlocks(noisy, side / step));
    }

    private static double upper(List<Block> blocks) {
        return Quantiles.median(blocks.stream().mapToDouble(block -> block.upper));
    }

    private List<Block> flattest(ToDoubleFunction<Block> energy) {
        return noisy.stream()
                .sorted(Comparator.comparingDouble(energy))
                .limit(Math.max(FEWEST / 2, (long) (FLATTEST * noisy.size())))
                .toList();
    }

    private static int order(int frequency, int side) {
        return frequency % side + frequency / side;
    }

    /** The mean square at each frequency, with x running fastest. A lower one is taken from blocks that other lower ones choose. */
    double[] power() {
        int count = flat.get(0).squares.length;
        List<List<Block>> chosen = List.of(flattest(block -> block.lower[1]), flattest(block -> block.lower[0]), flat);
        return IntStream.range(0, count)
                .mapToDouble(k -> {
                    int order = order(k, (int) Math.sqrt(count));
                    return chosen.get(order < UPPER ? order % 2 : 2).stream()
                            .mapToDouble(block -> block.squares[k])
                            .average()
                            .orElseThrow();
                })
                .toArray();
    }

    /** The mean power of the lower frequencies, but for the lowest. */
    double lower() {
        double[] power = power();
        int side = (int) Math.sqrt(power.length);
        return IntStream.range(0, power.length)
                .filter(k -> order(k, side) > 1 && order(k, side) < UPPER)
                .mapToDouble(k -> power[k])
                .average()
                .orElseThrow();
    }

    /** About how many of them are independent. */
    int count() {
        return flat.size() / overlap;
    }

    /** The ratio that the upper energies of the calmest blocks span. Those of noise pile up within about 1.3, and those of a specimen do not. */
    double unevenness() {
        return unevenness;
    }

    /** Of the pixels about their block's mean. */
    double skewness() {
        return flat.stream().mapToDouble(block -> block.skewness).average().orElseThrow();
    }

    /** A raw variance in the units of {@link #power}. */
    double scaled(double rawVariance) {
        return flat.stream()
                .mapToDouble(block -> rawVariance / block.variance)
                .average()
                .orElseThrow();
    }
}
