package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.testing.Allocation;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class MatrixTest {
    private static final double FACTOR = 0.37;

    /** Random entries in random order, some of them at one position. */
    static final class Case {
        final int[] row;
        final int[] column;
        final float[] value;
        final Matrix matrix;

        Case(boolean dense, int rows, int columns, int count) {
            Random random = new Random(count);
            row = random.ints(count, 0, rows).toArray();
            column = random.ints(count, 0, columns).toArray();
            value = new float[count];
            Grid table = new Grid(dense ? new Shape(columns, rows, 1) : new Shape(1, 1, 1));
            for (int k = 0; k < count; k++) {
                value[k] = random.nextFloat();
                table.row(dense ? row[k] : 0)[dense ? column[k] : 0] += value[k];
            }
            matrix = dense ? new DenseMatrix(table) : new SparseMatrix(rows, columns, row, column, value);
        }

        double[] plainProduct(int[] to, int length, int[] from, Grid vector) {
            double[] in = Grids.values(vector);
            double[] out = new double[length];
            for (int k = 0; k < value.length; k++) {
                out[to[k]] += FACTOR * value[k] * in[from[k]];
            }
            return out;
        }

        @Override
        public String toString() {
            return matrix.getClass().getSimpleName() + " " + matrix.rows() + "x" + matrix.columns();
        }
    }

    static Stream<Case> cases() {
        return Stream.of(true, false)
                .flatMap(dense -> Stream.of(
                        new Case(dense, 1, 1, 1),
                        new Case(dense, 1, 9, 20),
                        new Case(dense, 7, 1, 20),
                        new Case(dense, 67, 131, 3000),
                        new Case(dense, 35, 20_000, 200_000),
                        new Case(dense, 16_411, 6, 5000)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void productsAreThePlainOnesAndAdjoint(Case given) {
        LinearOperator operator = given.matrix.operator(FACTOR, Serial.workers());
        Grid x = Grids.map(Grids.random(operator.domain(), -1, 2, 1), v -> v > 0 && v < 1 ? 0 : v);
        Grid y = Grids.random(operator.range(), -1, 2, 2);
        Grid forward = Grid.filled(operator.range(), Double.NaN);
        Grid backward = Grid.filled(operator.domain(), Double.NaN);
        operator.applyAdjoint(y, backward);
        operator.apply(x, forward);

        Grids.assertClose(forward, given.plainProduct(given.row, given.matrix.rows(), given.column, x), 3e-7);
        Grids.assertClose(backward, given.plainProduct(given.column, given.matrix.columns(), given.row, y), 3e-7);
        assertThat(Grids.dot(forward, y)).isCloseTo(Grids.dot(x, backward), withinPercentage(1e-4));
        Grids.assertIdentical(y, Grids.random(operator.range(), -1, 2, 2));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void threadsChangeNothingAndProductsAllocateNothing(Case given) {
        LinearOperator serial = given.matrix.operator(FACTOR, Serial.workers());
        Grid x = Grids.random(serial.domain(), -1, 2, 3);
        Grid[] y = {new Grid(serial.range()), new Grid(serial.range())};
        Grid[] back = {new Grid(serial.domain()), new Grid(serial.domain())};
        serial.apply(x, y[0]);
        serial.applyAdjoint(y[0], back[0]);
        try (Workers workers = new Workers(3)) {
            LinearOperator parallel = given.matrix.operator(FACTOR, workers);
            assertThat(Allocation.steady(() -> {
                        parallel.apply(x, y[1]);
                        parallel.applyAdjoint(y[1], back[1]);
                    }))
                    .isZero();
        }
        Grids.assertIdentical(y[1], y[0]);
        Grids.assertIdentical(back[1], back[0]);
    }

    @Test
    void aMillionEqualTermsAddUpToAFloatsPrecision() {
        int count = 1_000_000;
        float[] tenths = new float[count];
        Arrays.fill(tenths, 0.1f);
        int[] each = new int[count];
        Arrays.setAll(each, k -> k);
        for (Matrix tall : new Matrix[] {
            new DenseMatrix(Grid.filled(new Shape(1, count, 1), 0.1)),
            new SparseMatrix(count, 1, each, new int[count], tenths)
        }) {
            LinearOperator operator = tall.operator(1, Serial.workers());
            Grid sum = new Grid(operator.domain());
            operator.applyAdjoint(Grid.filled(operator.range(), 1), sum);
            assertThat(sum.sum()).isCloseTo(1e5, withinPercentage(5e-5));
            assertThat(tall.sum()).isCloseTo(1e5, withinPercentage(5e-5));
        }
    }
}
