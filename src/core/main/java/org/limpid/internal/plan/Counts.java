package org.limpid.internal.plan;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Noise;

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
        if (camera.noise() != Noise.POISSON) {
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
            remarks.warn(Words.pixels(negative, raw.shape()) + " below the offset, and taken as zero, since Poisson "
                    + "counts cannot be negative. Noise mixed, with solver vmilan, fits such pixels as they are.");
        }
    }

    /** Takes over counts in which NaN marks the pixels that do not count, and moves those marks to a mask. */
    public static Measurement measurement(Grid counts, double background) {
        Shape shape = counts.shape();
        Grid mask = null;
        for (int r = 0; r < shape.rows(); r++) {
            float[] row = counts.row(r);
            for (int x = 0; x < row.length; x++) {
                if (Float.isNaN(row[x])) {
                    mask = mask == null ? Grid.filled(shape, 1) : mask;
                    mask.row(r)[x] = 0;
                    row[x] = 0;
                }
            }
        }
        return new Measurement(counts, mask, background);
    }

    /** The light of a blurred result, as a share of what was measured above the background. */
    public static double shareExplained(Measurement measured, Grid blurred) {
        double explained = 0;
        double counted = 0;
        for (int r = 0; r < blurred.shape().rows(); r++) {
            for (int x = 0; x < blurred.shape().nx(); x++) {
                if (measured.mask() == null || measured.mask().row(r)[x] > 0) {
                    explained += blurred.row(r)[x];
                    counted += measured.data().row(r)[x] - measured.background();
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
