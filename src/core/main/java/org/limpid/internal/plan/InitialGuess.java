package org.limpid.internal.plan;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.noise.Outliers;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.term.NoiseModel;
import org.limpid.restore.Solver;

/** The point from which a solver sets out. In the counts that it is made from, NaN marks pixels that do not count. */
public final class InitialGuess {
    /** Voxels that the data see less than this fade to the mean. */
    private static final float LEAST_SEEN = 1e-3f;

    /** No voxel starts below this share of the mean, so that every prediction is positive. */
    private static final double FLOOR = 1e-2;

    private InitialGuess() {}

    public static Grid of(Grid counts, LinearOperator blur, Plan plan, Workers workers) {
        // The Cauchy term is not convex, and would keep outliers that the start has.
        Grid data = plan.camera().is(NoiseModel.Trait.HEAVY_TAILED) ? Outliers.removed(counts) : counts;
        double mean = mean(data, workers);
        float level = (float) (mean - plan.background());
        float least = (float) (FLOOR * mean);
        if (plan.method().solver() == Solver.RL) {
            return Grid.filled(blur.domain(), Math.max(level, least));
        }
        // Each voxel takes the mean of the pixels that see it. That is free of noise, which a solver would be slow to
        // remove, and reaches smoothly into holes and margins.
        Grid values = new Grid(data.shape());
        Grid known = new Grid(data.shape());
        new Sweep(data.shape(), workers).each((r, lane) -> {
            split(data.row(r), values.row(r), known.row(r));
            Rows.combine(values.row(r), values.row(r), (float) -mean, known.row(r));
        });
        Grid start = new Grid(blur.domain());
        Grid seen = new Grid(blur.domain());
        blur.applyAdjoint(values, start);
        blur.applyAdjoint(known, seen);
        new Sweep(blur.domain(), workers).each((r, lane) -> {
            float[] row = start.row(r);
            Rows.atLeast(lane.temp(0), seen.row(r), LEAST_SEEN);
            Rows.divide(row, row, lane.temp(0));
            Rows.shift(row, row, level);
            Rows.atLeast(row, row, least);
        });
        return start;
    }

    /** Lifts the darkest voxels of a start that was found otherwise, in place. */
    static Grid raised(Grid start, Grid counts, Workers workers) {
        float least = (float) (FLOOR * mean(counts, workers));
        new Sweep(start.shape(), workers).each((r, lane) -> Rows.atLeast(start.row(r), start.row(r), least));
        return start;
    }

    private static double mean(Grid counts, Workers workers) {
        double[] sums = new Sweep(counts.shape(), workers).sums(2, (r, lane) -> {
            split(counts.row(r), lane.temp(0), lane.temp(1));
            Rows.add(lane.total(0), lane.temp(0));
            Rows.add(lane.total(1), lane.temp(1));
        });
        return sums[0] / Math.max(1, sums[1]);
    }

    /** Writes each count, but no less than 0, and 1 as its weight; for NaN, two zeros. */
    private static void split(float[] counts, float[] values, float[] known) {
        for (int x = 0; x < counts.length; x++) {
            values[x] = counts[x] > 0 ? counts[x] : 0;
            known[x] = Float.isNaN(counts[x]) ? 0 : 1;
        }
    }
}
