package org.limpid.internal.grid;

/** Keeps a vector in a grid, in storage order. */
public final class Vectors {
    /** A sweep keeps many rows for each thread, and shares its work by rows, so long ones are folded. */
    private static final int LONGEST_ROW = 16_384;

    private static final int SHORTEST_ROW = 64;

    private Vectors() {}

    /** A shape of exactly this many samples: one row, or rows of a handy length if one divides the count. */
    public static Shape shape(int count) {
        for (int width = Math.min(count, LONGEST_ROW); width >= SHORTEST_ROW; width--) {
            if (count % width == 0) {
                return new Shape(width, count / width, 1);
            }
        }
        return new Shape(count, 1, 1);
    }

    public static Grid toGrid(float[] values) {
        Grid grid = new Grid(shape(values.length));
        write(values, grid);
        return grid;
    }

    public static float[] toArray(Grid grid) {
        float[] values = new float[Math.toIntExact(grid.shape().count())];
        read(grid, values);
        return values;
    }

    public static void read(Grid from, float[] to) {
        int width = from.shape().nx();
        for (int r = 0; r < from.shape().rows(); r++) {
            System.arraycopy(from.row(r), 0, to, r * width, width);
        }
    }

    public static void write(float[] from, Grid to) {
        int width = to.shape().nx();
        for (int r = 0; r < to.shape().rows(); r++) {
            System.arraycopy(from, r * width, to.row(r), 0, width);
        }
    }
}
