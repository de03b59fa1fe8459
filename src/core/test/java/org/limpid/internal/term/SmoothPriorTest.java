package org.limpid.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.limpid.testing.Grids.assertClose;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.restore.Prior;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** Each smooth prior against its formula, on voxels that are not cubes. */
class SmoothPriorTest {
    static Stream<Arguments> priors() {
        return Problem.SMOOTH_PRIORS.stream()
                .filter(prior -> prior != Prior.NONE)
                .flatMap(prior ->
                        Stream.of("1", "11", "1x9", "7x6", "6x5x4").map(size -> arguments(prior, Grids.shape(size))));
    }

    @ParameterizedTest
    @MethodSource("priors")
    void valueAndGradientMatchTheFormula(Prior kind, Shape shape) {
        Sweep sweep = Serial.sweep(shape);
        SmoothPrior prior = Problem.smoothPrior(kind, sweep);
        PlainDifferences differences = new PlainDifferences(shape, Problem.voxel());
        // A third of the samples lie on the bound.
        Grid x = Grids.map(Grids.random(shape, -2, 4, 1), value -> Math.max(value, 0));
        prior.value(Grids.random(shape, 0, 9, 2));

        assertThat(prior.value(x))
                .isCloseTo(Formulas.prior(kind, differences, Grids.values(x)), withinPercentage(1e-4));

        Grid sum = Grids.random(shape, -1, 1, 3);
        double[] gradient = Formulas.gradient(point -> Formulas.prior(kind, differences, point), Grids.values(x));
        double[] expected = Grids.combine(Grids.values(sum), 3, gradient);
        sweep.each((row, lane) -> prior.addGradient(x, row, 3, sum.row(row), lane));
        assertClose(sum, expected, 2e-6);
    }

    /** On a flat image, and away from its edges, the usual approximations of the Hessian are exact. */
    @ParameterizedTest
    @EnumSource(names = {"HYPERSURFACE", "CURVATURE", "ADAPTIVE", "ADAPTIVE_3D", "TIKHONOV0", "TIKHONOV1", "L1"})
    void curvatureIsTheSecondDerivativeOnAFlatImage(Prior kind) {
        Shape shape = new Shape(11, 11, 5);
        SmoothPrior prior = Problem.smoothPrior(kind, Serial.sweep(shape));
        Grid flat = Grid.filled(shape, 2);
        prior.value(flat);
        float[] diagonal = new float[11];
        prior.addCurvature(shape.rows() / 2, 3, diagonal, new float[11]);

        double step = 1e-3;
        double[] nudge = Grids.values(Grids.point(shape, 1));
        DoubleUnaryOperator along = t -> Formulas.prior(
                kind, new PlainDifferences(shape, Problem.voxel()), Grids.combine(Grids.values(flat), t, nudge));
        double second =
                (along.applyAsDouble(step) - 2 * along.applyAsDouble(0) + along.applyAsDouble(-step)) / (step * step);
        assertThat((double) diagonal[5]).isCloseTo(3 * second, within(1e-3));
    }
}
