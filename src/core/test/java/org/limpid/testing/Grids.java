package org.limpid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** Makes and compares grids. An array of doubles holds a grid's samples in storage order. */
public final class Grids {
    private Grids() {}

    /** Reads a size such as 7, 7x5 or 7x5x3. */
    public static Shape shape(String text) {
        return Shape.of(Arrays.stream((text + "x1x1").split("x"))
                .mapToInt(Integer::parseInt)
                .toArray());
    }

    /** Samples drawn evenly from a range. */
    public static Grid random(Shape shape, double low, double high, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Grid.of(shape, (x, y, z) -> random.nextDouble(low, high));
    }

    /** A PSF of sum 1 with no symmetry and no tap of zero. */
    public static Grid randomPsf(Shape shape, long seed) {
        return normalised(random(shape, 0.1, 1, seed));
    }

    /** A Gaussian of sum 1 about the conventional centre. */
    public static Grid gaussian(Shape shape, double sigma) {
        return normalised(bell(shape, sigma, shape.nx() / 2, shape.ny() / 2, shape.nz() / 2));
    }

    /** A Gaussian of height 1 about a voxel. */
    public static Grid bell(Shape shape, double sigma, int atX, int atY, int atZ) {
        return Grid.of(shape, (x, y, z) -> {
            double squaredRadius = (x - atX) * (x - atX) + (y - atY) * (y - atY) + (z - atZ) * (z - atZ);
            return Math.exp(-squaredRadius / (2 * sigma * sigma));
        });
    }

    /** Zeros, with one value at the conventional centre. */
    public static Grid point(Shape shape, double value) {
        Grid grid = new Grid(shape);
        grid.set(shape.nx() / 2, shape.ny() / 2, shape.nz() / 2, value);
        return grid;
    }

    /** A copy with each sample v replaced by a function of it. */
    public static Grid map(Grid grid, DoubleUnaryOperator function) {
        return Grid.of(grid.shape(), (x, y, z) -> function.applyAsDouble(grid.get(x, y, z)));
    }

    public static Grid slice(Grid stack, int z) {
        return stack.crop(
                new int[] {0, 0, z}, new Shape(stack.shape().nx(), stack.shape().ny(), 1));
    }

    public static Grid normalised(Grid grid) {
        double sum = grid.sum();
        return map(grid, value -> value / sum);
    }

    public static Grid of(Shape shape, double... values) {
        return Grid.of(shape, (x, y, z) -> values[index(shape, x, y, z)]);
    }

    public static double[] values(Grid grid) {
        int nx = grid.shape().nx();
        return IntStream.range(0, (int) grid.shape().count())
                .mapToDouble(i -> grid.row(i / nx)[i % nx])
                .toArray();
    }

    public static int index(Shape shape, int x, int y, int z) {
        return x + shape.nx() * (y + shape.ny() * z);
    }

    public static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }

    public static double dot(Grid a, Grid b) {
        return dot(values(a), values(b));
    }

    /** Returns a + c b. */
    public static double[] combine(double[] a, double c, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] + c * b[i]).toArray();
    }

    /** The norm of the difference over the norm of the reference. */
    public static double relativeError(Grid grid, Grid reference) {
        double[] difference = combine(values(grid), -1, values(reference));
        return Math.sqrt(dot(difference, difference) / dot(reference, reference));
    }

    /** Asserts that no sample is NaN, or off by more than a share of the largest expected one. */
    public static void assertClose(Grid actual, double[] expected, double share) {
        assertThat(actual.shape().count()).as("samples").isEqualTo(expected.length);
        double scale = largest(expected);
        double error = largest(combine(values(actual), -1, expected));
        assertThat(scale).as("largest expected sample").isFinite();
        assertThat(error)
                .as("largest error on %s, among samples up to %s", actual.shape(), scale)
                .isBetween(0.0, share * scale);
    }

    public static void assertClose(Grid actual, Grid expected, double share) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        assertClose(actual, values(expected), share);
    }

    /** Asserts equality bit for bit. */
    public static void assertIdentical(Grid actual, Grid expected) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        assertThat(Arrays.mismatch(values(actual), values(expected)))
                .as("first sample that differs")
                .isEqualTo(-1);
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }
}
