package org.limpid.internal.blind.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainSimplex;

class SimplexTest {

    @ParameterizedTest
    @CsvSource({"1, 1", "7, 0", "9x8, 1e-4", "9x8, 1", "31x20x3, 0.01", "31x20x3, 1e10"})
    void itProjectsAsSortingDoes(String size, double step) {
        Shape shape = Grids.shape(size);
        for (int seed = 0; seed < 20; seed++) {
            // Every other case has holes in the support, and every third has many ties.
            double cut = seed % 2 * 0.4;
            Grid support = Grids.map(Grids.random(shape, 0, 1, seed), v -> v > cut ? 1 : 0);
            support.set(0, 0, 0, 1);
            boolean ties = seed % 3 == 0;
            Grid z = ties ? new Grid(shape) : Grids.random(shape, -0.1, 0.1, seed + 100);
            Grid gradient = Grids.map(Grids.random(shape, -3, 3, seed + 200), v -> ties ? Math.rint(v) : v);
            Grid out = Grid.filled(shape, Double.NaN);
            new Simplex(support).project(z, step, gradient, out);
            double[] moved = Grids.combine(Grids.values(z), -step, Grids.values(gradient));
            double top = IntStream.range(0, moved.length)
                    .filter(i -> support.row(i / shape.nx())[i % shape.nx()] > 0)
                    .mapToDouble(i -> moved[i])
                    .max()
                    .orElseThrow();
            Grids.assertClose(
                    out,
                    PlainSimplex.project(Arrays.stream(moved).map(v -> v - top).toArray(), Grids.values(support)),
                    1e-5);
            assertThat(out.sum()).isCloseTo(1, within(1e-5));
        }
    }

    @Test
    void aConstantDoesNotRunAlongTheSimplex() {
        Shape shape = Grids.shape("4");
        Simplex simplex = new Simplex(Grid.filled(shape, 1));
        Grid z = Grids.of(shape, 0.5, 0.5, 0, 0);
        assertThat(simplex.squaredAlongFace(Grids.of(shape, 7, 7, 1, 2), z)).isZero();
        assertThat(simplex.squaredAlongFace(Grids.of(shape, 8, 6, 1, 2), z)).isEqualTo(2);
    }
}
