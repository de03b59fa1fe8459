package org.limpid.internal.imaging.noise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.limpid.internal.frame.BlockDct;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;

/**
 * Noise of one strength everywhere, as white noise under the kernel (a, 1, a) along x, and another along y. It is fitted to
 * the upper cosine frequencies of those blocks which are flattest in the lower ones. Choosing by the one set does not
 * bias the other, and leaves little of the specimen in it.
 *
 * @param deviation of a pixel
 * @param spillX the a along x
 */
public record NoiseSpectrum(double deviation, double spillX, double spillY) implements Serializable {
    private static final int SIDE = 8;
    private static final int MOST_BLOCKS = 6000;
    private static final int FEWEST_BLOCKS = 40;

    /** The share of the blocks that is used. */
    private static final double FLATTEST = 0.25;

    /** Noise seldom takes a block's energy this far above the median. */
    private static final double TEXTURED = 1.7;

    /** Frequencies whose indices add up to this or more are the upper ones. */
    private static final int UPPER = 5;

    /** The spills that are tried, which reach a correlation of 0.51. */
    private static final double STEP = 0.005;

    private static final int STEPS = 60;

    /** The log likelihood that a spill must gain, and the least one that a specimen's own grain would not feign. */
    private static final double CONVINCING = 8;

    private static final double LEAST_SPILL = 0.02;

    private static final double[][] COSINES = BlockDct.cosines(SIDE);

    /** The variance at each frequency, for each spill. */
    private static final double[][] RESPONSES = IntStream.rangeClosed(0, STEPS)
            .mapToObj(step -> Arrays.stream(COSINES)
                    .mapToDouble(cosine -> response(cosine, STEP * step))
                    .toArray())
            .toArray(double[][]::new);

    /** Looks at blocks whose mean is at least a level, and that hold no NaN. Empty if there are too few. */
    public static Optional<NoiseSpectrum> of(Grid image, double darkest) {
        Shape shape = image.shape();
        int across = shape.nx() / SIDE;
        int down = shape.ny() / SIDE;
        long all = (long) across * down * shape.nz();
        // An irrational stride, so that the sample does not fall into step with the rows of blocks.
        double stride = all > MOST_BLOCKS ? (double) all / MOST_BLOCKS + Math.sqrt(0.5) : 1;
        List<double[]> blocks = LongStream.range(0, (long) ((double) all / stride))
                .map(i -> (long) ((double) i * stride))
                .mapToObj(b -> transform(
                        image, (int) (b % across) * SIDE, (int) (b / across % down) * SIDE, (int) (b / across / down)))
                .filter(block -> block[0] / SIDE >= darkest)
                .toList();
        // Padding and clipped areas have no noise, and their edges too little.
        double least = 0.2
                * Quantiles.of(
                        blocks.stream().mapToDouble(NoiseSpectrum::corner).toArray(), 0.75);
        List<double[]> noisy =
                blocks.stream().filter(block -> energy(block, true) > least).toList();
        if (noisy.size() < FEWEST_BLOCKS) {
            return Optional.empty();
        }
        List<double[]> flat = noisy.stream()
                .map(block -> Map.entry(energy(block, false), block))
                .sorted(Map.Entry.comparingByKey())
                .limit(Math.max(FEWEST_BLOCKS / 2, (long) (FLATTEST * noisy.size())))
                .map(Map.Entry::getValue)
                .toList();
        // A fine texture is flat in the lower frequencies too.
        double most = TEXTURED * Quantiles.median(flat.stream().mapToDouble(block -> energy(block, true)));
        List<double[]> plain =
                flat.stream().filter(block -> energy(block, true) <= most).toList();
        double[] power = new double[SIDE * SIDE];
        plain.forEach(block -> Arrays.setAll(power, k -> power[k] + block[k] * block[k] / plain.size()));
        return Optional.of(fit(power, plain.size()));
    }

    /** The correlation of next neighbours under a spill. */
    public static double correlation(double spill) {
        return 2 * spill / (1 + 2 * spill * spill);
    }

    private static NoiseSpectrum fit(double[] power, int blocks) {
        int[] steps = {0, 0};
        for (int turn = 0; turn < 4; turn++) {
            int axis = turn % 2;
            double[] misfits = IntStream.rangeClosed(0, STEPS)
                    .mapToDouble(step -> axis == 0 ? misfit(power, step, steps[1]) : misfit(power, steps[0], step))
                    .toArray();
            int best = IntStream.rangeClosed(0, STEPS)
                    .boxed()
                    .min(Comparator.comparingDouble(step -> misfits[step]))
                    .orElseThrow();
            steps[axis] = blocks * (misfits[0] - misfits[best]) > CONVINCING && STEP * best >= LEAST_SPILL ? best : 0;
        }
        return new NoiseSpectrum(Math.sqrt(variance(power, steps[0], steps[1])), STEP * steps[0], STEP * steps[1]);
    }

    /** The negative log likelihood of a block, at the best variance. */
    private static double misfit(double[] power, int stepX, int stepY) {
        double variance = variance(power, stepX, stepY);
        return upper().mapToDouble(
                        k -> StrictMath.log(variance * RESPONSES[stepX][k % SIDE] * RESPONSES[stepY][k / SIDE]) / 2)
                .sum();
    }

    private static double variance(double[] power, int stepX, int stepY) {
        return upper().mapToDouble(k -> power[k] / RESPONSES[stepX][k % SIDE] / RESPONSES[stepY][k / SIDE])
                .average()
                .orElseThrow();
    }

    private static IntStream upper() {
        return IntStream.range(0, SIDE * SIDE).filter(k -> k % SIDE + k / SIDE >= UPPER);
    }

    /** The mean square of the upper frequencies, or of the lower ones without the mean. */
    private static double energy(double[] block, boolean upper) {
        double sum = 0;
        int count = 0;
        for (int k = 1; k < block.length; k++) {
            if (k % SIDE + k / SIDE >= UPPER == upper) {
                sum += block[k] * block[k];
                count++;
            }
        }
        return sum / count;
    }

    /** The mean square of the highest quarter of the frequencies. */
    private static double corner(double[] block) {
        double sum = 0;
        for (int k = block.length / 2; k < block.length; k++) {
            sum += k % SIDE >= SIDE / 2 ? block[k] * block[k] : 0;
        }
        return 4 * sum / block.length;
    }

    private static double response(double[] cosine, double spill) {
        double sum = 1;
        for (int t = 1; t < SIDE; t++) {
            sum += correlation(spill) * cosine[t] * (2 * cosine[t - 1] + (t > 1 ? spill * cosine[t - 2] : 0));
        }
        return sum;
    }

    private static double[] transform(Grid image, int x0, int y0, int z) {
        double[] block = new double[SIDE * SIDE];
        for (int y = 0; y < SIDE; y++) {
            float[] row = image.row(y0 + y, z);
            for (int u = 0; u < SIDE; u++) {
                double sum = 0;
                for (int x = 0; x < SIDE; x++) {
                    sum += COSINES[u][x] * row[x0 + x];
                }
                for (int v = 0; v < SIDE; v++) {
                    block[u + SIDE * v] += COSINES[v][y] * sum;
                }
            }
        }
        return block;
    }
}
