package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/**
 * One level of a V-cycle that roughly solves the equation of {@link Diffusion}, with its mask cut off at 1. The cost is
 * linear in the number of samples.
 *
 * <p>Divided by 1 - c, the equation is (W + K) u = b / (1 - c), with a sink W = c / (1 - c) at each sample. A coarse cell
 * has the sinks of its samples, each in series with the resistance between a sample and the cell around it.
 */
final class Multigrid {
    /** Jacobi's dampings. They are Chebyshev's for the upper three quarters of the spectrum. */
    private static final float MILD = 0.56f;

    private static final float BOLD = 1.39f;

    /** That resistance, times the diagonal of K. In 2D it is ln(2) / (2 pi), from the potential of a point. */
    private static final float RESISTANCE = 0.44f;

    /** An axis is halved once its voxels' side is below this many times the shortest. */
    private static final double SIMILAR = 1.5;

    private final Shape shape;
    private final Laplacian laplacian;
    private final float diagonal;
    private final Sweep sweep;
    private final Grid mask;
    private final Grid spare;

    /** For each axis, 1 if the next level halves it, and otherwise 0. */
    private final int[] shift = new int[Shape.AXES];

    /** Null at the level of one sample. */
    private final Coarse coarse;

    /** The next level with its equation, and the factor from a cell's sum here to that level's units. */
    private record Coarse(Multigrid level, Grid b, Grid u, float factor) {}

    Multigrid(Shape shape, double[] voxel, Workers workers) {
        this.shape = shape;
        laplacian = new Laplacian(shape, voxel);
        diagonal = laplacian.diagonal();
        sweep = new Sweep(shape, workers, 0);
        mask = new Grid(shape);
        spare = new Grid(shape);
        coarse = shape.count() == 1 ? null : coarsen(voxel, workers);
    }

    private Coarse coarsen(double[] voxel, Workers workers) {
        double shortest = shortest(shape, voxel);
        int[] sizes = new int[Shape.AXES];
        double[] sides = new double[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            shift[axis] = shape.size(axis) > 1 && voxel[axis] < SIMILAR * shortest ? 1 : 0;
            sizes[axis] = (shape.size(axis) + shift[axis]) >> shift[axis];
            sides[axis] = voxel[axis] * (1 + shift[axis]);
        }
        Shape half = Shape.of(sizes);
        double growth = half.count() == 1 ? 1 : shortest(half, sides) / shortest;
        return new Coarse(new Multigrid(half, sides, workers), new Grid(half), new Grid(half), (float)
                (growth * growth / (1 << Arrays.stream(shift).sum())));
    }

    private static double shortest(Shape shape, double[] voxel) {
        return IntStream.range(0, Shape.AXES)
                .filter(axis -> shape.size(axis) > 1)
                .mapToDouble(axis -> voxel[axis])
                .min()
                .orElseThrow();
    }

    void setMask(Grid given) {
        sweep.each((row, lane) -> Rows.atMost(mask.row(row), given.row(row), 1));
        if (coarse == null) {
            return;
        }
        float resistance = RESISTANCE / diagonal;
        sweep.each((row, lane) -> {
            float[] c = mask.row(row);
            float[] sink = spare.row(row);
            for (int i = 0; i < c.length; i++) {
                sink[i] = c[i] / (1 - c[i] + resistance * c[i]);
            }
        });
        coarse.level.sweep.each((row, lane) -> {
            float[] c = coarse.b.row(row);
            gather(spare, row, c);
            for (int i = 0; i < c.length; i++) {
                c[i] /= 1 + c[i];
            }
        });
        coarse.level.setMask(coarse.b);
    }

    /** Overwrites u. */
    void cycle(Grid b, Grid u) {
        if (coarse == null) {
            u.set(0, 0, 0, b.get(0, 0, 0) / mask.get(0, 0, 0));
            return;
        }
        sweep.each((row, lane) -> damp(spare.row(row), b.row(row), mask.row(row), diagonal / BOLD));
        smooth(b, spare, u, MILD);
        sweep.each((row, lane) -> {
            laplacian.residual(mask, b, u, row, spare.row(row), lane);
            damp(spare.row(row), spare.row(row), mask.row(row), diagonal);
        });
        coarse.level.sweep.each((row, lane) -> {
            float[] flow = coarse.b.row(row);
            float[] c = coarse.level.mask.row(row);
            gather(spare, row, flow);
            for (int i = 0; i < flow.length; i++) {
                flow[i] *= diagonal * (1 - c[i]);
            }
        });
        coarse.level.cycle(coarse.b, coarse.u);
        sweep.each((row, lane) -> correct(u.row(row), row, lane));
        smooth(b, u, spare, BOLD);
        smooth(b, spare, u, MILD);
    }

    private void smooth(Grid b, Grid from, Grid to, float damping) {
        sweep.each((row, lane) -> {
            float[] out = to.row(row);
            laplacian.residual(mask, b, from, row, out, lane);
            damp(out, out, mask.row(row), diagonal / damping);
            Rows.add(out, from.row(row));
        });
    }

    /** Divides by the diagonal that A would have if that of K were the given one. */
    private static void damp(float[] out, float[] a, float[] c, float diagonal) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] / (c[i] + (1 - c[i]) * diagonal);
        }
    }

    /** Sums the cells of one coarse row, in the coarse level's units. */
    private void gather(Grid fine, int row, float[] out) {
        int y0 = (row % coarse.level.shape.ny()) << shift[1];
        int z0 = (row / coarse.level.shape.ny()) << shift[2];
        Arrays.fill(out, 0);
        for (int z = z0; z <= Math.min(z0 + shift[2], shape.nz() - 1); z++) {
            for (int y = y0; y <= Math.min(y0 + shift[1], shape.ny() - 1); y++) {
                if (shift[0] == 0) {
                    Rows.add(out, fine.row(y, z));
                } else {
                    addPairs(out, fine.row(y, z));
                }
            }
        }
        Rows.scale(out, coarse.factor, out);
    }

    private static void addPairs(float[] out, float[] a) {
        for (int i = 0; i < a.length / 2; i++) {
            out[i] += a[2 * i] + a[2 * i + 1];
        }
        out[out.length - 1] += a.length % 2 == 1 ? a[a.length - 1] : 0;
    }

    /** Adds the coarse solution, interpolated linearly, as far as the sinks let it through. */
    private void correct(float[] u, int row, Sweep.Lane lane) {
        int y = row % shape.ny();
        int z = row / shape.ny();
        float[] mixed = lane.temp(0);
        Arrays.fill(mixed, 0);
        for (int dz = 0; dz <= shift[2]; dz++) {
            for (int dy = 0; dy <= shift[1]; dy++) {
                float[] from = coarse.u.row(cell(y, 1, dy), cell(z, 2, dz));
                float share = share(1, dy) * share(2, dz);
                for (int i = 0; i < from.length; i++) {
                    mixed[i] += share * from[i];
                }
            }
        }
        float[] change = shift[0] == 0 ? mixed : widened(mixed, lane.temp(1));
        float[] c = mask.row(row);
        damp(change, change, c, diagonal);
        for (int i = 0; i < u.length; i++) {
            u[i] += diagonal * (1 - c[i]) * change[i];
        }
    }

    /** The coarse cell that holds a position, or with a step of 1 the next nearest. */
    private int cell(int position, int axis, int step) {
        int cell = (position >> shift[axis]) + (position % 2 == 0 ? -step : step);
        return Math.max(0, Math.min(coarse.level.shape.size(axis) - 1, cell));
    }

    private float share(int axis, int step) {
        return shift[axis] == 0 ? 1 : step == 0 ? 0.75f : 0.25f;
    }

    private static float[] widened(float[] half, float[] out) {
        out[0] = half[0];
        for (int i = 0; i < (out.length - 1) / 2; i++) {
            float quarter = 0.25f * (half[i + 1] - half[i]);
            out[2 * i + 1] = half[i] + quarter;
            out[2 * i + 2] = half[i + 1] - quarter;
        }
        if (out.length % 2 == 0) {
            out[out.length - 1] = half[out.length / 2 - 1];
        }
        return out;
    }
}
