package org.limpid.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;

class DriverTest {
    /** An algorithm whose objective is a given function of its number of steps. */
    private static final class Scripted implements Algorithm {
        private final IntToDoubleFunction objective;
        private int steps;

        Scripted(IntToDoubleFunction objective) {
            this.objective = objective;
        }

        @Override
        public void step() {
            steps++;
        }

        @Override
        public Grid solution() {
            throw new AssertionError("the driver has no use for the solution");
        }

        @Override
        public double objective() {
            return objective.applyAsDouble(steps);
        }
    }

    @Test
    void stopsAtTheLimitAndTracesEveryStep() {
        Driver.Trace trace = new Driver(3, 1e-4).run(new Scripted(k -> 10 - k), done -> {});
        assertThat(trace).isEqualTo(new Driver.Trace(List.of(10.0, 9.0, 8.0, 7.0), false));
    }

    /** The last ten steps gain about 2^(10 - k) of the whole, which is first below 1e-4 at k = 24. */
    @ParameterizedTest
    @CsvSource({"1, 0", "1e-9, 0", "1e9, 0", "1, 1000", "1, -1000"})
    void toleranceIgnoresTheScaleAndTheLevelOfTheObjective(double scale, double level) {
        Driver.Trace trace = new Driver(100, 1e-4).run(new Scripted(k -> level + scale * Math.pow(0.5, k)), done -> {});
        assertThat(trace.converged()).isTrue();
        assertThat(trace.objective()).hasSize(1 + 24);
    }

    /** The objective is level from step 60 on, and 79 is the first k with k - k / 4 of at least 60. */
    @Test
    void aLongRunLooksBackOverItsLastQuarter() {
        Driver.Trace trace = new Driver(500, 1e-4).run(new Scripted(k -> Math.max(0, 60 - k)), done -> {});
        assertThat(trace.objective()).hasSize(1 + 79);
    }

    @Test
    void aStartThatIsOptimalStopsAfterTenSteps() {
        Driver.Trace trace = new Driver(100, 1e-4).run(new Scripted(k -> 5), done -> {});
        assertThat(trace).isEqualTo(new Driver.Trace(Collections.nCopies(11, 5.0), true));
    }

    @Test
    void anObjectiveThatRisesOrSwingsHasNotConverged() {
        assertThat(new Driver(100, 1e-4)
                        .run(new Scripted(k -> k == 0 ? 1000 : k), done -> {})
                        .converged())
                .isFalse();
        assertThat(new Driver(100, 1e-4)
                        .run(new Scripted(k -> k == 0 ? 1000 : k % 2), done -> {})
                        .converged())
                .isFalse();
    }

    @Test
    void aRuleThatIsPassedEndsTheRun() {
        StoppingRule belowHalf = algorithm -> objective -> algorithm.objective() < objective.get(0) / 2 ? 1 : 0;
        assertThat(new Driver(100, belowHalf).run(new Scripted(k -> 5 - k), done -> {}))
                .isEqualTo(new Driver.Trace(List.of(5.0, 4.0, 3.0, 2.0), true));
    }

    @Test
    void toleranceZeroTakesEveryStep() {
        Driver.Trace trace = new Driver(100, 0).run(new Scripted(k -> 5), done -> {});
        assertThat(trace).isEqualTo(new Driver.Trace(Collections.nCopies(101, 5.0), false));
    }

    @Test
    void progressRisesFromZeroAndRunsAheadOfTheLimitNearConvergence() {
        List<Double> reports = new ArrayList<>();
        Scripted algorithm = new Scripted(k -> Math.pow(0.8, k) + (k % 7 == 3 ? 1e-5 : 0));
        new Driver(1000, 1e-4).run(algorithm, reports::add);
        assertThat(reports).hasSize(algorithm.steps).startsWith(0.0).isSorted();
        assertThat(reports.get(reports.size() - 1)).isStrictlyBetween(0.8, 1.0);
    }

    @Test
    void progressCancelsByThrowing() {
        Scripted algorithm = new Scripted(k -> -k);
        assertThatThrownBy(() -> new Driver(10, 0).run(algorithm, done -> {
                    if (done >= 0.3) {
                        throw new CancellationException();
                    }
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(algorithm.steps).isEqualTo(3);
    }
}
