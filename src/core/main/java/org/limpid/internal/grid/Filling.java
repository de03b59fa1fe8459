package org.limpid.internal.grid;

/** Replaces NaN samples by the mean of the nearest known ones. */
public final class Filling {
    private Filling() {}

    /** In place, from a pyramid of means. At least one sample must be known. */
    public static void fill(Grid grid) {
        if (!Double.isNaN(grid.sum())) {
            return;
        }
        Shape shape = grid.shape();
        Shape half = new Shape((shape.nx() + 1) / 2, (shape.ny() + 1) / 2, (shape.nz() + 1) / 2);
        Grid coarse = Grid.of(half, (x, y, z) -> mean(grid, new int[] {2 * x, 2 * y, 2 * z}, 2));
        fill(coarse);
        Grid filled = Grid.of(shape, (x, y, z) -> {
            float own = grid.get(x, y, z);
            double near = Float.isNaN(own) ? mean(grid, new int[] {x - 1, y - 1, z - 1}, 3) : own;
            return Double.isNaN(near)
                    ? mean(coarse, new int[] {(x + 1) / 2 - 1, (y + 1) / 2 - 1, (z + 1) / 2 - 1}, 2)
                    : near;
        });
        for (int r = 0; r < shape.rows(); r++) {
            Rows.copy(grid.row(r), filled.row(r));
        }
    }

    /** Of the known samples in a cube; NaN if there are none. */
    private static double mean(Grid grid, int[] corner, int side) {
        Shape shape = grid.shape();
        double sum = 0;
        int count = 0;
        for (int z = Math.max(0, corner[2]); z < Math.min(shape.nz(), corner[2] + side); z++) {
            for (int y = Math.max(0, corner[1]); y < Math.min(shape.ny(), corner[1] + side); y++) {
                for (int x = Math.max(0, corner[0]); x < Math.min(shape.nx(), corner[0] + side); x++) {
                    float value = grid.get(x, y, z);
                    sum += Float.isNaN(value) ? 0 : value;
                    count += Float.isNaN(value) ? 0 : 1;
                }
            }
        }
        return sum / count;
    }
}
