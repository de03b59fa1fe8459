package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Fills the NaN samples of a grid with the smoothest surface through the others, which solves Laplace's equation. */
public final class Harmonic {
    private final Shape shape;
    private final double[] voxel;
    private final Workers workers;
    private final Runnable beforeCycle;

    /** Null until a grid has a gap. */
    private Diffusion diffusion;

    /** For any number of grids of one size, in turn. The other arguments are those of {@link Diffusion}. */
    public Harmonic(Shape shape, double[] voxel, Workers workers, Runnable beforeCycle) {
        this.shape = shape;
        this.voxel = voxel.clone();
        this.workers = workers;
        this.beforeCycle = beforeCycle;
    }

    /** In place. At least one sample must be finite, and none infinite. The others keep their values exactly. */
    public void fill(Grid grid) {
        if (!Double.isNaN(grid.sum())) {
            return;
        }
        // Only the samples around the gaps matter. A hot pixel elsewhere must not cost the solution its digits.
        Grid rim = Grid.of(grid.shape(), (x, y, z) -> touchesGap(grid, x, y, z) ? grid.get(x, y, z) : Double.NaN);
        double low = rim.min();
        double high = rim.max();
        double middle = (low + high) / 2;
        double unit = high > low ? high - low : 1;
        rim.replace(value -> Double.isNaN(value) ? 0 : (value - middle) / unit);
        Grid u = rim.copy();
        Grid known = grid.copy();
        known.replace(value -> Double.isNaN(value) ? 0 : 1);
        if (diffusion == null) {
            diffusion = new Diffusion(shape, voxel, workers, beforeCycle);
        }
        diffusion.setMask(known);
        if (!diffusion.solve(rim, u, 0)) {
            throw new IllegalStateException("diffusion on " + grid.shape() + " did not converge");
        }
        diffusion.sweep().each((row, lane) -> {
            float[] own = grid.row(row);
            for (int i = 0; i < own.length; i++) {
                if (Float.isNaN(own[i])) {
                    own[i] = (float) Math.max(low, Math.min(high, middle + unit * u.row(row)[i]));
                }
            }
        });
    }

    /** For a single grid, whose voxels are cubes. */
    public static void fill(Grid grid, Workers workers, Runnable beforeCycle) {
        new Harmonic(grid.shape(), Differences.cube(), workers, beforeCycle).fill(grid);
    }

    private boolean touchesGap(Grid grid, int x, int y, int z) {
        return Float.isNaN(grid.get(Math.max(x - 1, 0), y, z))
                || Float.isNaN(grid.get(Math.min(x + 1, shape.nx() - 1), y, z))
                || Float.isNaN(grid.get(x, Math.max(y - 1, 0), z))
                || Float.isNaN(grid.get(x, Math.min(y + 1, shape.ny() - 1), z))
                || Float.isNaN(grid.get(x, y, Math.max(z - 1, 0)))
                || Float.isNaN(grid.get(x, y, Math.min(z + 1, shape.nz() - 1)));
    }
}
