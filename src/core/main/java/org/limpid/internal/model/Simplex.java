package org.limpid.internal.model;

import java.util.SplittableRandom;
import org.limpid.internal.grid.Grid;

/**
 * The grids that are nowhere negative, sum to 1, and are zero outside a support. The projection of v is max(v - tau,
 * 0), and the level tau is found by selection about random pivots, in an expected time that is linear for every v.
 */
public final class Simplex implements FeasibleSet {

    private final Grid support;

    /** The samples that may lie above the level. In double, since a long step dwarfs the sum of 1. */
    private final double[] candidates;

    /** The support is positive where a sample may be, which is somewhere. */
    public Simplex(Grid support) {
        this.support = support;
        candidates = new double[Math.toIntExact(support.countFrom(Float.MIN_VALUE))];
    }

    @Override
    public void project(Grid z, double step, Grid gradient, Grid out) {
        double level = level(gather(z, step, gradient, floor(z, step, gradient)));
        for (int r = 0; r < support.shape().rows(); r++) {
            float[] allowed = support.row(r);
            float[] from = z.row(r);
            float[] slope = gradient.row(r);
            float[] to = out.row(r);
            for (int i = 0; i < to.length; i++) {
                double above = from[i] - step * slope[i] - level;
                to[i] = above > 0 && allowed[i] > 0 ? (float) above : 0;
            }
        }
    }

    @Override
    public double squaredAlongFace(Grid v, Grid z) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (int r = 0; r < z.shape().rows(); r++) {
            float[] at = z.row(r);
            float[] values = v.row(r);
            for (int i = 0; i < at.length; i++) {
                if (at[i] > 0) {
                    count++;
                    sum += values[i];
                    squares += (double) values[i] * values[i];
                }
            }
        }
        return Math.max(0, squares - sum * sum / count);
    }

    /** The level of any subset is at most that of the whole. The samples that are positive in z make a close guess. */
    private double floor(Grid z, double step, Grid gradient) {
        double sum = 0;
        long count = 0;
        for (int r = 0; r < support.shape().rows(); r++) {
            float[] allowed = support.row(r);
            float[] from = z.row(r);
            float[] slope = gradient.row(r);
            for (int i = 0; i < from.length; i++) {
                if (from[i] > 0 && allowed[i] > 0) {
                    sum += from[i] - step * slope[i];
                    count++;
                }
            }
        }
        // Lowered by more than the rounding of the sum, so that the largest sample always passes.
        return count == 0 ? Double.NEGATIVE_INFINITY : (sum - 1 - 1e-9 * Math.abs(sum)) / (double) count;
    }

    private int gather(Grid z, double step, Grid gradient, double floor) {
        int count = 0;
        for (int r = 0; r < support.shape().rows(); r++) {
            float[] allowed = support.row(r);
            float[] from = z.row(r);
            float[] slope = gradient.row(r);
            for (int i = 0; i < from.length; i++) {
                double value = from[i] - step * slope[i];
                if (value >= floor && allowed[i] > 0) {
                    candidates[count++] = value;
                }
            }
        }
        return count;
    }

    /** Each round sorts the undecided candidates into those above, at and below a pivot, and decides one side. */
    private double level(int count) {
        SplittableRandom random = new SplittableRandom(1);
        double keptSum = 0;
        int kept = 0;
        int from = 0;
        int to = count;
        while (from < to) {
            double pivot = candidates[random.nextInt(from, to)];
            double sum = 0;
            int above = from;
            int below = to;
            for (int i = from; i < below; ) {
                double value = candidates[i];
                if (value < pivot) {
                    candidates[i] = candidates[--below];
                    candidates[below] = value;
                    continue;
                }
                if (value > pivot) {
                    sum += value;
                    candidates[i] = candidates[above];
                    candidates[above++] = value;
                }
                i++;
            }
            if (keptSum + sum - (kept + above - from) * pivot < 1) {
                keptSum += sum + (below - above) * pivot;
                kept += below - from;
                from = below;
            } else {
                to = above;
            }
        }
        return (keptSum - 1) / kept;
    }
}
