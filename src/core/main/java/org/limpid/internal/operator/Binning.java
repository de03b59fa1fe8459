package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/** Carries images and PSFs to pixels that are binned two by two in each slice. */
public record Binning(Workers workers) {
    /** How many pixels make a bin. */
    public static final int PIXELS = 4;

    /** The means of neighbouring pairs, in what is interpolated linearly from one coarse sample. */
    private static final float[] SPREAD = {1f / 8, 4f / 8, 6f / 8, 4f / 8, 1f / 8};

    public static Shape shape(Shape fine) {
        return new Shape((fine.nx() + 1) / 2, (fine.ny() + 1) / 2, fine.nz());
    }

    /** The mean of each bin's samples that are not NaN, or NaN if there are none. */
    public Grid means(Grid fine) {
        Shape from = fine.shape();
        Shape to = shape(from);
        Grid coarse = new Grid(to);
        new Sweep(to, workers).each((r, lane) -> {
            float[] counts = lane.temp(0);
            Arrays.fill(counts, 0);
            int first = 2 * (r % to.ny());
            for (int y = first; y < Math.min(from.ny(), first + 2); y++) {
                gather(fine.row(y, r / to.ny()), coarse.row(r), counts);
            }
            Rows.divide(coarse.row(r), coarse.row(r), counts);
        });
        return coarse;
    }

    /** From the bins back to the pixels, bilinearly. */
    public static Grid enlarged(Grid coarse, Shape fine) {
        return Grid.of(fine, (x, y, z) -> {
            float[] near = coarse.row(y / 2, z);
            float[] far = coarse.row(secondNearest(y, coarse.shape().ny()), z);
            int other = secondNearest(x, near.length);
            return (9 * near[x / 2] + 3 * (near[other] + far[x / 2]) + far[other]) / 16;
        });
    }

    private static int secondNearest(int pixel, int bins) {
        return Math.max(0, Math.min(bins - 1, pixel / 2 + 2 * (pixel % 2) - 1));
    }

    private static void gather(float[] row, float[] sums, float[] counts) {
        for (int x = 0; x < row.length; x++) {
            if (!Float.isNaN(row[x])) {
                sums[x / 2] += row[x];
                counts[x / 2]++;
            }
        }
    }

    /** The PSF that does on the coarse grid what enlarging, blurring and binning do. Its rim takes what would lie beyond. */
    public static Grid psf(Grid fine) {
        Shape from = fine.shape();
        Grid coarse = new Grid(new Shape(2 * reach(from.nx()) + 1, 2 * reach(from.ny()) + 1, from.nz()));
        float[] halved = new float[coarse.shape().nx()];
        for (int r = 0; r < from.rows(); r++) {
            halve(fine.row(r), halved);
            int tap = r % from.ny() - from.ny() / 2;
            for (int s = tap & 1; s < SPREAD.length; s += 2) {
                float[] row = coarse.row(target(tap, s, reach(from.ny())), r / from.ny());
                Rows.combine(row, row, SPREAD[s], halved);
            }
        }
        return coarse;
    }

    private static void halve(float[] row, float[] out) {
        Arrays.fill(out, 0);
        for (int x = 0; x < row.length; x++) {
            int tap = x - row.length / 2;
            for (int s = tap & 1; s < SPREAD.length; s += 2) {
                out[target(tap, s, out.length / 2)] += SPREAD[s] * row[x];
            }
        }
    }

    private static int reach(int taps) {
        return (taps / 2 + 1) / 2;
    }

    /** The coarse sample that gets share s of a tap, which is counted from the centre. */
    private static int target(int tap, int s, int reach) {
        return reach + Math.max(-reach, Math.min(reach, (tap + s) / 2 - 1));
    }
}
