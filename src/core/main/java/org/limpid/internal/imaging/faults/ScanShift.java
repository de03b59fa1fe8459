package org.limpid.internal.imaging.faults;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.imaging.psf.Lanczos;
import org.limpid.internal.run.Words;

/**
 * The shift between the odd and the even rows of a scan that records on the way out and back. Each row is compared with the mean
 * of its two neighbours, in which the slant of any structure cancels. A t-test over the pairs of rows asks whether the best lag
 * fits better than its opposite.
 *
 * @param shift of the odd rows against the even ones, counted from 0, in pixels to the right
 */
record ScanShift(double shift) implements Fault {
    private static final int LARGEST = 16;
    private static final int FEWEST_PAIRS = 12;
    private static final double FALSE_ALARMS = 1e-5;

    /** Less does no harm, and interpolation would. */
    private static final double LEAST = 0.2;

    static Optional<ScanShift> find(List<Grid> planes) {
        Shape shape = planes.isEmpty() ? new Shape(1, 1, 1) : planes.get(0).shape();
        int reach = Math.min(LARGEST, shape.nx() / 8);
        int pairs = (shape.ny() - 2) / 2;
        if (reach < 2 || pairs < FEWEST_PAIRS) {
            return Optional.empty();
        }
        float cap = (float) Series.quantile(Slices.values(planes), 0.998);
        double[][] misfits = new double[2 * reach + 1][pairs];
        for (Grid plane : planes) {
            Grid capped = plane.copy();
            capped.replace(value -> Math.min(value, cap));
            for (int y = 1; y <= 2 * pairs; y++) {
                for (int lag = -reach; lag <= reach; lag++) {
                    misfits[reach + lag][(y - 1) / 2] += misfit(capped, y, y % 2 == 1 ? lag : -lag, reach);
                }
            }
        }
        double[] totals = Arrays.stream(misfits).mapToDouble(StatUtils::sum).toArray();
        int best = IntStream.range(1, 2 * reach)
                .boxed()
                .min(Comparator.comparingDouble(i -> totals[i]))
                .orElseThrow();
        double shift = best
                - reach
                + (totals[best - 1] - totals[best + 1])
                        / (2 * (totals[best - 1] - 2 * totals[best] + totals[best + 1]));
        if (!(Math.abs(shift) >= LEAST && Math.abs(shift - (best - reach)) <= 0.5)) {
            return Optional.empty();
        }
        int lag = best == reach ? (int) Math.signum(shift) : best - reach;
        return isBetter(misfits[reach + lag], misfits[reach - lag], FALSE_ALARMS / reach)
                ? Optional.of(new ScanShift(Math.round(50 * shift) / 50.0))
                : Optional.empty();
    }

    private static double misfit(Grid plane, int y, int lag, int margin) {
        float[] above = plane.row(y - 1);
        float[] row = plane.row(y);
        float[] below = plane.row(y + 1);
        double sum = 0;
        int count = 0;
        for (int x = margin; x < row.length - margin; x++) {
            // Each side moves by half the lag, so that opposite lags compare the same stretch.
            int at = x - lag / 2;
            double difference = row[at + lag] - (above[at] + (double) below[at]) / 2;
            if (!Double.isNaN(difference)) {
                sum += difference * difference;
                count++;
            }
        }
        return count == 0 ? 0 : sum / count;
    }

    private static boolean isBetter(double[] misfits, double[] opposite, double chance) {
        SummaryStatistics gains = new SummaryStatistics();
        for (int i = 0; i < misfits.length; i++) {
            if (misfits[i] + opposite[i] > 0) {
                gains.addValue((opposite[i] - misfits[i]) / (opposite[i] + misfits[i]));
            }
        }
        // Neighbouring pairs share rows, so only half of them count.
        double count = (double) gains.getN() / 2;
        double t = gains.getMean() / gains.getStandardDeviation() * Math.sqrt(count);
        return gains.getN() >= FEWEST_PAIRS
                && t > 0
                && new TDistribution(null, 2 * count - 1).cumulativeProbability(-t) < chance;
    }

    /** Both kinds of row move half of the way, as both lagged behind the mirror. */
    @Override
    public Grid repaired(Source volume, Region region) {
        Region wide = Slices.widened(region, (int) Math.abs(shift) + 1 + Lanczos.REACH, 0, volume.shape());
        Grid raw = volume.read(wide);
        Grid moved = new Grid(region.size());
        double[] line = new double[wide.size().nx()];
        for (int r = 0; r < region.size().rows(); r++) {
            float[] row = raw.row(r);
            Arrays.setAll(line, x -> row[x]);
            double move = (region.y() + r % region.size().ny()) % 2 == 1 ? shift / 2 : -shift / 2;
            int whole = (int) Math.floor(move);
            double[] taps = Lanczos.taps(move - whole);
            for (int x = 0; x < region.size().nx(); x++) {
                int from = region.x() - wide.x() + x;
                int nearest = from + (int) Math.round(move);
                double value =
                        nearest < 0 || nearest >= line.length ? Double.NaN : Lanczos.at(line, from + whole, taps);
                moved.row(r)[x] =
                        Double.isNaN(value) && nearest >= 0 && nearest < line.length ? row[nearest] : (float) value;
            }
        }
        return moved;
    }

    @Override
    public String note() {
        return "Every other row is shifted by " + Words.number(Math.abs(shift))
                + " pixels, as in a two-way scan whose phase is off. The rows are moved back into line.";
    }
}
