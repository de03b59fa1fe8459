package org.limpid.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.restore.Noise;
import org.limpid.testing.Formulas;
import org.limpid.testing.Problem;

/** Each data term, pixel by pixel, against its formula. */
class DataTermTest {
    private static final double[] PREDICTIONS = {0.05, 0.9, 7, 100, 101.5, 6e4};
    private static final double[] COUNTS = {0, 1, 6, 100, 59_990};
    private static final double PEAK = 6e4;

    /** One prediction u of one count g. */
    private record Pixel(Noise noise, float u, float g) {
        double cost(double prediction) {
            return Formulas.data(noise, prediction, g);
        }

        double slope() {
            double step = 1e-4 * Math.min(u, 1);
            return (cost(u + step) - cost(u - step)) / (2 * step);
        }

        double value() {
            return row((term, out) -> term.value(new float[] {u}, new float[] {g}, out, scratch()));
        }

        double change(float step) {
            return row(
                    (term, out) -> term.change(new float[] {u}, new float[] {g}, new float[] {step}, out, scratch()));
        }

        double derivative() {
            return row((term, out) -> term.derivative(new float[] {u}, new float[] {g}, out));
        }

        double positivePart() {
            return row((term, out) -> term.positivePart(new float[] {u}, new float[] {g}, out));
        }

        double curvature() {
            return row((term, out) -> term.curvature(new float[] {u}, new float[] {g}, out));
        }

        private double row(BiConsumer<DataTerm, float[]> method) {
            float[] out = scratch();
            method.accept(Problem.term(noise, PEAK), out);
            return out[0];
        }

        private static float[] scratch() {
            return new float[] {Float.NaN};
        }
    }

    static List<Noise> noises() {
        return Problem.NOISES;
    }

    /** With negative counts too, where the term allows them. */
    private static List<Pixel> pixels(Noise noise) {
        return DoubleStream.concat(
                        Arrays.stream(COUNTS), noise == Noise.POISSON ? DoubleStream.empty() : DoubleStream.of(-1, -9))
                .boxed()
                .flatMap(g -> Arrays.stream(PREDICTIONS).mapToObj(u -> new Pixel(noise, (float) u, g.floatValue())))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("noises")
    void valueMatchesTheFormula(Noise noise) {
        for (Pixel pixel : pixels(noise)) {
            double expected = pixel.cost(pixel.u);
            double rounding = 1e-6 * (Math.abs(expected) + (noise == Noise.POISSON ? Math.abs(pixel.u - pixel.g) : 0));
            assertThat(pixel.value()).as("%s", pixel).isCloseTo(expected, within(rounding));
        }
    }

    @ParameterizedTest
    @MethodSource("noises")
    void derivativeMatchesFiniteDifferences(Noise noise) {
        for (Pixel pixel : pixels(noise)) {
            assertThat(pixel.derivative())
                    .as("%s", pixel)
                    .isCloseTo(pixel.slope(), within(2e-4 * Math.abs(pixel.slope()) + 2e-7));
        }
    }

    @ParameterizedTest
    @MethodSource("noises")
    void changeIsTheDifferenceOfTwoValues(Noise noise) {
        for (Pixel pixel : pixels(noise)) {
            for (float share : new float[] {-0.9f, -0.3f, -1e-2f, 0, 1e-2f, 0.5f, 30}) {
                float step = share * pixel.u;
                double expected = pixel.cost((double) pixel.u + step) - pixel.cost(pixel.u);
                assertThat(pixel.change(step))
                        .as("%s by %s", pixel, step)
                        .isCloseTo(expected, within(1e-4 * Math.abs(expected)));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("noises")
    void changeResolvesAStepThatIsLostInTheValue(Noise noise) {
        Pixel pixel = new Pixel(noise, 100, 60);
        assertThat(pixel.change(1e-7f)).isCloseTo(1e-7 * pixel.slope(), withinPercentage(1e-3));
    }

    @Test
    void poissonForbidsPredictingNoLightForACount() {
        assertThat(new Pixel(Noise.POISSON, 2, 5).change(-2)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(new Pixel(Noise.POISSON, 2, 5).change(-3)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(new Pixel(Noise.POISSON, 2, 5).change(-1.99999f)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(new Pixel(Noise.POISSON, 2, 0).change(-2)).isEqualTo(-2);
    }

    @ParameterizedTest
    @ValueSource(floats = {0.05f, 0.89999f})
    void poissonsMajorantMeetsItAtTheBackgroundAndLiesAboveFromThere(float background) {
        for (Pixel pixel : pixels(Noise.POISSON).stream()
                .filter(pixel -> pixel.u >= background)
                .toList()) {
            double curvature = pixel.row(
                    (term, out) -> term.majorant(new float[] {pixel.u}, new float[] {pixel.g}, background, out));
            for (double other : new double[] {background, 1, 5, 90, 1e5}) {
                double step = other - pixel.u;
                double excess = pixel.g * (step / pixel.u - Math.log1p(step / pixel.u));
                assertThat(step * step * curvature / 2)
                        .as("%s to %s", pixel, other)
                        .isBetween(0.9999 * excess, other == background ? 1.0001 * excess : Double.MAX_VALUE);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("noises")
    void aPredictionRoundedBelowZeroStaysFinite(Noise noise) {
        for (float g : new float[] {0, 3}) {
            Pixel pixel = new Pixel(noise, -1e-5f, g);
            assertThat(List.of(
                            pixel.value(),
                            pixel.derivative(),
                            pixel.change(1),
                            pixel.positivePart(),
                            pixel.curvature()))
                    .allMatch(Double::isFinite);
        }
    }

    @ParameterizedTest
    @MethodSource("noises")
    void derivativeSplitsIntoTwoPartsThatAreNotNegative(Noise noise) {
        for (Pixel pixel : pixels(noise)) {
            assertThat(pixel.positivePart())
                    .as("%s", pixel)
                    .isPositive()
                    .isGreaterThanOrEqualTo((1 - 1e-6) * pixel.derivative());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "MIXED", "CAUCHY"})
    void parabolaLiesAboveTheTerm(Noise noise) {
        for (Pixel pixel : pixels(noise)) {
            for (double other : new double[] {0, 0.5, 5, 90, 1e3, 1e5}) {
                double step = other - pixel.u;
                double linear = step * pixel.derivative();
                double quadratic = step * step * pixel.curvature() / 2;
                assertThat(pixel.cost(other) - pixel.cost(pixel.u))
                        .as("%s to %s", pixel, other)
                        .isLessThanOrEqualTo(linear + quadratic + 1e-6 * (Math.abs(linear) + quadratic));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("noises")
    void weightsAreDeclaredConstantExactlyIfTheyAre(Noise noise) {
        DataTerm term = Problem.term(noise, PEAK);
        Pixel dim = new Pixel(noise, 7, 10);
        Pixel bright = new Pixel(noise, 70, 10);
        assertThat(term.hasConstantPositivePart()).isEqualTo(dim.positivePart() == bright.positivePart());
        assertThat(term.hasConstantCurvature()).isEqualTo(dim.curvature() == bright.curvature());
    }
}
