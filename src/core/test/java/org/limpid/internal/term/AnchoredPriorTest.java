package org.limpid.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.testing.Grids;

class AnchoredPriorTest {
    private static final Shape SHAPE = new Shape(13, 7, 1);
    private static final double THRESHOLD = 0.4;
    private static final Grid CENTRE = Grids.random(SHAPE, 0, 5, 1);
    private static final Grid STIFFNESS = Grids.random(SHAPE, 0.1, 2, 2);

    @Test
    void itHasItsFormulaAndThatHasItsGradient() {
        Grid x = Grids.random(SHAPE, 0, 5, 3);
        Sweep sweep = new Sweep(SHAPE, new Workers(1));
        AnchoredPrior prior = new AnchoredPrior(CENTRE, STIFFNESS, THRESHOLD, sweep);
        assertThat(prior.value(x))
                .isCloseTo(
                        Grid.of(SHAPE, (i, j, k) -> term(x.get(i, j, k), i, j)).sum(), withinPercentage(1e-3));
        Grid gradient = new Grid(SHAPE);
        sweep.each((row, lane) -> prior.addGradient(x, row, 3, gradient.row(row), lane));
        Grid differences = Grid.of(
                SHAPE, (i, j, k) -> 3 * (term(x.get(i, j, k) + 1e-5, i, j) - term(x.get(i, j, k) - 1e-5, i, j)) / 2e-5);
        Grids.assertClose(gradient, differences, 1e-5);
    }

    private static double term(double x, int i, int j) {
        double squared = STIFFNESS.get(i, j, 0) * Math.pow(x - CENTRE.get(i, j, 0), 2);
        return THRESHOLD * (Math.sqrt(THRESHOLD * THRESHOLD + squared) - THRESHOLD);
    }
}
