package org.limpid.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;

/** The forward difference by its definition, in double precision. It is zero along an axis of one sample. */
public record PlainDifferences(Shape shape, double[] voxel) {
    /** The components of D x along x, y and z. */
    public double[][] apply(double[] x) {
        double[][] field = new double[Shape.AXES][x.length];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            double weight = weight(axis);
            for (int i = 0; i < x.length; i++) {
                if (hasNext(i, axis)) {
                    field[axis][i] = weight * (x[i + stride(axis)] - x[i]);
                }
            }
        }
        return field;
    }

    public double[] applyAdjoint(double[][] field) {
        double[] out = new double[field[0].length];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            double weight = weight(axis);
            for (int i = 0; i < out.length; i++) {
                if (hasNext(i, axis)) {
                    out[i + stride(axis)] += weight * field[axis][i];
                    out[i] -= weight * field[axis][i];
                }
            }
        }
        return out;
    }

    public double[] laplacian(double[] x) {
        return Arrays.stream(applyAdjoint(apply(x))).map(value -> -value).toArray();
    }

    /** The squared length of D x at each voxel. */
    public double[] squaredNorm(double[] x) {
        double[][] d = apply(x);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> d[0][i] * d[0][i] + d[1][i] * d[1][i] + d[2][i] * d[2][i])
                .toArray();
    }

    private double weight(int axis) {
        double smallest = voxel[axis];
        for (int other = 0; other < Shape.AXES; other++) {
            smallest = shape.size(other) > 1 ? Math.min(smallest, voxel[other]) : smallest;
        }
        return smallest / voxel[axis];
    }

    private boolean hasNext(int index, int axis) {
        return index / stride(axis) % shape.size(axis) < shape.size(axis) - 1;
    }

    private int stride(int axis) {
        return axis == 0 ? 1 : axis == 1 ? shape.nx() : shape.nx() * shape.ny();
    }
}
