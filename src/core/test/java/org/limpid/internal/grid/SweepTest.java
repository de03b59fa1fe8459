package org.limpid.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class SweepTest {
    @ParameterizedTest
    @ValueSource(strings = {"1", "1x100", "37x33x3", "20000x3"})
    void sumsMatchPlainOnesAndDoNotDependOnTheThreads(String size) {
        Grid grid = Grids.random(Grids.shape(size), 0, 1, 1);
        double[] serial = sums(grid, 1);
        assertThat(serial[0]).isCloseTo(Arrays.stream(Grids.values(grid)).sum(), withinPercentage(1e-5));
        assertThat(serial[1]).isCloseTo(Grids.dot(grid, grid), withinPercentage(1e-5));
        assertThat(sums(grid, 2)).isEqualTo(serial);
        assertThat(sums(grid, 3)).isEqualTo(serial);
    }

    @Test
    void visitsEveryRowOnce() {
        Grid visits = new Grid(new Shape(3, 41, 5));
        try (Workers workers = new Workers(3)) {
            new Sweep(visits.shape(), workers).each((row, lane) -> Rows.shift(visits.row(row), visits.row(row), 1));
        }
        assertThat(Grids.values(visits)).containsOnly(1);
    }

    @Test
    void aSumStartsFromZeroEachTime() {
        Sweep sweep = Serial.sweep(new Shape(4, 50, 1));
        Sweep.Visit count = (row, lane) -> Rows.shift(lane.total(0), lane.total(0), 1);
        assertThat(List.of(sweep.sum(count), sweep.sum(count))).containsOnly(200.0);
    }

    private static double[] sums(Grid grid, int threads) {
        try (Workers workers = new Workers(threads)) {
            return new Sweep(grid.shape(), workers).sums(2, (row, lane) -> {
                Rows.add(lane.total(0), grid.row(row));
                Rows.addProduct(lane.total(1), grid.row(row), grid.row(row));
            });
        }
    }
}
