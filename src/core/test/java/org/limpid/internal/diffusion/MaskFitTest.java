package org.limpid.internal.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Diffusion;
import org.limpid.internal.operator.Harmonic;
import org.limpid.testing.Grids;

/** Diffusion and what is built on it, against dense matrices in double precision. */
class MaskFitTest {
    private static final double WEIGHT = 0.01;
    private static final double[] CUBE = {1, 1, 1};

    private final Workers workers = new Workers(1);

    @ParameterizedTest
    @CsvSource({"1, 1", "9, 1", "1x8, 1", "2x2, 1", "13x10, 1", "7x6x5, 1", "7x6x5, 3", "5x1x9, 0.2"})
    void theSolutionIsThatOfADenseSolve(String size, double depth) {
        Shape shape = Grids.shape(size);
        double[] voxel = {1, 1, depth};
        Grid c = sparseMask(shape);
        Grid b = Grids.random(shape, -1, 1, 2);
        Diffusion diffusion = new Diffusion(shape, voxel, workers, () -> {});
        diffusion.setMask(c);
        Grid u = new Grid(shape);
        assertThat(diffusion.solve(b, u, 0)).isTrue();
        Grids.assertClose(u, inverse(shape, Grids.values(c), voxel).operate(Grids.values(b)), 1e-4);
    }

    @Test
    void anEmptyMaskIsSingular() {
        Shape shape = new Shape(8, 8, 1);
        MaskFit fit = fit(Grids.random(shape, 0, 1, 1));
        fit.moveTo(Grid.filled(shape, 1));
        assertThat(fit.change(1, new Grid(shape))).isInfinite();
    }

    @ParameterizedTest
    @CsvSource({"64x64, 1", "511x513, 1", "40x40x40, 1", "64x64x24, 4"})
    void theCyclesDoNotGrowWithTheSize(String size, double depth) {
        Shape shape = Grids.shape(size);
        SplittableRandom random = new SplittableRandom(1);
        // A third of the image is one wide gap.
        Grid grid = Grid.of(
                shape, (x, y, z) -> 3 * x > shape.nx() && random.nextInt(20) == 0 ? random.nextDouble() : Double.NaN);
        int[] cycles = {0};
        new Harmonic(grid.shape(), new double[] {1, 1, depth}, workers, () -> cycles[0]++).fill(grid);
        assertThat(cycles[0]).isBetween(2, 30);
    }

    @Test
    void theValueItsChangeAndTheGradientAreThoseOfTheDenseObjective() {
        Shape shape = new Shape(8, 7, 1);
        Grid f = Grids.random(shape, 0, 1, 3);
        Grid c = sparseMask(shape);
        double[] at = Grids.values(c);
        MaskFit fit = fit(f);
        assertThat(fit.moveTo(c)).isCloseTo(objective(f, at), withinPercentage(1e-3));
        Grid gradient = new Grid(shape);
        fit.gradient(c, gradient);
        double[] differences = IntStream.range(0, at.length)
                .mapToDouble(i -> {
                    double[] unit = new double[at.length];
                    unit[i] = 1e-6;
                    return (objective(f, Grids.combine(at, 1, unit)) - objective(f, Grids.combine(at, -1, unit)))
                            / 2e-6;
                })
                .toArray();
        Grids.assertClose(gradient, differences, 1e-4);
        Grid other = Grids.map(c, value -> 0.9 * value + 0.05);
        assertThat(fit.change(1, other))
                .isCloseTo(objective(f, Grids.values(other)) - objective(f, at), withinPercentage(0.01));
    }

    @Test
    void theGreyValuesAreThoseOfLeastSquares() {
        Shape shape = new Shape(14, 11, 1);
        Grid f = Grid.of(shape, (x, y, z) -> Math.sin(0.5 * x) * y);
        Grid mask = Grids.map(sparseMask(shape), value -> value > 0 ? 1 : 0);
        double[] ones = Grids.values(mask);
        int[] kept = IntStream.range(0, ones.length).filter(i -> ones[i] > 0).toArray();
        RealMatrix basis = inverse(shape, ones, CUBE)
                .getSubMatrix(IntStream.range(0, ones.length).toArray(), kept);
        RealVector image = new ArrayRealVector(Grids.values(f));
        double least = basis.operate(new QRDecomposition(basis).getSolver().solve(image))
                .getDistance(image);
        GreyValues.Best best = new GreyValues(new Diffusion(shape, CUBE, workers, () -> {}), mask).fit(f);
        double reached = inverse(shape, ones, CUBE)
                .operate(new ArrayRealVector(Grids.values(best.values())))
                .getDistance(image);
        assertThat(reached).isCloseTo(least, withinPercentage(0.1));
        assertThat(best.error()).isCloseTo(reached * reached / ones.length, withinPercentage(0.5));
    }

    private MaskFit fit(Grid image) {
        return new MaskFit(image, WEIGHT, new Diffusion(image.shape(), CUBE, workers, () -> {}), 0);
    }

    /** Mostly zeros, with values below, at and above 1. */
    private static Grid sparseMask(Shape shape) {
        double[] values = {1, 0.3, 1.2};
        return Grid.of(shape, (x, y, z) -> (x + 3 * y + 5 * z) % 7 == 0 ? values[(x + y) % 3] : 0);
    }

    private static double objective(Grid image, double[] c) {
        RealVector f = new ArrayRealVector(Grids.values(image));
        RealVector u = inverse(image.shape(), c, CUBE).operate(f.ebeMultiply(new ArrayRealVector(c)));
        return Math.pow(u.getDistance(f), 2) / 2 + WEIGHT * Arrays.stream(c).sum();
    }

    /** Of C + (C - I) L, as the paper writes it. */
    private static RealMatrix inverse(Shape shape, double[] c, double[] voxel) {
        double shortest = IntStream.range(0, Shape.AXES)
                .filter(axis -> shape.size(axis) > 1)
                .mapToDouble(axis -> voxel[axis])
                .min()
                .orElse(1);
        RealMatrix a = MatrixUtils.createRealDiagonalMatrix(c);
        for (int i = 0; i < c.length; i++) {
            int stride = 1;
            for (int axis = 0; axis < Shape.AXES; stride *= shape.size(axis++)) {
                for (int side : new int[] {-1, 1}) {
                    int position = i / stride % shape.size(axis) + side;
                    if (position >= 0 && position < shape.size(axis)) {
                        double entry = (c[i] - 1) * Math.pow(shortest / voxel[axis], 2);
                        a.addToEntry(i, i + side * stride, entry);
                        a.addToEntry(i, i, -entry);
                    }
                }
            }
        }
        return MatrixUtils.inverse(a);
    }
}
