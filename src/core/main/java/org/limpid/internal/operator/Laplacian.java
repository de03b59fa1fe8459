package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;

/**
 * Rows of K = D'D, and of the A = C + (I - C) K of {@link Diffusion}. K is summed from differences, which round far less
 * than the samples do. The methods use a lane's first two temporaries.
 */
public final class Laplacian {
    private final Differences differences;

    Laplacian(Shape shape, double[] voxel) {
        differences = new Differences(shape, voxel);
    }

    /** That of K away from the edges. */
    float diagonal() {
        return 2 * differences.weightSum(2);
    }

    /** A row of K u. */
    public void apply(Grid u, int row, float[] out, Sweep.Lane lane) {
        Arrays.fill(out, 0);
        for (int component = 0; component < differences.components(); component++) {
            float weight = differences.weight(component);
            addFlow(
                    out,
                    weight * weight,
                    u.row(row),
                    differences.previous(u, row, component, lane.temp(0)),
                    differences.next(u, row, component, lane.temp(1)));
        }
    }

    /** A row of A u. */
    public void masked(Grid mask, Grid u, int row, float[] out, Sweep.Lane lane) {
        apply(u, row, out, lane);
        float[] c = mask.row(row);
        float[] own = u.row(row);
        for (int i = 0; i < out.length; i++) {
            out[i] = c[i] * own[i] + (1 - c[i]) * out[i];
        }
    }

    /** A row of b - A u. */
    public void residual(Grid mask, Grid b, Grid u, int row, float[] out, Sweep.Lane lane) {
        masked(mask, u, row, out, lane);
        Rows.difference(out, 1, b.row(row), out);
    }

    private static void addFlow(float[] out, float weight, float[] own, float[] before, float[] after) {
        for (int i = 0; i < out.length; i++) {
            out[i] += weight * ((own[i] - before[i]) + (own[i] - after[i]));
        }
    }
}
