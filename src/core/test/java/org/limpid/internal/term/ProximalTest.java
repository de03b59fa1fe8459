package org.limpid.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.limpid.testing.Grids.assertClose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Differences;
import org.limpid.restore.Prior;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** Proximal points in a metric that varies from voxel to voxel. */
class ProximalTest {
    private static final double WEIGHT = 1.5;
    private static final double ETA = 0.01;
    private static final Predicate<Proximal.Point> DUALITY_RULE = y -> y.predicted() <= ETA * (y.predicted() - y.gap());

    static Stream<Arguments> variations() {
        return Stream.of(Prior.TV, Prior.TV_ANISO)
                .flatMap(prior ->
                        Stream.of("12", "1x12", "7x6", "5x4x3").map(size -> arguments(prior, Grids.shape(size))));
    }

    @Test
    void nonNegativityProjectsTheScaledStep() {
        Shape shape = new Shape(7, 6, 3);
        Proximal proximal = new NonNegativity(Serial.sweep(shape));
        Proximal.Model model = model(proximal, Grids.random(shape, 0, 4, 1));
        PlainProximal plain = PlainProximal.of(model, Prior.NONE, 0);
        double[] expected = plain.primal(new double[Shape.AXES][(int) shape.count()]);
        assertThat(expected).contains(0);
        assertClose(checkedPoint(proximal, model, plain), expected, 1e-6);
    }

    @ParameterizedTest
    @MethodSource("variations")
    void variationMatchesItsFormula(Prior prior, Shape shape) {
        Grid x = Grids.random(shape, 0, 4, 1);
        double expected = WEIGHT * Formulas.prior(prior, new PlainDifferences(shape, Problem.voxel()), Grids.values(x));
        assertThat(variation(prior, shape).value(x)).isCloseTo(expected, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @MethodSource("variations")
    void pointReachesItsShareOfTheBestDecrease(Prior prior, Shape shape) {
        // From a nearly flat image, a step that ignores the variation raises the model, so the dual has to work.
        for (double roughness : new double[] {4, 0.01}) {
            Proximal proximal = variation(prior, shape);
            Proximal.Model model = model(proximal, Grids.random(shape, 1, 1 + roughness, 1));
            PlainProximal plain = PlainProximal.of(model, prior, WEIGHT);
            double best = plain.h(plain.minimiser());
            assertThat(plain.h(Grids.values(checkedPoint(proximal, model, plain))))
                    .isBetween((1 + 1e-6) * best, ETA * best);
            List<Proximal.Point> tried = new ArrayList<>();
            proximal.approximate(model, y -> !tried.add(y), new Grid(shape), new Grid(shape));
            assertThat(tried)
                    .hasSize(50)
                    .allSatisfy(y -> assertThat(y.predicted() - best).isBetween(-1e-3, y.gap() + 1e-3));
        }
    }

    @ParameterizedTest
    @MethodSource("variations")
    void warmStartsLeadToTheExactPoint(Prior prior, Shape shape) {
        Proximal proximal = variation(prior, shape);
        Proximal.Model model = model(proximal, Grids.random(shape, 0, 4, 1));
        PlainProximal plain = PlainProximal.of(model, prior, WEIGHT);
        Grid exact = Grids.of(shape, plain.minimiser());
        assertThat(Grids.relativeError(checkedPoint(proximal, model, plain), exact))
                .isGreaterThan(0.02);
        for (int call = 0; call < 1500; call++) {
            proximal.approximate(model, DUALITY_RULE, new Grid(shape), new Grid(shape));
        }
        assertClose(checkedPoint(proximal, model, plain), exact, 1e-3);
    }

    @Test
    void aSingleVoxelHasNoVariation() {
        Shape shape = new Shape(1, 1, 1);
        Proximal proximal = variation(Prior.TV, shape);
        Proximal.Model model = model(proximal, Grid.filled(shape, 9));
        PlainProximal plain = PlainProximal.of(model, Prior.TV, WEIGHT);
        assertClose(checkedPoint(proximal, model, plain), plain.minimiser(), 1e-6);
    }

    private static Proximal variation(Prior prior, Shape shape) {
        return new TotalVariation(
                new Differences(shape, Problem.voxel()), WEIGHT, prior == Prior.TV, Serial.sweep(shape));
    }

    private static Proximal.Model model(Proximal proximal, Grid x) {
        Grid scaling = Grids.map(Grids.random(x.shape(), -2, 1, 3), Math::exp);
        return new Proximal.Model(x, Grids.random(x.shape(), -3, 4, 2), scaling, 0.7, proximal.value(x));
    }

    /** The next point, which must be feasible and be what the call says it is. */
    private static Grid checkedPoint(Proximal proximal, Proximal.Model model, PlainProximal plain) {
        Grid y = Grid.filled(model.x().shape(), Double.NaN);
        Grid direction = y.copy();
        Proximal.Point point = proximal.approximate(model, DUALITY_RULE, y, direction);
        double[] values = Grids.values(y);
        assertThat(y.min()).isNotNegative();
        assertClose(direction, Grids.combine(values, -1, plain.x()), 1e-6);
        assertThat(point.value()).isCloseTo(plain.convexPart(values), withinPercentage(1e-4));
        assertThat(point.predicted()).isCloseTo(plain.h(values), within(1e-4));
        assertThat(point.linear())
                .isCloseTo(Grids.dot(model.gradient(), direction) + point.value() - model.valueAtX(), within(1e-4));

        return y;
    }
}
