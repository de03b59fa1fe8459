package org.limpid.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.testing.Grids.assertIdentical;

import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Extension;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.StepLength;
import org.limpid.testing.Allocation;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** What the solvers do with threads and memory, on images of several strips, slabs and chunks. */
class ResourcesTest {
    /** Between them, every data term, prior, metric and step rule. */
    static Stream<Named<Function<Workers, Algorithm>>> solvers() {
        Problem counts = Problem.of("200x130", "7x6", Extension.UNKNOWN, Noise.POISSON, Prior.NONE);
        return Stream.of(
                Named.of("Richardson-Lucy", counts::richardsonLucy),
                vmilan(Noise.POISSON, Prior.CURVATURE, Metric.SG, StepLength.BB, "200x130", "7x6"),
                vmilan(Noise.POISSON, Prior.TV, Metric.SG, StepLength.RITZ, "40x36x18", "4x3x3"),
                vmilan(Noise.GAUSSIAN, Prior.TV_ANISO, Metric.IDENTITY, StepLength.BB, "200x130", "3x3"),
                vmilan(Noise.GAUSSIAN, Prior.TIKHONOV0, Metric.MM, StepLength.RITZ, "200x130", "3x3"),
                vmilan(Noise.MIXED, Prior.HYPERSURFACE, Metric.MM, StepLength.BB, "40x36x18", "4x3x3"),
                vmilan(Noise.MIXED, Prior.L1, Metric.SG, StepLength.BB, "200x130", "3x3"),
                vmilan(Noise.CAUCHY, Prior.TIKHONOV1, Metric.SG, StepLength.RITZ, "200x130", "7x6"));
    }

    private static Named<Function<Workers, Algorithm>> vmilan(
            Noise noise, Prior prior, Metric metric, StepLength rule, String size, String taps) {
        Problem problem =
                Problem.of(size, taps, Extension.REFLEXIVE, noise, prior).withMaskAndBackground();
        return Named.of(problem + ", " + metric + ", " + rule, workers -> problem.vmilan(metric, rule, workers));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void resultDoesNotDependOnTheThreads(Function<Workers, Algorithm> solver) {
        Driver driver = new Driver(8, 0);
        Algorithm serial = solver.apply(Serial.workers());
        Driver.Trace trace = driver.run(serial, done -> {});
        for (int threads = 2; threads <= 3; threads++) {
            try (Workers workers = new Workers(threads)) {
                Algorithm parallel = solver.apply(workers);
                assertThat(driver.run(parallel, done -> {})).isEqualTo(trace);
                assertIdentical(parallel.solution(), serial.solution());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void noStepAllocatesAnImage(Function<Workers, Algorithm> solver) {
        try (Workers workers = new Workers(2)) {
            // A first run loads the classes and links the lambdas.
            new Driver(18, 0).run(solver.apply(workers), done -> {});
            Algorithm algorithm = solver.apply(workers);
            long image = Float.BYTES * algorithm.solution().shape().count();
            for (int step = 0; step < 18; step++) {
                assertThat(Allocation.of(algorithm::step))
                        .as("bytes in step %d", step)
                        .isLessThan(image / 4);
            }
        }
    }
}
