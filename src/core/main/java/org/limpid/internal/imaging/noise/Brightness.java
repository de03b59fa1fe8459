package org.limpid.internal.imaging.noise;

import java.util.List;
import java.util.function.Consumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;

/**
 * How the pixels of an image lie about a level, in raw units. NaN pixels are ignored, and a few hot or dead ones
 * change nothing.
 *
 * @param signal the brightness of a typical photon's pixel: the mean of what is above the level, weighted by itself
 * @param sum of what is above the level
 * @param below the spread of what is below the level, taken as one half of Gaussian noise; 0 if that is nothing but
 *     rounding errors or stray pixels
 */
public record Brightness(double signal, double sum, double below) {
    private static final double ROUNDING = 1e-4;
    private static final double STRAY = 0.002;
    private static final int MOST_KEPT = 1 << 16;

    /** The share of Gaussian noise within one standard deviation. A median would often fall on the first grey level below. */
    private static final double WITHIN_ONE = 0.6827;

    /** If there are many {@code outliers}, they are removed first. */
    public static Brightness of(List<Grid> raw, double level, boolean outliers) {
        List<Grid> frames = raw.stream()
                .map(frame -> outliers ? cleaned(frame, level) : frame)
                .toList();
        Tally tally = new Tally(level);
        eachRow(frames, tally::count);
        tally.depths = new double[(int) ((tally.negatives + tally.stride() - 1) / tally.stride())];
        eachRow(frames, tally::weigh);

        double spread =
                (double) tally.negatives > STRAY * (double) tally.lit ? Quantiles.of(tally.depths, WITHIN_ONE) : 0;
        double signal = tally.sum > 0 ? tally.squares / tally.sum : spread > 0 ? spread : 1;
        return new Brightness(signal, tally.sum, spread > ROUNDING * signal ? spread : 0);
    }

    private static void eachRow(List<Grid> frames, Consumer<float[]> visit) {
        for (Grid frame : frames) {
            for (int r = 0; r < frame.shape().rows(); r++) {
                visit.accept(frame.row(r));
            }
        }
    }

    /** Is shown all rows twice: first to count the pixels on either side of the level, then to weigh them. */
    private static final class Tally {
        private final double level;
        private long lit;
        private double light;
        private long negatives;
        private double sum;
        private double squares;
        private double[] depths;
        private long seen;

        Tally(double level) {
            this.level = level;
        }

        long stride() {
            return 1 + negatives / MOST_KEPT;
        }

        void count(float[] row) {
            for (float pixel : row) {
                if (pixel > level) {
                    lit++;
                    light += pixel - level;
                } else if (pixel < level) {
                    negatives++;
                }
            }
        }

        void weigh(float[] row) {
            double typical = light / (double) lit;
            for (int x = 0; x < row.length; x++) {
                if (row[x] > level) {
                    double value = Outliers.capped(row, x, level, typical);
                    sum += value;
                    squares += value * value;
                } else if (row[x] < level) {
                    depths[(int) (seen++ / stride())] = level - row[x];
                }
            }
        }
    }

    private static Grid cleaned(Grid raw, double level) {
        Grid cleaned = Outliers.removed(raw);
        return cleaned.max() > level ? cleaned : raw;
    }
}
