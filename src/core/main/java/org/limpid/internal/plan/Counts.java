package org.limpid.internal.plan;

import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.BadInputException;

/** Turns raw pixels into the counts that a data term is fitted to. */
public final class Counts {
    /** Squares of counts, and their reciprocals, must fit a float. */
    private static final double LARGEST = 1e15;

    private Counts() {}

    public static void checkRange(Grid raw, Camera camera) {
        double extent = Math.max(camera.counts(raw.max()), -camera.counts(raw.min()));
        if (extent > LARGEST || (extent > 0 && extent < 1 / LARGEST)) {
            throw new BadInputException(
                    "After offset and gain the image reaches " + (float) extent
                            + ", which 32-bit arithmetic cannot square. Set the gain so that this lies between 1e-15 and 1e15.");
        }
    }

    /** Converts in place. Pixels that are NaN stay so. */
    public static void convert(Grid raw, Camera camera, Remarks remarks) {
        for (int r = 0; r < raw.shape().rows(); r++) {
            float[] row = raw.row(r);
            for (int x = 0; x < row.length; x++) {
                row[x] = camera.counts(row[x]);
            }
        }
        float peak = raw.max();
        if (!camera.is(NoiseModel.Trait.POISSON)) {
            return;
        }
        // A count that is lost in the rounding of the blur cannot be fitted under a logarithm.
        float resolution = PoissonTerm.RESOLUTION * Math.max(peak, 0);
        long negative = 0;
        for (int r = 0; r < raw.shape().rows(); r++) {
            float[] row = raw.row(r);
            for (int x = 0; x < row.length; x++) {
                if (row[x] < resolution) {
                    negative += row[x] < -resolution ? 1 : 0;
                    row[x] = 0;
                }
            }
        }
        // Over a background, the far tail of the read noise is clipped by design.
        if ((double) negative
                > (camera.background() > 0 ? 0.01 * (double) raw.shape().count() : 0)) {
            remarks.warn(
                    Remark.Kind.BELOW_OFFSET,
                    Words.pixels(negative, raw.shape()) + " below the offset, and taken as zero, since Poisson "
                            + "counts cannot be negative. Noise mixed, with solver vmilan, fits such pixels as they are.");
        }
    }

    /** Moves the marks of NaN to a mask. The counts stay as they are, and share every row without a mark. */
    public static Measurement measurement(Grid counts, double background) {
        Shape shape = counts.shape();
        float[] ones = Grid.constant(shape, 1).row(0);
        Grid mask = Grid.ofRows(shape, r -> zeroWhereLost(ones, counts.row(r)));
        boolean full = IntStream.range(0, shape.rows()).allMatch(r -> mask.row(r) == ones);
        return new Measurement(
                Grid.ofRows(shape, r -> zeroWhereLost(counts.row(r), counts.row(r))), full ? null : mask, background);
    }

    private static float[] zeroWhereLost(float[] values, float[] counts) {
        float[] row = values;
        for (int x = 0; x < counts.length; x++) {
            if (Float.isNaN(counts[x])) {
                row = row == values ? values.clone() : row;
                row[x] = 0;
            }
        }
        return row;
    }

    /** The light of a blurred result, as a share of what was measured above the background. */
    public static double shareExplained(Grid counts, double background, Grid blurred) {
        double explained = 0;
        double counted = 0;
        for (int r = 0; r < blurred.shape().rows(); r++) {
            for (int x = 0; x < blurred.shape().nx(); x++) {
                if (!Float.isNaN(counts.row(r)[x])) {
                    explained += blurred.row(r)[x];
                    counted += counts.row(r)[x] - background;
                }
            }
        }
        return explained / counted;
    }

    /** Marks with NaN the counts at which another grid is at or above a level. */
    public static void dropWhere(Grid counts, Grid other, float level) {
        for (int r = 0; r < counts.shape().rows(); r++) {
            float[] row = counts.row(r);
            for (int x = 0; x < row.length; x++) {
                if (other.row(r)[x] >= level) {
                    row[x] = Float.NaN;
                }
            }
        }
    }
}
