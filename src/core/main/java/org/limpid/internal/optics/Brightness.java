package org.limpid.internal.optics;

import java.util.Arrays;
import java.util.List;
import org.limpid.internal.grid.Grid;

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

    /** The median size of Gaussian noise, in standard deviations. */
    private static final double MEDIAN_SIZE = 0.6745;

    /** If there are many {@code outliers}, they are removed first. */
    public static Brightness of(List<Grid> raw, double level, boolean outliers) {
        List<Grid> frames = raw.stream()
                .map(frame -> outliers ? cleaned(frame, level) : frame)
                .toList();
        double lit = 0;
        double light = 0;
        long negatives = 0;
        for (Grid frame : frames) {
            for (int r = 0; r < frame.shape().rows(); r++) {
                for (float pixel : frame.row(r)) {
                    lit += pixel > level ? 1 : 0;
                    light += pixel > level ? pixel - level : 0;
                    negatives += pixel < level ? 1 : 0;
                }
            }
        }
        double sum = 0;
        double squares = 0;
        long stride = 1 + negatives / MOST_KEPT;
        double[] depths = new double[(int) ((negatives + stride - 1) / stride)];
        long seen = 0;
        for (Grid frame : frames) {
            for (int r = 0; r < frame.shape().rows(); r++) {
                float[] row = frame.row(r);
                for (int x = 0; x < row.length; x++) {
                    if (row[x] > level) {
                        double value = Math.min(row[x] - level, Outliers.most(row, x, level, light / lit));
                        sum += value;
                        squares += value * value;
                    } else if (row[x] < level) {
                        depths[(int) (seen++ / stride)] = level - row[x];
                    }
                }
            }
        }
        Arrays.sort(depths);
        double spread = negatives > STRAY * lit ? depths[depths.length / 2] / MEDIAN_SIZE : 0;
        double signal = sum > 0 ? squares / sum : spread > 0 ? spread : 1;
        return new Brightness(signal, sum, spread > ROUNDING * signal ? spread : 0);
    }

    private static Grid cleaned(Grid raw, double level) {
        Grid cleaned = Outliers.removed(raw);
        return cleaned.max() > level ? cleaned : raw;
    }
}
