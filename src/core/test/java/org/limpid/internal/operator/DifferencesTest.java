package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.limpid.testing.Grids.assertClose;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Problem;

/** The forward difference on voxels that are not cubes. */
class DifferencesTest {
    static Stream<Shape> shapes() {
        return Stream.of("1", "9", "1x9", "1x1x9", "2x2x2", "7x5", "7x1x4", "1x5x4", "19x5x4")
                .map(Grids::shape);
    }

    @Test
    void weightsAreTheSmallestSideOverEachSide() {
        Shape shape = new Shape(2, 2, 2);
        Differences differences = new Differences(shape, new double[] {100, 50, 200});
        Grid ramp = Grid.of(shape, (x, y, z) -> x + y + z);
        assertThat(Grids.values(component(differences, ramp, 0))).containsExactly(0.5, 0, 0.5, 0, 0.5, 0, 0.5, 0);
        assertThat(Grids.values(component(differences, ramp, 1))).containsExactly(1, 1, 0, 0, 1, 1, 0, 0);
        assertThat(Grids.values(component(differences, ramp, 2))).containsExactly(0.25, 0.25, 0.25, 0.25, 0, 0, 0, 0);
    }

    @Test
    void theDepthOfASingleSliceDoesNotCount() {
        Differences differences = new Differences(new Shape(4, 4, 1), new double[] {100, 100, 1});
        assertThat(List.of(differences.weight(0), differences.weight(1))).containsOnly(1f);
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void componentsMatchTheDefinition(Shape shape) {
        Differences differences = new Differences(shape, Problem.voxel());
        Grid x = Grids.random(shape, -1, 1, 1);
        double[][] expected = new PlainDifferences(shape, Problem.voxel()).apply(Grids.values(x));
        int[] axes = IntStream.range(0, Shape.AXES)
                .filter(axis -> shape.size(axis) > 1)
                .toArray();
        assertThat(differences.components()).isEqualTo(axes.length);
        for (int c = 0; c < axes.length; c++) {
            assertClose(component(differences, x, c), expected[axes[c]], 1e-6);
        }
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void adjointKeepsTheDotProduct(Shape shape) {
        Differences differences = new Differences(shape, Problem.voxel());
        Grid x = Grids.random(shape, -1, 1, 2);
        Grid sum = Grids.random(shape, -1, 1, 3);
        double expected = Grids.dot(x, sum);
        for (int c = 0; c < differences.components(); c++) {
            // Any field that is zero at the last sample of its axis is a difference.
            Grid v = component(differences, Grids.random(shape, -1, 1, 4 + c), c);
            expected += 3 * Grids.dot(component(differences, x, c), v);
            for (int row = 0; row < shape.rows(); row++) {
                differences.addAdjoint(v, row, c, 3, sum.row(row), new float[shape.nx()]);
            }
        }
        assertThat(Grids.dot(x, sum)).isCloseTo(expected, within(2e-5));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void normAndLaplacianMatchTheDefinition(Shape shape) {
        Differences differences = new Differences(shape, Problem.voxel());
        Grid x = Grids.random(shape, -1, 1, 7);
        Grid norm = Grid.filled(shape, Double.NaN);
        Grid laplacian = Grid.filled(shape, Double.NaN);
        for (int row = 0; row < shape.rows(); row++) {
            differences.squaredNorm(x, row, norm.row(row), new float[shape.nx()]);
            differences.laplacian(x, row, laplacian.row(row), new float[shape.nx()], new float[shape.nx()]);
        }
        PlainDifferences plain = new PlainDifferences(shape, Problem.voxel());
        assertClose(norm, plain.squaredNorm(Grids.values(x)), 1e-6);
        assertClose(laplacian, plain.laplacian(Grids.values(x)), 1e-6);
    }

    private static Grid component(Differences differences, Grid x, int component) {
        Grid out = Grid.filled(x.shape(), Double.NaN);
        for (int row = 0; row < x.shape().rows(); row++) {
            differences.apply(x, row, component, out.row(row));
        }
        return out;
    }
}
