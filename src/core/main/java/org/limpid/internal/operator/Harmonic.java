package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Fills the NaN samples of a grid with the smoothest surface through the others, which solves Laplace's equation. */
public final class Harmonic {
    private Harmonic() {}

    /**
     * In place. At least one sample must be finite, and none infinite. The others keep their values exactly.
     *
     * @param beforeCycle as for {@link Diffusion}
     */
    public static void fill(Grid grid, double[] voxel, Workers workers, Runnable beforeCycle) {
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
        Diffusion diffusion = new Diffusion(grid.shape(), voxel, workers, beforeCycle);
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

    /** The same, for voxels that are cubes. */
    public static void fill(Grid grid, Workers workers, Runnable beforeCycle) {
        fill(grid, Differences.cube(), workers, beforeCycle);
    }

    private static boolean touchesGap(Grid grid, int x, int y, int z) {
        Shape shape = grid.shape();
        return Float.isNaN(grid.get(Math.max(x - 1, 0), y, z))
                || Float.isNaN(grid.get(Math.min(x + 1, shape.nx() - 1), y, z))
                || Float.isNaN(grid.get(x, Math.max(y - 1, 0), z))
                || Float.isNaN(grid.get(x, Math.min(y + 1, shape.ny() - 1), z))
                || Float.isNaN(grid.get(x, y, Math.max(z - 1, 0)))
                || Float.isNaN(grid.get(x, y, Math.min(z + 1, shape.nz() - 1)));
    }
}
