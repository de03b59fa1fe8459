package org.limpid.internal.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/**
 * A 1D, 2D or 3D array of floats. Every row along x is a {@code float[]} of its own, since the JIT vectorises a loop
 * only when all its arrays share one index. Row {@code y + ny * z} holds the samples at (y, z).
 */
public final class Grid implements Serializable {
    private static final long serialVersionUID = 1;

    private final Shape shape;
    private final float[][] rows;

    /** A grid of zeros. */
    public Grid(Shape shape) {
        this(shape, new float[shape.rows()][shape.nx()]);
    }

    private Grid(Shape shape, float[][] rows) {
        this.shape = shape;
        this.rows = rows;
    }

    /** One value everywhere, at the memory of one row. It must not be written to. */
    public static Grid constant(Shape shape, double value) {
        float[] row = filled(new Shape(shape.nx(), 1, 1), value).row(0);
        return ofRows(shape, r -> row);
    }

    /** Takes the rows as they are, by their index. If it shares any, it must not be written to. */
    public static Grid ofRows(Shape shape, IntFunction<float[]> row) {
        float[][] rows = new float[shape.rows()][];
        Arrays.setAll(rows, row);
        return new Grid(shape, rows);
    }

    /** A value for each position. */
    @FunctionalInterface
    public interface Formula {
        double at(int x, int y, int z);
    }

    /** Evaluates the formula once for each sample, in storage order. */
    public static Grid of(Shape shape, Formula formula) {
        Grid grid = new Grid(shape);
        for (int r = 0; r < shape.rows(); r++) {
            int y = r % shape.ny();
            int z = r / shape.ny();
            for (int x = 0; x < shape.nx(); x++) {
                grid.rows[r][x] = (float) formula.at(x, y, z);
            }
        }
        return grid;
    }

    /** A copy of the planes at each z, which hold one row after another. */
    public static Grid ofPlanes(Shape shape, IntFunction<float[]> planes) {
        float[][] rows = new float[shape.rows()][];
        for (int z = 0; z < shape.nz(); z++) {
            float[] plane = planes.apply(z);
            for (int y = 0; y < shape.ny(); y++) {
                rows[y + shape.ny() * z] = Arrays.copyOfRange(plane, y * shape.nx(), (y + 1) * shape.nx());
            }
        }
        return new Grid(shape, rows);
    }

    /** Takes the rows of planes that are of one size. */
    public static Grid stacked(List<Grid> planes) {
        Shape plane = planes.get(0).shape;
        return ofRows(
                new Shape(plane.nx(), plane.ny(), planes.size()), r -> planes.get(r / plane.ny()).rows[r % plane.ny()]);
    }

    public static Grid filled(Shape shape, double value) {
        Grid grid = new Grid(shape);
        grid.fill(value);
        return grid;
    }

    public Shape shape() {
        return shape;
    }

    public float[] row(int index) {
        return rows[index];
    }

    public float[] row(int y, int z) {
        return rows[y + shape.ny() * z];
    }

    /**
     * The samples that lie so many further along each axis than those of a row, in one of the grid's rows or in temp. Another row stands in for
     * those beyond the edge.
     */
    public float[] beside(int row, int alongX, int alongY, int alongZ, float[] otherwise, float[] temp) {
        int y = row % shape.ny() + alongY;
        int z = row / shape.ny() + alongZ;
        int kept = shape.nx() - Math.abs(alongX);
        if (y < 0 || y >= shape.ny() || z < 0 || z >= shape.nz() || kept <= 0) {
            return otherwise;
        } else if (alongX == 0) {
            return row(y, z);
        }
        System.arraycopy(row(y, z), Math.max(0, alongX), temp, Math.max(0, -alongX), kept);
        int edge = alongX > 0 ? kept : 0;
        for (int i = edge; i < edge + Math.abs(alongX); i++) {
            temp[i] = otherwise[i];
        }
        return temp;
    }

    public float get(int x, int y, int z) {
        return row(y, z)[x];
    }

    public void set(int x, int y, int z, double value) {
        row(y, z)[x] = (float) value;
    }

    public void fill(double value) {
        for (float[] row : rows) {
            Arrays.fill(row, (float) value);
        }
    }

    /** Replaces each sample v by {@code factor * v + shift}. */
    public void rescale(double factor, double shift) {
        for (float[] row : rows) {
            rescale(row, factor, shift);
        }
    }

    private static void rescale(float[] row, double factor, double shift) {
        for (int i = 0; i < row.length; i++) {
            row[i] = (float) (factor * row[i] + shift);
        }
    }

    /** Replaces each sample by a function of it. */
    public void replace(DoubleUnaryOperator function) {
        for (float[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                row[i] = (float) function.applyAsDouble(row[i]);
            }
        }
    }

    /** A new grid that holds this plus a multiple of another. */
    public Grid plus(double factor, Grid other) {
        Grid sum = new Grid(shape);
        for (int r = 0; r < rows.length; r++) {
            Rows.combine(sum.rows[r], rows[r], (float) factor, other.rows[r]);
        }
        return sum;
    }

    /** A new grid that holds the product with another, sample by sample. */
    public Grid times(Grid other) {
        Grid product = new Grid(shape);
        for (int r = 0; r < rows.length; r++) {
            Rows.multiply(product.rows[r], rows[r], other.rows[r]);
        }
        return product;
    }

    /** A copy with x and y swapped. */
    public Grid transposed() {
        return of(shape.transposed(), (x, y, z) -> get(y, x, z));
    }

    public Grid copy() {
        return crop(new int[Shape.AXES], shape);
    }

    /** A copy of the box of the given size whose first sample is at {@code corner}. */
    public Grid crop(int[] corner, Shape size) {
        Grid part = new Grid(size);
        for (int z = 0; z < size.nz(); z++) {
            for (int y = 0; y < size.ny(); y++) {
                System.arraycopy(row(corner[1] + y, corner[2] + z), corner[0], part.row(y, z), 0, size.nx());
            }
        }
        return part;
    }

    /** A copy that is cropped, or padded with zeros, about the centre at size / 2. */
    public Grid centred(Shape size) {
        return of(size, (x, y, z) -> {
            int i = x - size.nx() / 2 + shape.nx() / 2;
            int j = y - size.ny() / 2 + shape.ny() / 2;
            int k = z - size.nz() / 2 + shape.nz() / 2;
            boolean inside = i >= 0 && j >= 0 && k >= 0 && i < shape.nx() && j < shape.ny() && k < shape.nz();
            return inside ? get(i, j, k) : 0;
        });
    }

    /** Some of the slices. It shares their rows. */
    public Grid slices(int first, int count) {
        return ofRows(new Shape(shape.nx(), shape.ny(), count), r -> rows[first * shape.ny() + r]);
    }

    public double sum() {
        double sum = 0;
        for (float[] row : rows) {
            sum += Rows.sum(row);
        }
        return sum;
    }

    public double mean() {
        return sum() / (double) shape.count();
    }

    /** The number of samples at or above a level. */
    public long countFrom(float level) {
        long count = 0;
        for (float[] row : rows) {
            for (float value : row) {
                if (value >= level) {
                    count++;
                }
            }
        }
        return count;
    }

    /** The smallest sample that is not NaN. */
    public float min() {
        return -largest(-1);
    }

    /** The largest sample that is not NaN. */
    public float max() {
        return largest(1);
    }

    private float largest(float sign) {
        float largest = Float.NEGATIVE_INFINITY;
        for (float[] row : rows) {
            largest = largest(row, sign, largest);
        }
        return largest;
    }

    private static float largest(float[] row, float sign, float before) {
        float largest = before;
        for (float value : row) {
            if (sign * value > largest) {
                largest = sign * value;
            }
        }
        return largest;
    }
}
