package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.limpid.restore.RecoveryTest.recover;
import static org.limpid.restore.RecoveryTest.values;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

/** What a recovery makes of unusual input. */
class RecoveryInputsTest {
    /** The first unknown is measured twice, the second once and the third never. The last row sees nothing. */
    private static final Grid TABLE = Grids.of(new Shape(3, 4, 1), 1, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0);

    @Test
    void emptyColumnsAreZeroAndCountsInEmptyRowsAreLeftOut() {
        Restoration result = solve(10, 20, 8, 5);
        assertThat(values(result)).containsExactly(new double[] {15, 4, 0}, within(0.01));
        assertThat(result.warnings()).singleElement().asString().contains("Measurement 4 is", "all zero");
        assertThat(result.notes()).singleElement().asString().contains("1 of the 3 unknowns");
        assertThat(recover(Recovery.builder().background(5), TABLE, counts(10, 20, 8, 5))
                        .warnings())
                .isEmpty();
    }

    @Test
    void missingMeasurementsAreLeftOutAndNegativeOnesAreZero() {
        Restoration missing = solve(Double.NaN, 20, Double.POSITIVE_INFINITY, 0);
        assertThat(values(missing)).containsExactly(new double[] {20, 0, 0}, within(0.01));
        assertThat(missing.warnings()).singleElement().asString().contains("2 measurements", "number 1,", "NaN");
        Restoration negative = solve(10, -3, 8, 0);
        assertThat(values(negative)).containsExactly(new double[] {5, 4, 0}, within(0.01));
        assertThat(negative.warnings()).singleElement().asString().contains("Measurement 2 is below");
        Restoration faint = solve(1e8, 1e8, 1, 0);
        assertThat(values(faint)).containsExactly(new double[] {1e8, 0, 0}, within(1e3));
        assertThat(faint.warnings()).singleElement().asString().contains("Measurement 3 is below a millionth");
        assertRefused(() -> solve(Double.NaN, Double.NaN, Double.NaN, 0), "No measurement is left");
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"RL", "VMFB"})
    void noCountsGiveNoSignal(Solver solver) {
        Restoration result = recover(Recovery.builder().solver(solver), TABLE, counts(0, 0, 0, 0));
        assertThat(values(result)).containsOnly(0);
        assertThat(result.converged()).isTrue();
        assertThat(result.warnings()).singleElement().asString().contains("No measurement is above zero");
    }

    @Test
    void aStackHoldsAPatternInEachSlice() {
        Grid stack = Grid.of(new Shape(3, 2, 6), (x, y, z) -> x + 3 * y == 5 - z ? 1 : 0);
        assertThat(values(recover(Recovery.builder().weight(0), stack, counts(1, 2, 3, 4, 5, 6))))
                .containsExactly(new double[] {6, 5, 4, 3, 2, 1}, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(floats = {-1, Float.NaN, Float.POSITIVE_INFINITY})
    void anImpossibleEntryIsRefusedWithItsPosition(float entry) {
        Grid table = TABLE.copy();
        table.set(2, 1, 0, entry);
        String message = entry + " at row 1, column 2";
        assertRefused(() -> SensingMatrix.of(Images.toImage(table)), message);
        assertRefused(() -> SensingMatrix.of(4, 3, new int[] {1}, new int[] {2}, new float[] {entry}), message);
    }

    @Test
    void whatCannotBeSolvedIsRefused() {
        assertRefused(() -> solve(1, 2, 3, 4, 5), "There are 5 measurements, but the matrix has 4 rows and 3 columns");
        assertRefused(() -> solve(1, 2, 3), "looks transposed");
        assertRefused(() -> SensingMatrix.of(Images.toImage(new Grid(TABLE.shape()))), "Every entry");
        assertRefused(() -> SensingMatrix.of(4, 3, new int[] {4}, new int[] {0}, new float[] {1}), "outside");
        assertRefused(() -> SensingMatrix.of(4, 3, new int[2], new int[1], new float[1]), "as many of each");
        assertRefused(() -> Recovery.builder().weight(-1), "weight must be at least 0");
        assertRefused(() -> Recovery.builder().solver(Solver.RL).build(), "takes no prior");
        assertRefused(() -> Recovery.builder().solver(Solver.VMFB).build(), "background");
        assertRefused(() -> recover(Recovery.builder().weight(1e30), TABLE, counts(1, 2, 3, 0)), "too large");
        assertRefused(
                () -> recover(Recovery.builder(), Grids.map(TABLE, v -> 1e-20 * v), counts(1e30, 1e30, 1e30, 0)),
                "does not fit 32-bit floats");
    }

    @Test
    void progressRisesAndARunCanBeCancelled() {
        List<Double> seen = new ArrayList<>();
        Monitor monitor = new Monitor() {
            @Override
            public void progress(double fraction) {
                seen.add(fraction);
            }

            @Override
            public boolean isCancelled() {
                return seen.size() == 5;
            }
        };
        Recovery endless = Recovery.builder().tolerance(0).iterations(10).build();
        assertThatThrownBy(() -> endless.recover(
                        Images.toImage(counts(1, 2, 3, 0)), SensingMatrix.of(Images.toImage(TABLE)), monitor))
                .isInstanceOf(CancellationException.class);
        assertThat(seen).containsExactly(0.0, 0.1, 0.2, 0.3, 0.4);
    }

    private static Grid counts(double... values) {
        return Grids.of(new Shape(values.length, 1, 1), values);
    }

    private static Restoration solve(double... counts) {
        return recover(Recovery.builder().weight(0), TABLE, counts(counts));
    }

    private static void assertRefused(ThrowingCallable call, String message) {
        assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(message);
    }
}
