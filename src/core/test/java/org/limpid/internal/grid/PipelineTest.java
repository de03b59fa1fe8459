package org.limpid.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.testing.Grids;

/** Against one whole sweep for each stage. */
class PipelineTest {
    @ParameterizedTest
    @ValueSource(strings = {"1x1", "7x5x3", "40000x23", "900x701", "300x250x13", "64x37x200"})
    void stagesSeeWhatTheLastOneWroteOnAnyNumberOfThreads(String size) {
        Shape shape = Grids.shape(size);
        Grid input = Grid.of(shape, (x, y, z) -> (x + 7 * y + 31 * z) % 11);
        Grid expected = input;
        for (int stage = 0; stage < 3; stage++) {
            Grid next = new Grid(shape);
            for (int row = 0; row < shape.rows(); row++) {
                gather(expected, row, next.row(row));
            }
            expected = next;
        }

        Grid alone = new Grid(shape);
        Grid shared = new Grid(shape);
        double sum = run(input, alone, 1);
        assertThat(sum).isCloseTo(expected.sum(), withinPercentage(1e-4)).isEqualTo(run(input, shared, 3));
        Grids.assertIdentical(alone, expected);
        Grids.assertIdentical(shared, expected);
    }

    private static double run(Grid input, Grid output, int threads) {
        try (Workers workers = new Workers(threads)) {
            Pipeline pipeline = new Pipeline(new Sweep(input.shape(), workers), 0);
            Grid first = pipeline.handOver();
            Grid second = pipeline.handOver();
            return pipeline.sum(List.of(
                    (row, lane) -> gather(input, row, first.row(row)),
                    (row, lane) -> gather(first, row, second.row(row)),
                    (row, lane) -> {
                        gather(second, row, output.row(row));
                        Rows.add(lane.total(0), output.row(row));
                    }));
        }
    }

    /** Adds up the furthest rows that a stage may read. */
    private static void gather(Grid from, int row, float[] out) {
        Shape shape = from.shape();
        Rows.copy(out, from.row(row));
        for (int step : new int[] {-2, 2, -shape.ny(), shape.ny()}) {
            if (row + step >= 0 && row + step < shape.rows()) {
                Rows.add(out, from.row(row + step));
            }
        }
    }
}
