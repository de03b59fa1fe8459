package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;

/**
 * The forward difference D, one row at a time. It is zero at the last sample of each axis, and weighted along each
 * axis by the smallest voxel side over that axis's side. Its components are numbered over the axes longer than 1.
 *
 * <p>Along x, a neighbouring row is a shifted copy, written to the {@code temp} row that the caller lends.
 */
public final class Differences {
    private final Shape shape;
    private final int[] axes;
    private final float[] weights;

    /** Takes the voxel's sides along x, y and z, in any one unit. */
    public Differences(Shape shape, double[] voxel) {
        this.shape = shape;
        axes = IntStream.range(0, Shape.AXES).filter(a -> shape.size(a) > 1).toArray();
        double smallest = Arrays.stream(axes).mapToDouble(a -> voxel[a]).min().orElse(1);
        weights = new float[axes.length];
        for (int c = 0; c < axes.length; c++) {
            weights[c] = (float) (smallest / voxel[axes[c]]);
        }
    }

    /** The sides of a voxel that is a cube. */
    public static double[] cube() {
        return new double[] {1, 1, 1};
    }

    public int components() {
        return axes.length;
    }

    public float weight(int component) {
        return weights[component];
    }

    /** The sum of the weights, each raised to a power. */
    public float weightSum(int power) {
        return (float) IntStream.range(0, axes.length)
                .mapToDouble(c -> Math.pow(weights[c], power))
                .sum();
    }

    /** The samples one step on from a row's; at the end of the axis, the samples themselves. */
    public float[] next(Grid x, int row, int component, float[] temp) {
        int axis = axes[component];
        if (axis > 0) {
            return x.row(isLast(row, axis) ? row : row + stride(axis));
        }
        int last = temp.length - 1;
        System.arraycopy(x.row(row), 1, temp, 0, last);
        temp[last] = x.row(row)[last];
        return temp;
    }

    /** The samples one step back from a row's; at the start of the axis, the samples themselves. */
    public float[] previous(Grid x, int row, int component, float[] temp) {
        int axis = axes[component];
        if (axis > 0) {
            return x.row(isFirst(row, axis) ? row : row - stride(axis));
        }
        System.arraycopy(x.row(row), 0, temp, 1, temp.length - 1);
        temp[0] = x.row(row)[0];
        return temp;
    }

    /** Sets out to a row of one component of D x. */
    public void apply(Grid x, int row, int component, float[] out) {
        Rows.difference(out, weights[component], next(x, row, component, out), x.row(row));
    }

    /** Adds to out a multiple of a row of D' v, for one component v that is zero at the last sample of its axis. */
    public void addAdjoint(Grid v, int row, int component, float factor, float[] out, float[] temp) {
        float scale = factor * weights[component];
        int axis = axes[component];
        if (axis > 0 && isFirst(row, axis)) {
            Rows.combine(out, out, -scale, v.row(row));
            return;
        }
        float[] before = previous(v, row, component, temp);
        if (axis == 0) {
            before[0] = 0;
        }
        addDifference(out, scale, before, v.row(row));
    }

    /** Sets out to a row of the squared length of D x. */
    public void squaredNorm(Grid x, int row, float[] out, float[] temp) {
        Arrays.fill(out, 0);
        for (int c = 0; c < axes.length; c++) {
            apply(x, row, c, temp);
            Rows.addProduct(out, temp, temp);
        }
    }

    /** Sets out to a row of the Laplacian, which is -D'D x. */
    public void laplacian(Grid x, int row, float[] out, float[] temp, float[] otherTemp) {
        Arrays.fill(out, 0);
        for (int c = 0; c < axes.length; c++) {
            float[] before = previous(x, row, c, temp);
            float[] after = next(x, row, c, otherTemp);
            addSecondDifference(out, weights[c] * weights[c], before, x.row(row), after);
        }
    }

    private static void addDifference(float[] out, float c, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += c * (a[i] - b[i]);
        }
    }

    private static void addSecondDifference(float[] out, float c, float[] before, float[] here, float[] after) {
        for (int i = 0; i < out.length; i++) {
            out[i] += c * (after[i] + before[i] - 2 * here[i]);
        }
    }

    private int stride(int axis) {
        return axis == 1 ? 1 : shape.ny();
    }

    private boolean isFirst(int row, int axis) {
        return row / stride(axis) % shape.size(axis) == 0;
    }

    private boolean isLast(int row, int axis) {
        return row / stride(axis) % shape.size(axis) == shape.size(axis) - 1;
    }

    /** Half the diagonal of the square of the Laplacian, away from the edges. */
    public float halfSquaredDiagonal() {
        return 2 * weightSum(2) * weightSum(2) + weightSum(4);
    }
}
