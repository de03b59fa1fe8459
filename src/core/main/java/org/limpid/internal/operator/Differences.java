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
    private final int skewed;
    private final int[] offsets;
    private final float[] zeros;

    /** Takes the voxel's sides along x, y and z, in any one unit. */
    public Differences(Shape shape, double[] voxel) {
        this(shape, voxel, Shape.ONE, 0, new int[shape.nz()]);
    }

    /** For samples of which so many make a voxel. A smooth specimen has the same differences however many those are. Each slice is
     * displaced by its offset along one axis, which is 0 for x or 1 for y, and differences along z follow what lies above a sample.
     */
    Differences(Shape shape, double[] voxel, Shape factors, int skewed, int[] offsets) {
        this.skewed = skewed;
        this.offsets = offsets;
        zeros = new float[shape.nx()];
        this.shape = shape;
        axes = IntStream.range(0, Shape.AXES).filter(a -> shape.size(a) > 1).toArray();
        double smallest = Arrays.stream(axes).mapToDouble(a -> voxel[a]).min().orElse(1);
        weights = new float[axes.length];
        for (int c = 0; c < axes.length; c++) {
            weights[c] = (float) (factors.size(axes[c]) * smallest / voxel[axes[c]]);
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
        return beside(x, row, axes[component], 1, x.row(row), temp);
    }

    /** The samples one step back from a row's; at the start of the axis, the samples themselves. */
    public float[] previous(Grid x, int row, int component, float[] temp) {
        return beside(x, row, axes[component], -1, x.row(row), temp);
    }

    /** The samples in the next slice, for a step of 1, or in the one before; zeros where there are none. */
    public float[] inSlice(Grid x, int row, int step, float[] temp) {
        return beside(x, row, 2, step, zeros, temp);
    }

    /** How many rows beyond one slice a neighbour may lie. */
    public int overhang() {
        return skewed == 0
                ? 0
                : IntStream.range(1, offsets.length)
                        .map(z -> Math.abs(offsets[z] - offsets[z - 1]))
                        .max()
                        .orElse(0);
    }

    /** Takes the samples that stand in for those beyond the edge. */
    private float[] beside(Grid x, int row, int axis, int step, float[] otherwise, float[] temp) {
        if (axis < 2) {
            return x.beside(row, axis == 0 ? step : 0, axis == 1 ? step : 0, 0, otherwise, temp);
        }
        int z = row / shape.ny();
        int back = offsets[z] - offsets[Math.max(0, Math.min(offsets.length - 1, z + step))];
        return x.beside(row, skewed == 0 ? back : 0, skewed == 1 ? back : 0, step, otherwise, temp);
    }

    /** Sets out to a row of one component of D x. */
    public void apply(Grid x, int row, int component, float[] out) {
        Rows.difference(out, weights[component], next(x, row, component, out), x.row(row));
    }

    /** Adds to out a multiple of a row of D' v, for one component v that is zero at the last sample of its axis. */
    public void addAdjoint(Grid v, int row, int component, float factor, float[] out, float[] temp) {
        addDifference(out, factor * weights[component], beside(v, row, axes[component], -1, zeros, temp), v.row(row));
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

    /** Half the diagonal of the square of the Laplacian, away from the edges. */
    public float halfSquaredDiagonal() {
        return 2 * weightSum(2) * weightSum(2) + weightSum(4);
    }
}
