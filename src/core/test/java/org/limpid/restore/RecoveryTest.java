package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Sensing;
import org.limpid.testing.Grids;

/** What is recovered. */
class RecoveryTest {
    private static final Sensing SMALL = Sensing.dense(60, 150, 3, 1);
    private static final Sensing SPARSE = Sensing.sparse(400, 1000, 15, 1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theSpikesOfThePapersProblemStandAboveAllElse(int seed) {
        Sensing problem = Sensing.dense(seed);
        Restoration result = recover(Recovery.builder(), problem.table(), problem.counts());
        double[] truth = Grids.values(problem.truth());
        double[] x = values(result);
        assertThat(result.converged()).isTrue();
        // A spike's standard error is about 1400, so one below 5000 cannot be told from the largest of 4980 blanks.
        for (int j = 0; j < x.length; j++) {
            if (truth[j] == 0) {
                assertThat(x[j]).isLessThan(5000);
            } else if (truth[j] > 12_000) {
                assertThat(x[j]).isGreaterThan(5000).isCloseTo(truth[j], within(7000.0));
            }
        }
        assertThat(IntStream.range(0, x.length).filter(j -> x[j] > 0).count()).isLessThan(250);
        assertThat(Grids.relativeError(Grids.of(problem.truth().shape(), x), problem.truth()))
                .isLessThan(0.08);
    }

    @ParameterizedTest
    @CsvSource({
        "AUTO, AUTO, AUTO, 0",
        "SGP, MM, BB, 0",
        "VMILAN, IDENTITY, RITZ, 0",
        "PAM, AUTO, ABB, 0",
        "PAM, AUTO, BB1, 0",
        "SPIRAL, AUTO, AUTO, 0",
        "FISTA, AUTO, AUTO, 0",
        "FB, AUTO, AUTO, 0",
        "PKM, AUTO, AUTO, 0",
        "AEM, AUTO, AUTO, 0",
        "VMFB, AUTO, AUTO, 2"
    })
    void everySolverMeetsTheOptimalityConditions(Solver solver, Metric metric, StepLength step, double background) {
        Recovery.Builder settings = Recovery.builder()
                .solver(solver)
                .metric(metric)
                .stepLength(step)
                .background(background)
                .weight(0.5);
        Sensing.Entries entries = SPARSE.entries();
        SensingMatrix matrix = SensingMatrix.of(400, 1000, entries.row(), entries.column(), entries.value());
        assertOptimal(
                settings.build().recover(Images.toImage(SPARSE.counts()), matrix), SPARSE.table(), SPARSE.counts());
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0.001, 20", "0.5, 0", "1000, 0", "0.001, 1e4", "1, 20"})
    void anyWeightAndBackgroundAreSolvedFor(double weight, double background) {
        Recovery.Builder settings = Recovery.builder().weight(weight).background(background);
        assertOptimal(recover(settings, SMALL.table(), SMALL.counts()), SMALL.table(), SMALL.counts());
    }

    @Test
    void columnsOfVeryDifferentStrengthsAreSolvedFor() {
        Grid table = SMALL.table();
        Grid uneven = Grid.of(table.shape(), (x, y, z) -> table.get(x, y, z) * Math.pow(10, -(x % 4)));
        assertOptimal(recover(Recovery.builder().weight(1e-6), uneven, SMALL.counts()), uneven, SMALL.counts());
    }

    @Test
    void aDiagonalMatrixGivesTheClosedForm() {
        double[] counts = {0, 1, 3, 40, 500, 6000};
        Grid diagonal = Grid.of(new Shape(6, 6, 1), (x, y, z) -> x == y ? x + 1 : 0);
        Grid raw = Grid.of(new Shape(3, 2, 1), (x, y, z) -> 100 + 2 * counts[x + 3 * y]);
        double[] x = values(
                recover(Recovery.builder().weight(0.5).background(2).gain(2).offset(100), diagonal, raw));
        for (int j = 0; j < x.length; j++) {
            double expected = 2 * Math.max(0, counts[j] / (j + 1.5) - 2.0 / (j + 1));
            assertThat(x[j]).isCloseTo(expected, within(1e-3 * (1 + expected)));
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-6, 1", "1e9, 1", "1, 1e-12", "1, 1e12", "1e25, 1e25", "1e-25, 1e-25", "1e15, 1e-15"})
    void theDefaultsFollowTheScalesOfCountsAndMatrix(double ofCounts, double ofMatrix) {
        Restoration scaled = recover(
                Recovery.builder(),
                Grids.map(SMALL.table(), v -> ofMatrix * v),
                Grids.map(SMALL.counts(), v -> ofCounts * v));
        assertThat(scaled.converged()).isTrue();
        Grids.assertClose(
                Grids.map(Images.toGrid(scaled.image()), v -> v * ofMatrix / ofCounts),
                values(recover(Recovery.builder(), SMALL.table(), SMALL.counts())),
                1e-3);
    }

    @Test
    void theReportedWeightRepeatsTheRunOnAnyNumberOfThreads() {
        Restoration first = recover(Recovery.builder().threads(1), SMALL.table(), SMALL.counts());
        double weight = Double.parseDouble(first.settings().get("weight"));
        assertThat(weight).isCloseTo(1e-3 * SMALL.table().sum() / 150, withinPercentage(1e-3));
        assertThat(values(recover(Recovery.builder().weight(weight).threads(2), SMALL.table(), SMALL.counts())))
                .isEqualTo(values(first));
    }

    static Restoration recover(Recovery.Builder settings, Grid table, Grid counts) {
        return settings.build().recover(Images.toImage(counts), SensingMatrix.of(Images.toImage(table)));
    }

    static double[] values(Restoration result) {
        return Grids.values(Images.toGrid(result.image()));
    }

    /** In plain doubles: no slope is negative, none is positive where x is, and the objective is the reported one. */
    private static void assertOptimal(Restoration result, Grid table, Grid counts) {
        double weight = Double.parseDouble(result.settings().get("weight"));
        double background = Double.parseDouble(result.settings().get("background"));
        double[] x = values(result);
        double[] g = Grids.values(counts);
        double[] pull = new double[x.length];
        double[] push = new double[x.length];
        double objective = weight * Images.toGrid(result.image()).sum();
        for (int i = 0; i < g.length; i++) {
            float[] row = table.row(i);
            double u = background
                    + IntStream.range(0, x.length)
                            .mapToDouble(j -> row[j] * x[j])
                            .sum();
            objective += u - g[i] + (g[i] > 0 ? g[i] * Math.log(g[i] / u) : 0);
            for (int j = 0; j < x.length; j++) {
                push[j] += row[j];
                pull[j] += g[i] > 0 ? row[j] * g[i] / u : 0;
            }
        }
        double slack = 0;
        double light = 0;
        for (int j = 0; j < x.length; j++) {
            assertThat(x[j]).isNotNegative();
            assertThat(pull[j]).as("unknown %d", j).isLessThan(1.002 * (push[j] + weight));
            slack += x[j] * Math.abs(push[j] + weight - pull[j]);
            light += x[j] * (push[j] + weight);
        }
        assertThat(slack).isLessThanOrEqualTo(1e-3 * light);
        assertThat(result.objective().get(result.iterations())).isCloseTo(objective, withinPercentage(0.1));
        assertThat(result.converged()).isTrue();
    }
}
