package org.limpid.internal.imaging.noise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.limpid.internal.frame.BlockDct;

/**
 * White noise under the kernel (a, 1, a) along x, and another along y, as a detector's bandwidth or an interpolation leaves it.
 * So few figures can be fitted to the upper frequencies of {@link FlatBlocks}, and still tell the noise at the lower ones.
 *
 * @param variance of a pixel
 * @param alongX the a along x
 */
record Spill(double variance, double alongX, double alongY) {
    /** Of the blocks that it is fitted to. */
    static final int SIDE = 8;

    /** The spills that are tried, which reach a correlation of 0.51. */
    private static final double STEP = 0.005;

    private static final int STEPS = 60;

    /** The log likelihood that a spill must gain, and the least one that a specimen's own grain would not feign. */
    private static final double CONVINCING = 8;

    private static final double LEAST = 0.02;

    /** The variance at each frequency, for each spill. */
    private static final double[][] RESPONSES = IntStream.rangeClosed(0, STEPS)
            .mapToObj(step -> responses(SIDE, STEP * step))
            .toArray(double[][]::new);

    /** Some of the upper frequencies of a spectrum. */
    private static final class Band {
        private final double[] power;
        private final int[] frequencies;

        Band(double[] power, double radius) {
            this.power = power;
            frequencies = IntStream.range(0, SIDE * SIDE)
                    .filter(k -> k % SIDE + k / SIDE >= FlatBlocks.UPPER
                            && Math.hypot(k % SIDE, Math.floorDiv(k, SIDE)) < radius)
                    .toArray();
        }

        /** The negative log likelihood of a block, at the best variance. */
        double misfit(int stepX, int stepY) {
            double variance = variance(stepX, stepY);
            return Arrays.stream(frequencies)
                    .mapToDouble(
                            k -> StrictMath.log(variance * RESPONSES[stepX][k % SIDE] * RESPONSES[stepY][k / SIDE]) / 2)
                    .sum();
        }

        double variance(int stepX, int stepY) {
            return Arrays.stream(frequencies)
                    .mapToDouble(k -> power[k] / RESPONSES[stepX][k % SIDE] / RESPONSES[stepY][k / SIDE])
                    .average()
                    .orElseThrow();
        }
    }

    /** The lesser of two fits, with and without the corners of the spectrum. The specimen feigns a spill more without them, and a turned image has emptied them. */
    static Spill of(FlatBlocks blocks) {
        double[] power = blocks.power();
        Spill whole = of(new Band(power, 2 * SIDE), CONVINCING / blocks.count());
        Spill inner = of(new Band(power, SIDE - 0.5), 0);
        return inner.alongX + inner.alongY < whole.alongX + whole.alongY ? inner : whole;
    }

    private static Spill of(Band band, double neededGain) {
        int[] steps = {0, 0};
        for (int turn = 0; turn < 4; turn++) {
            int axis = turn % 2;
            double[] misfits = IntStream.rangeClosed(0, STEPS)
                    .mapToDouble(step -> axis == 0 ? band.misfit(step, steps[1]) : band.misfit(steps[0], step))
                    .toArray();
            int best = IntStream.rangeClosed(0, STEPS)
                    .boxed()
                    .min(Comparator.comparingDouble(step -> misfits[step]))
                    .orElseThrow();
            steps[axis] = misfits[0] - misfits[best] > neededGain && STEP * best >= LEAST ? best : 0;
        }
        return new Spill(band.variance(steps[0], steps[1]), STEP * steps[0], STEP * steps[1]);
    }

    /** The greater of the two correlations between next neighbours. */
    double correlation() {
        return correlation(Math.max(alongX, alongY));
    }

    /** The variance at each frequency of a block. */
    double[] power(int side) {
        double[] across = responses(side, alongX);
        double[] down = responses(side, alongY);
        return IntStream.range(0, side * side)
                .mapToDouble(k -> variance * across[k % side] * down[k / side])
                .toArray();
    }

    private static double correlation(double spill) {
        return 2 * spill / (1 + 2 * spill * spill);
    }

    private static double[] responses(int side, double spill) {
        return Arrays.stream(BlockDct.cosines(side))
                .mapToDouble(cosine -> 1
                        + correlation(spill)
                                * IntStream.range(1, side)
                                        .mapToDouble(t ->
                                                cosine[t] * (2 * cosine[t - 1] + (t > 1 ? spill * cosine[t - 2] : 0)))
                                        .sum())
                .toArray();
    }
}
