package org.limpid.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.testing.Grids;

/** Each row kernel against the scalar expression that it stands for. */
class RowsTest {
    private static final float C = 0.75f;

    /** Around the vector widths, so that both the vector loop and its remainder run. */
    private static final int[] LENGTHS = {1, 2, 7, 16, 33, 517};

    @FunctionalInterface
    private interface Kernel {
        void run(float[] out, float[] a, float[] b);
    }

    @FunctionalInterface
    private interface Scalar {
        double of(double out, double a, double b);
    }

    private static Arguments kernel(String name, Kernel kernel, Scalar scalar) {
        return arguments(Named.of(name, kernel), scalar);
    }

    /** The operand a takes either sign, and b is positive. */
    static Stream<Arguments> kernels() {
        return Stream.of(
                kernel("copy", (out, a, b) -> Rows.copy(out, a), (out, a, b) -> a),
                kernel("shift", (out, a, b) -> Rows.shift(out, a, C), (out, a, b) -> a + C),
                kernel("scale", (out, a, b) -> Rows.scale(out, C, a), (out, a, b) -> C * a),
                kernel("combine", (out, a, b) -> Rows.combine(out, a, C, b), (out, a, b) -> a + C * b),
                kernel("difference", (out, a, b) -> Rows.difference(out, C, a, b), (out, a, b) -> C * (a - b)),
                kernel("multiply", Rows::multiply, (out, a, b) -> a * b),
                kernel("divide", Rows::divide, (out, a, b) -> a / b),
                kernel("reciprocal", (out, a, b) -> Rows.reciprocal(out, b), (out, a, b) -> 1 / b),
                kernel("root", (out, a, b) -> Rows.root(out, b, C), (out, a, b) -> Math.sqrt(b + C)),
                kernel("atLeast", (out, a, b) -> Rows.atLeast(out, a, C), (out, a, b) -> a < C ? C : a),
                kernel("add", (out, a, b) -> Rows.add(out, a), (out, a, b) -> out + a),
                kernel("addProduct", Rows::addProduct, (out, a, b) -> out + a * b),
                kernel("addQuotient", (out, a, b) -> Rows.addQuotient(out, C, a, b), (out, a, b) -> out + C * a / b));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("kernels")
    void kernelMatchesItsScalarForm(Kernel kernel, Scalar scalar) {
        for (int length : LENGTHS) {
            float[] before = row(length, -2, 1);
            float[] a = row(length, -2, 2);
            float[] b = row(length, 0.5, 3);
            float[] out = before.clone();
            kernel.run(out, a, b);
            for (int i = 0; i < length; i++) {
                assertThat((double) out[i]).isCloseTo(scalar.of(before[i], a[i], b[i]), within(1e-6));
            }
            assertThat(a).isEqualTo(row(length, -2, 2));
            assertThat(b).isEqualTo(row(length, 0.5, 3));
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("kernels")
    void resultMayBeAnOperand(Kernel kernel, Scalar scalar) {
        float[] a = row(33, -2, 2);
        float[] b = row(33, 0.5, 3);
        float[] out = a.clone();
        kernel.run(out, out, b);
        for (int i = 0; i < out.length; i++) {
            assertThat((double) out[i]).isCloseTo(scalar.of(a[i], a[i], b[i]), within(1e-6));
        }
    }

    @Test
    void sumAccumulatesInDouble() {
        for (int length : LENGTHS) {
            float[] row = new float[length];
            Arrays.fill(row, 1);
            row[0] = 1e9f;
            assertThat(Rows.sum(row)).isEqualTo(1e9 + length - 1);
        }
    }

    @Test
    void wherePositiveKeepsOrZeroes() {
        float[] out = new float[5];
        Rows.wherePositive(out, new float[] {3, 4, -5, 6, 7}, new float[] {0, 1e-25f, 1, 1e30f, 0});
        assertThat(out).containsExactly(0, 4, -5, 6, 0);
    }

    @Test
    void log1pHasFloatPrecisionEverywhere() {
        double[] arguments = DoubleStream.concat(
                        IntStream.range(-999, 3000).mapToDouble(i -> i / 1000.0),
                        DoubleStream.of(1e-30, -1e-30, 1e-8, -1e-8, 1e8, 1e30, Math.nextUp(-1f)))
                .toArray();
        float[] t = Grids.of(new Shape(arguments.length, 1, 1), arguments).row(0);
        float[] out = new float[t.length];
        Rows.log1p(out, t);
        for (int i = 0; i < t.length; i++) {
            double expected = Math.log1p(t[i]);
            assertThat((double) out[i]).as("log1p(%s)", t[i]).isCloseTo(expected, within(3e-7 * Math.abs(expected)));
        }
    }

    @Test
    void log1pIsMinusInfinityOutsideItsDomain() {
        float[] out = new float[4];
        Rows.log1p(out, new float[] {-1, -2, -3, Float.NEGATIVE_INFINITY});
        assertThat(out).containsOnly(Float.NEGATIVE_INFINITY);
    }

    private static float[] row(int length, double low, long seed) {
        return Grids.random(new Shape(length, 1, 1), low, 2, seed).row(0);
    }
}
