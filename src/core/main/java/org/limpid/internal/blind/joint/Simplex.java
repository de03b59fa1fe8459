package org.limpid.internal.blind.joint;

import java.util.SplittableRandom;
import org.limpid.internal.grid.Grid;

/**
 * The grids that are nowhere negative, sum to 1, and are zero outside a support. The projection of v is max(v - tau,
 * 0), and the level tau is found by selection about random pivots, in an expected time that is linear for every v.
 */
public final class Simplex implements FeasibleSet {

    private final Grid support;

    /** The samples that may lie above the level. */
    private final double[] candidates;

    /**
     * What a first pass finds.
     *
     * @param least of the gradient. Taking it off does not change the projection, and keeps a long step from dwarfing
     *     the sum of 1
     * @param floor a bound on the level from below
     */
    private record Frame(double least, double floor) {}

    /** The support is positive where a sample may be, which is somewhere. */
    public Simplex(Grid support) {
        this.support = support;
        candidates = new double[Math.toIntExact(support.countFrom(Float.MIN_VALUE))];
    }

    @Override
    public void project(Grid z, double step, Grid gradient, Grid out) {
        Frame frame = frame(z, step, gradient);
        double least = frame.least;
        double level = level(gather(z, step, gradient, frame));
        for (int r = 0; r < support.shape().rows(); r++) {
            float[] allowed = support.row(r);
            float[] from = z.row(r);
            float[] slope = gradient.row(r);
            float[] to = out.row(r);
            for (int i = 0; i < to.length; i++) {
                double above = from[i] - step * (slope[i] - least) - level;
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
    private Frame frame(Grid z, double step, Grid gradient) {
        float least = Float.POSITIVE_INFINITY;
        double sum = 0;
        double slopes = 0;
        double count = 0;
        for (int r = 0; r < support.shape().rows(); r++) {
            float[] allowed = support.row(r);
            float[] from = z.row(r);
            float[] slope = gradient.row(r);
            for (int i = 0; i < from.length; i++) {
                if (allowed[i] > 0 && slope[i] < least) {
                    least = slope[i];
                }
                if (allowed[i] > 0 && from[i] > 0) {
                    sum += from[i];
                    slopes += slope[i];
                    count++;
                }
            }
        }
        // With room for the rounding of the sum.
        double excess = slopes - count * least + 1e-9 * count * Math.abs(least);
        return new Frame(least, count == 0 ? Double.NEGATIVE_INFINITY : (sum - step * excess - 1) / count);
    }

    private int gather(Grid z, double step, Grid gradient, Frame frame) {
        int count = 0;
        for (int r = 0; r < support.shape().rows(); r++) {
            float[] allowed = support.row(r);
            float[] from = z.row(r);
            float[] slope = gradient.row(r);
            for (int i = 0; i < from.length; i++) {
                double value = from[i] - step * (slope[i] - frame.least);
                if (value >= frame.floor && allowed[i] > 0) {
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
