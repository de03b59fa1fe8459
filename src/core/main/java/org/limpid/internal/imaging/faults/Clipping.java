package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Source;
import org.limpid.internal.run.Words;

/**
 * Noise that was cut off at the lowest value, as when a background is subtracted in unsigned integers. A pixel at that value is
 * censored: it tells only that the true value was no higher. It is replaced by the value to be expected, given that and its
 * neighbours, which is the expectation step for a censored Gaussian.
 *
 * <p>True zeros of a photon detector pile up too. But where half of the pixels are zero, the others then hold one or two photons,
 * in whole steps or with the long tail of a photomultiplier's pulses. Clipped noise leaves half a Gaussian there.
 *
 * @param deviation of the noise at the level
 */
record Clipping(float level, double deviation, double share) implements Fault {
    private static final int REACH = 2;
    private static final int FEWEST = 400;

    /** The mean square over the squared mean is 1.57 for half a Gaussian, and 1.9 or more for pulses. 400 pixels tell it to about 0.06. */
    private static final double LONGEST_TAIL = 1.75;

    /** Half a Gaussian has a tenth of its pixels below a sixth of its mean. Pulses of a narrow range of heights have less than this. */
    private static final double LOWEST = 0.04;

    /** In steps between grey levels. Counts that are zero half the time have a mean of 1.4 otherwise. */
    private static final double LEAST_MEAN = 1.9;

    /** Neighbours cannot tell how far below the level a mean lies, beyond so many standard deviations. */
    private static final double DEEPEST = -2;

    private static final int STEPS = 256;

    private static final int[] SIDES = {0b111_000_000, 0b000_000_111, 0b100_100_100, 0b001_001_001};

    /** By the mean excess of the neighbours in steps of 1 / 64, what a censored pixel lacks. All are in standard deviations. */
    private static final double[] SHORTFALL = shortfalls();

    static Optional<Clipping> find(List<Grid> planes) {
        float level = (float) planes.stream().mapToDouble(Grid::min).min().orElseThrow();
        double share = Slices.values(planes)
                .map(value -> value == level ? 1 : 0)
                .average()
                .orElseThrow();
        if (share < 0.02) {
            return Optional.empty();
        }
        double[] above = amidClipped(planes, level);
        if (above.length < FEWEST) {
            return Optional.empty();
        }
        double mean = StatUtils.mean(above);
        double step = StatUtils.min(above);
        long lowest = Arrays.stream(above)
                .filter(excess -> excess <= Math.max(step, mean / 6))
                .count();
        boolean clipped = mean > LEAST_MEAN * step
                && Series.meanSquare(above) < LONGEST_TAIL * mean * mean
                && (double) lowest > LOWEST * above.length;
        // Rounding has moved the lower half of the first step into the pile.
        return clipped
                ? Optional.of(new Clipping(level, (mean - step / 3) * Math.sqrt(Math.PI / 2), share))
                : Optional.empty();
    }

    /** The excess of the pixels that have about half of their neighbours at the level, but for those beside something bright. */
    private static double[] amidClipped(List<Grid> planes, float level) {
        DoubleStream.Builder own = DoubleStream.builder();
        DoubleStream.Builder around = DoubleStream.builder();
        for (Grid plane : planes) {
            for (int y = 1; y + 1 < plane.shape().ny(); y++) {
                for (int x = 1; x + 1 < plane.shape().nx(); x++) {
                    int clipped = 0;
                    double sum = -plane.get(x, y, 0);
                    for (int i = 0; i < 9; i++) {
                        float value = plane.get(x - 1 + i % 3, y - 1 + i / 3, 0);
                        clipped |= value == level ? 1 << i : 0;
                        sum += value;
                    }
                    if (plane.get(x, y, 0) > level && isHalfAllRound(clipped)) {
                        own.add(plane.get(x, y, 0) - level);
                        around.add(sum);
                    }
                }
            }
        }
        double[] excesses = own.build().toArray();
        double[] sums = around.build().toArray();
        double median = Series.quantile(Arrays.stream(sums), 0.5);
        return IntStream.range(0, sums.length)
                .filter(i -> sums[i] <= median)
                .mapToDouble(i -> excesses[i])
                .toArray();
    }

    /** Takes a bit for each of 3 x 3 pixels. At the edge of something bright, one side has none. */
    private static boolean isHalfAllRound(int clipped) {
        return Math.abs(Integer.bitCount(clipped) - 4) <= 1
                && Arrays.stream(SIDES).allMatch(side -> (clipped & side) != 0);
    }

    private static double[] shortfalls() {
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        double[] table = new double[STEPS];
        double mean = DEEPEST;
        for (int i = 0; i < STEPS; i++) {
            // Clipping turns a mean m into m Phi(m) + phi(m).
            while (mean * normal.cumulativeProbability(mean) + normal.density(mean) < i / 64.0) {
                mean += 0.005;
            }
            table[i] = normal.density(mean) / normal.cumulativeProbability(-mean) - mean;
        }
        return table;
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        Region wide = Slices.widened(region, REACH, REACH, volume.shape());
        Grid raw = volume.read(wide);
        Region inner = region.within(wide);
        return Grid.of(region.size(), (x, y, z) -> {
            float value = raw.get(inner.x() + x, inner.y() + y, z);
            return value == level ? expected(raw, inner.x() + x, inner.y() + y, z) : value;
        });
    }

    private double expected(Grid raw, int x, int y, int z) {
        double sum = 0;
        int count = 0;
        for (int j = Math.max(0, y - REACH); j <= Math.min(raw.shape().ny() - 1, y + REACH); j++) {
            for (int i = Math.max(0, x - REACH); i <= Math.min(raw.shape().nx() - 1, x + REACH); i++) {
                if (raw.get(i, j, z) >= level) {
                    sum += raw.get(i, j, z) - level;
                    count++;
                }
            }
        }
        return level - deviation * SHORTFALL[(int) Math.min(STEPS - 1, Math.round(64 * sum / count / deviation))];
    }

    @Override
    public String note() {
        return String.format(
                Locale.ROOT,
                "The image is clipped at %s, where about %.0f%% of its pixels lie, as after subtracting a background. "
                        + "They count as that value or less. Raw data restore better.",
                Words.number(level),
                100 * share);
    }
}
