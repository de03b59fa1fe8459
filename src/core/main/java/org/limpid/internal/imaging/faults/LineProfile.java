package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.grid.Whittaker;

/**
 * The mean of each column or row, in four stretches along it. It is summed from the differences between neighbouring lines, so that
 * pixels that are left out make no steps in it.
 */
final class LineProfile {
    private static final int STRETCHES = 4;
    private static final double FALSE_ALARMS = 1e-5;

    /** Offsets below this share of the noise do no harm. */
    private static final double HARMLESS = 0.15;

    /** Second differences of white offsets are as large as their fourth. Those of a blurred specimen are larger. */
    private static final double WHITE = 1.6;

    /** The lower quartile of the size of Gaussian noise, in standard deviations. */
    private static final double QUARTILE_SIZE = 0.3186;

    /** The autocorrelation from which a profile counts as periodic. */
    private static final double PERIODIC = 0.7;

    private static final int LONGEST_PERIOD = 32;

    private final double[][] sums;
    private final double[][] counts;
    private double light;
    private double pixels;

    /** Takes the columns (axis 0) or the rows of these slices. */
    LineProfile(Source volume, int axis, int... slices) {
        Shape shape = volume.shape();
        sums = new double[STRETCHES][shape.size(axis)];
        counts = new double[STRETCHES][shape.size(axis)];
        for (int z : slices) {
            float[][] above = {null};
            Slices.eachRow(volume, z, (row, y) -> {
                if (axis == 0) {
                    for (int x = 1; x < row.length; x++) {
                        add(STRETCHES * y / shape.ny(), x, row[x], row[x - 1]);
                    }
                } else if (y > 0) {
                    for (int x = 0; x < row.length; x++) {
                        add(STRETCHES * x / row.length, y, row[x], above[0][x]);
                    }
                }
                above[0] = row;
            });
        }
    }

    private void add(int stretch, int line, double value, double before) {
        if (!Double.isNaN(value - before)) {
            sums[stretch][line] += value - before;
            counts[stretch][line]++;
            light += value;
            pixels++;
        }
    }

    /** The number of pixels in a line, on average. */
    double length() {
        return pixels / sums[0].length;
    }

    /** The mean of each line; NaN where it has no pixel that can be compared with the line before. */
    double[] means() {
        double[] means = summed(0, STRETCHES);
        double shift = light / pixels - Series.mean(means);
        return Arrays.stream(means).map(mean -> mean + shift).toArray();
    }

    private double[] summed(int from, int to) {
        double[] profile = new double[sums[0].length];
        double level = 0;
        for (int line = 1; line < profile.length; line++) {
            double sum = 0;
            double count = 0;
            for (int stretch = from; stretch < to; stretch++) {
                sum += sums[stretch][line];
                count += counts[stretch][line];
            }
            level += count > 0 ? sum / count : 0;
            profile[line] = count > 0 ? level : Double.NaN;
        }
        return profile;
    }

    /** The roughness that the stretches share, and what the scatter among them would give, as mean squares. */
    private record Roughness(double shared, double scatter, long count) {}

    private Roughness roughness() {
        double[][] own = IntStream.range(0, STRETCHES)
                .mapToObj(stretch -> Series.differences(summed(stretch, stretch + 1), 4))
                .toArray(double[][]::new);
        double shared = 0;
        double scatter = 0;
        long count = 0;
        for (int line = 0; line < own[0].length; line++) {
            int at = line;
            double[] values = Arrays.stream(own)
                    .mapToDouble(stretch -> stretch[at])
                    .filter(Double::isFinite)
                    .toArray();
            if (values.length > 1) {
                shared += Math.pow(StatUtils.mean(values), 2);
                scatter += StatUtils.variance(values) / values.length;
                count++;
            }
        }
        return new Roughness(shared, scatter, count);
    }

    /**
     * Whether lines have offsets. Their roughness must be the same all along them by an F-test, white, and present in three
     * lines of four. Real lines, even if they run exactly along the axis, are few or blurred.
     */
    static boolean haveOffsets(List<LineProfile> profiles, NoiseCurve noise) {
        List<Roughness> parts = profiles.stream().map(LineProfile::roughness).toList();
        double ratio = parts.stream().mapToDouble(Roughness::shared).sum()
                / parts.stream().mapToDouble(Roughness::scatter).sum();
        double[] second = differences(profiles, 2);
        double[] fourth = differences(profiles, 4);
        double quiet = Series.quantile(Arrays.stream(second).map(Math::abs), 0.25) / QUARTILE_SIZE;
        return Series.isShared(ratio, parts.stream().mapToLong(Roughness::count).sum(), STRETCHES, FALSE_ALARMS)
                && Series.spread(second) < WHITE * Series.spread(fourth)
                && !repeats(second)
                && quiet > HARMLESS * noise.typical()
                && quiet * quiet > Series.meanSquare(fourth) / Math.min(ratio / 2, 9);
    }

    /** Whether there is a period, which only the test for a ripple can tell from that of a specimen. */
    private static boolean repeats(double[] values) {
        return IntStream.rangeClosed(4, Math.min(LONGEST_PERIOD, values.length / 3))
                .anyMatch(lag -> {
                    double[] products = new double[values.length - lag];
                    Arrays.setAll(products, i -> values[i] * values[i + lag]);
                    return Series.mean(products) > PERIODIC * Series.meanSquare(values);
                });
    }

    private static double[] differences(List<LineProfile> profiles, int order) {
        return profiles.stream()
                .flatMapToDouble(profile -> Arrays.stream(Series.differences(profile.means(), order)))
                .toArray();
    }

    /** The white part of the profile, less what is noise. The slow part of the offsets cannot be told from the specimen. */
    double[] offsets() {
        double[] means = means();
        double[] weights = new double[means.length];
        Arrays.fill(weights, 1);
        Roughness roughness = roughness();
        double real = roughness.shared > roughness.scatter ? 1 - roughness.scatter / roughness.shared : 0;
        return Arrays.stream(Whittaker.whitePart(means, weights))
                .map(offset -> real * offset)
                .toArray();
    }
}
