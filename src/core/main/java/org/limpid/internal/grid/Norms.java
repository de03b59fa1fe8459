package org.limpid.internal.grid;

/** Euclidean norms of grids. */
public final class Norms {
    private Norms() {}

    public static double squaredDistance(Grid a, Grid b) {
        double sum = 0;
        for (int r = 0; r < a.shape().rows(); r++) {
            for (int x = 0; x < a.shape().nx(); x++) {
                double difference = (double) a.row(r)[x] - b.row(r)[x];
                sum += difference * difference;
            }
        }
        return sum;
    }

    /** The sum of the squares, in double throughout. */
    public static double squaredNorm(Grid grid) {
        return squaredDistance(grid, Grid.constant(grid.shape(), 0));
    }
}
