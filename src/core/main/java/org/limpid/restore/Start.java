package org.limpid.restore;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.optics.Outliers;

/** The point from which a solver sets out. In the counts that it is made from, NaN marks pixels that do not count. */
final class Start {
    /** Voxels that the data see less than this fade to the mean. */
    private static final float LEAST_SEEN = 1e-3f;

    /** No voxel starts below this share of the mean, so that every prediction is positive. */
    private static final double FLOOR = 1e-2;

    private Start() {}

    static Grid of(Grid counts, LinearOperator blur, Plan plan, Sweep sweep) {
        // The Cauchy term is not convex, and would keep outliers that the start has.
        Grid data = plan.camera().noise() == Noise.CAUCHY ? Outliers.removed(counts) : counts;
        Grid known = Grid.of(data.shape(), (x, y, z) -> Float.isNaN(data.get(x, y, z)) ? 0 : 1);
        Grid values = Grid.of(data.shape(), (x, y, z) -> known.get(x, y, z) > 0 ? Math.max(data.get(x, y, z), 0) : 0);
        double mean = values.sum() / Math.max(1, known.sum());
        float level = (float) (mean - plan.background());
        float least = (float) (FLOOR * mean);
        if (plan.settings().solver() == Solver.RL) {
            return Grid.filled(blur.domain(), Math.max(level, least));
        }
        // Each voxel takes the mean of the pixels that see it. That is free of noise, which a solver would be slow to
        // remove, and reaches smoothly into holes and margins.
        for (int r = 0; r < data.shape().rows(); r++) {
            Rows.combine(values.row(r), values.row(r), (float) -mean, known.row(r));
        }
        Grid start = new Grid(blur.domain());
        Grid seen = new Grid(blur.domain());
        blur.applyAdjoint(values, start);
        blur.applyAdjoint(known, seen);
        sweep.each((r, lane) -> {
            float[] row = start.row(r);
            float[] weight = seen.row(r);
            for (int x = 0; x < row.length; x++) {
                row[x] = Math.max(level + row[x] / Math.max(weight[x], LEAST_SEEN), least);
            }
        });
        return start;
    }
}
