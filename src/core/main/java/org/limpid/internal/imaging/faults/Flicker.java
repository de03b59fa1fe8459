package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.limpid.internal.grid.Whittaker;

/**
 * Finds changes of the exposure from slice to slice. They show in all parts of the field alike, by an F-test on the fourth
 * differences along z, which a specimen does only if it has flat layers. A widefield microscope cannot see those; under any other
 * the changes must also be too fast for the PSF, or else small and in most slices.
 */
final class Flicker {
    private static final double FALSE_ALARMS = 1e-4;

    /** A spot on the corner of four windows is shared as strongly as this. */
    private static final double LEAST_RATIO = 5;

    /** As a standard deviation. Less does no harm, even in widefield, where a restoration amplifies it about 40 times. */
    private static final double HARMLESS = 0.001;

    private static final double HARMLESS_IN_SECTIONS = 0.005;

    /** The sixth differences of white flicker have the mean square of the fourth. Those of a blurred layer have less. */
    private static final double WHITE = 0.55;

    /** Where the PSF cannot rule out thin layers, a larger change of the logarithm is taken for one. */
    private static final double LARGEST = 0.3;

    private static final int FEWEST_SLICES = 8;

    private final SliceLight light;
    private final NoiseCurve noise;

    /** A level safely below every window, for the test. */
    private final double low;

    private final double[] levels = new double[SliceLight.WHOLE];
    private final double[][] rough = new double[SliceLight.WHOLE][];
    private final double[] shared;
    private final double[] scatter;

    Flicker(SliceLight light, NoiseCurve noise) {
        this.light = light;
        this.noise = noise;
        double least = IntStream.rangeClosed(0, SliceLight.WHOLE)
                .mapToDouble(light::least)
                .min()
                .orElseThrow();
        low = Math.min(noise.zero(), least - noise.deviation(least) / 4);
        for (int w = 0; w < SliceLight.WHOLE; w++) {
            levels[w] = Series.mean(light.means(w));
            rough[w] = Series.differences(light.logarithms(w, low), 4);
        }
        shared = new double[rough[0].length];
        scatter = new double[shared.length];
        for (int z = 0; z < shared.length; z++) {
            int at = z;
            int[] known = IntStream.range(0, SliceLight.WHOLE)
                    .filter(w -> !Double.isNaN(rough[w][at]))
                    .toArray();
            double total =
                    Arrays.stream(known).mapToDouble(w -> levels[w] - low).sum();
            shared[z] = known.length < 4
                    ? Double.NaN
                    : Arrays.stream(known)
                                    .mapToDouble(w -> (levels[w] - low) * rough[w][at])
                                    .sum()
                            / total;
            // The jackknife, by which one bright window cannot vouch for itself.
            scatter[z] = known.length < 4
                    ? Double.NaN
                    : Arrays.stream(known)
                            .mapToDouble(w -> Math.pow(
                                    (levels[w] - low) / (total - levels[w] + low) * (rough[w][at] - shared[at]), 2))
                            .sum();
        }
    }

    /** The logarithm of each slice's factor; empty if the exposure is steady. */
    Optional<double[]> logFactors(Resolution resolution) {
        double dark = darkness();
        double[] profile = light.logarithms(SliceLight.WHOLE, dark);
        List<double[]> windows = IntStream.range(0, SliceLight.WHOLE)
                .mapToObj(w -> light.logarithms(w, low))
                .toList();
        boolean widefield = resolution.isWidefield();
        double[] factors = widefield ? Jumps.take(profile, windows, 3 * HARMLESS) : new double[profile.length];
        if (isShared()) {
            double[] means = light.means(SliceLight.WHOLE);
            double variance = Series.meanSquare(shared);
            // In a dark slice, the noise of the mean hides the flicker.
            double[] weights = new double[profile.length];
            Arrays.setAll(
                    weights,
                    z -> variance
                            / (variance
                                    + Math.pow(noise.deviation(means[z]) / (means[z] - dark), 2)
                                            / light.pixels(SliceLight.WHOLE, z)));
            double[] white = Whittaker.whitePart(profile, weights);
            Arrays.setAll(factors, z -> factors[z] + (white[z] == 0 ? 0 : weights[z] * white[z]));
        }
        double size = Math.sqrt(StatUtils.populationVariance(factors));
        return (widefield
                        ? size > Math.max(HARMLESS, resolution.cutOff() / 2)
                        : size > HARMLESS_IN_SECTIONS && isNoLayer(profile, resolution))
                ? Optional.of(factors)
                : Optional.empty();
    }

    private boolean isShared() {
        long count = Arrays.stream(shared).filter(Double::isFinite).count();
        double ratio = Series.meanSquare(shared) / Series.mean(scatter);
        return count + 4 >= FEWEST_SLICES
                && ratio > LEAST_RATIO
                && Series.isShared(ratio, count, SliceLight.WHOLE, FALSE_ALARMS);
    }

    private boolean isNoLayer(double[] profile, Resolution resolution) {
        if (!(whiteness(light.means(SliceLight.WHOLE)) > WHITE)) {
            return false;
        }
        double[] sheet = resolution.sheet();
        double[] padded = new double[sheet.length + 12];
        System.arraycopy(sheet, 0, padded, 6, sheet.length);
        double[] ratios = new double[shared.length];
        Arrays.setAll(ratios, z -> shared[z] / Math.sqrt(scatter[z]));
        return whiteness(padded) < WHITE / 2
                || (profile.length >= 2 * FEWEST_SLICES
                        && Math.pow(Series.spread(ratios), 2) > LEAST_RATIO
                        && Arrays.stream(Series.differences(profile, 2))
                                .noneMatch(change -> Math.abs(change) > LARGEST));
    }

    private static double whiteness(double[] profile) {
        return Series.meanSquare(Series.differences(profile, 6)) / Series.meanSquare(Series.differences(profile, 4));
    }

    /** The level that does not flicker: where the line through the windows' swings against their brightness reaches zero. */
    double darkness() {
        SimpleRegression line = new SimpleRegression();
        for (int w = 0; w < SliceLight.WHOLE; w++) {
            SimpleRegression swing = new SimpleRegression(false);
            for (int z = 0; z < shared.length; z++) {
                if (!Double.isNaN(shared[z] + rough[w][z])) {
                    swing.addData(shared[z], rough[w][z]);
                }
            }
            if (!Double.isNaN(swing.getSlope())) {
                line.addData(levels[w] - low, (levels[w] - low) * swing.getSlope());
            }
        }
        boolean known = line.getSlope() > 0.5 && line.getSlope() > 20 * line.getSlopeStdErr();
        double least = light.least(SliceLight.WHOLE);
        return Math.min(
                known ? low - line.getIntercept() / line.getSlope() : noise.zero(),
                least - noise.deviation(least) / 16);
    }
}
