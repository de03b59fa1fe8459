package org.limpid.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Differences;
import org.limpid.restore.Prior;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** Total variation in its saddle form, against plain differences. */
class TotalVariationDualTest {
    private static final double WEIGHT = 1.5;

    @ParameterizedTest
    @CsvSource({"7x6, true", "7x6, false", "5x4x3, true", "1x9, false"})
    void aLongStepOfTheDualAttainsTheMaximum(String size, boolean isotropic) {
        Shape shape = Grids.shape(size);
        SaddleForm saddle = saddle(shape, isotropic);
        Grid x = Grids.random(shape, 0, 4, 1);
        double variation = WEIGHT
                * Formulas.prior(
                        isotropic ? Prior.TV : Prior.TV_ANISO,
                        new PlainDifferences(shape, Problem.voxel()),
                        Grids.values(x));
        Grid zero = new Grid(shape);
        assertThat(Grids.dot(saddle.slopeAhead(x, 1e6, zero, new Grid(shape)), x))
                .isCloseTo(variation, withinPercentage(1e-3));
        assertIdentical(saddle.slopeAhead(x, 0, zero, new Grid(shape)), zero);
        saddle.ascend(x, 1e6);
        assertThat(Grids.dot(saddle.slopeAhead(x, 0, zero, new Grid(shape)), x))
                .isCloseTo(variation, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"7x6", "5x4x3"})
    void aShortStepIsLinear(String size) {
        Shape shape = Grids.shape(size);
        SaddleForm saddle = saddle(shape, true);
        PlainDifferences plain = new PlainDifferences(shape, Problem.voxel());
        Grid x = Grids.random(shape, 0, 4, 1);
        Grid gradient = Grids.random(shape, -1, 1, 2);
        double[] normal = plain.applyAdjoint(plain.apply(Grids.values(x)));
        assertClose(
                saddle.slopeAhead(x, 0.05, gradient, new Grid(shape)),
                Grids.combine(Grids.values(gradient), 0.05 * WEIGHT * WEIGHT, normal),
                1e-5);
        assertThat(saddle.squaredImage(x))
                .isCloseTo(WEIGHT * WEIGHT * Grids.dot(normal, Grids.values(x)), withinPercentage(1e-3));

        Grid checkers = Grid.of(shape, (i, j, k) -> (i + j + k) % 2 - 0.5);
        assertThat(saddle.squaredImage(checkers) / Grids.dot(checkers, checkers))
                .isBetween(0.7 * saddle.squaredNorm(), saddle.squaredNorm());
    }

    private static SaddleForm saddle(Shape shape, boolean isotropic) {
        return new TotalVariation(new Differences(shape, Problem.voxel()), WEIGHT, isotropic, Serial.sweep(shape))
                .saddle();
    }
}
