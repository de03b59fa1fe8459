package org.limpid.internal.imaging.noise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Quantiles;

/**
 * The line variance = slope * (mean - centre) + level through the blocks of an image. For a camera, its slope is the
 * gain, and it reaches zero at offset - read noise^2 / gain: that is all that the noise can tell of those two.
 *
 * @param centre the mean at which the line is best known; the errors of the slope and the level are then independent
 */
public record PhotonTransfer(double slope, double slopeError, double centre, double level, double levelError) {
    private static final int FEWEST_BLOCKS = 12;
    private static final int ROUNDS = 12;

    /** Noise all but never lifts a block's variance this far above the line. Hot pixels and sharp detail do. */
    private static final double OUTLIER = 6;

    /** Fits by reweighted least squares. Empty if there are too few blocks, or if all are equally bright. */
    static Optional<PhotonTransfer> fit(double[] means, double[] variances) {
        if (means.length < FEWEST_BLOCKS) {
            return Optional.empty();
        }
        int[] order = IntStream.range(0, means.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> means[i]))
                .mapToInt(i -> i)
                .toArray();
        int[] dim = Arrays.copyOf(order, order.length / 3);
        int[] bright =
                Arrays.copyOfRange(order, order.length - Math.max(FEWEST_BLOCKS / 3, order.length / 20), order.length);
        double least = median(variances, dim);
        double slope = Math.max(0, median(variances, bright) - least) / (median(means, bright) - median(means, dim));
        PhotonTransfer line = new PhotonTransfer(slope, 0, median(means, dim), least, 0);
        for (int round = 0; round < ROUNDS; round++) {
            line = line.refitted(means, variances, least / 4);
        }
        return Optional.of(line).filter(fit -> Double.isFinite(fit.slopeError) && fit.level > 0);
    }

    public double varianceAt(double mean) {
        return level + slope * (mean - centre);
    }

    /** The standard error of {@link #varianceAt}. */
    double errorAt(double mean) {
        return Math.hypot(levelError, slopeError * (mean - centre));
    }

    /** The mean at which the variance would vanish. */
    public double zero() {
        return centre - level / slope;
    }

    public double zeroError() {
        return errorAt(zero()) / slope;
    }

    private PhotonTransfer refitted(double[] means, double[] variances, double least) {
        double[] weights = new double[means.length];
        double total = 0;
        double meanSum = 0;
        double varianceSum = 0;
        for (int i = 0; i < means.length; i++) {
            double expected = Math.max(varianceAt(means[i]), least);
            // A variance scatters in proportion to itself, and by more where single photons make it up.
            double scatter = expected * (expected + slope * slope);
            weights[i] = variances[i] > expected + (OUTLIER - 1) * Math.sqrt(scatter) ? 0 : 1 / scatter;
            total += weights[i];
            meanSum += weights[i] * means[i];
            varianceSum += weights[i] * variances[i];
        }
        double middle = meanSum / total;
        double spread = 0;
        double rise = 0;
        double blur = 0;
        for (int i = 0; i < means.length; i++) {
            spread += weights[i] * (means[i] - middle) * (means[i] - middle);
            rise += weights[i] * (means[i] - middle) * variances[i];
            blur += weights[i] * Math.max(varianceAt(means[i]), least) / NoiseBlock.PIXELS;
        }
        // The means are noisy themselves. Where most blocks are equally dark, that would flatten the line.
        double real = Math.max(spread - blur, spread / 2);
        double slopeSquares = 0;
        double levelSquares = 0;
        for (int i = 0; i < means.length; i++) {
            double residual = weights[i] * (variances[i] - varianceSum / total - rise / spread * (means[i] - middle));
            levelSquares += residual * residual;
            slopeSquares += residual * residual * (means[i] - middle) * (means[i] - middle);
        }
        return new PhotonTransfer(
                rise / real,
                Math.sqrt(slopeSquares) / real,
                middle,
                varianceSum / total,
                Math.sqrt(levelSquares) / total);
    }

    private static double median(double[] values, int[] among) {
        return Quantiles.median(Arrays.stream(among).mapToDouble(i -> values[i]));
    }
}
