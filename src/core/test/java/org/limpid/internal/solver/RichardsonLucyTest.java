package org.limpid.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.term.Measurement;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

class RichardsonLucyTest {
    static Stream<Problem> problems() {
        return Arrays.stream(Extension.values())
                .flatMap(extension -> Stream.of(
                        Problem.of("14x11", "3x4", extension, Noise.POISSON, Prior.NONE),
                        Problem.of("9x7x4", "4x3x3", extension, Noise.POISSON, Prior.NONE)
                                .withMaskAndBackground()));
    }

    @ParameterizedTest
    @MethodSource("problems")
    void stepsMatchTheTextbookIteration(Problem problem) {
        Algorithm algorithm = problem.richardsonLucy(Serial.workers());
        double[] x = Grids.values(problem.start());
        for (int step = 0; step < 20; step++) {
            double before = algorithm.objective();
            algorithm.step();
            x = textbookStep(problem, x);
            assertThat(algorithm.objective())
                    .isLessThan(before)
                    .isCloseTo(problem.objective(x), withinPercentage(0.01));
        }
        assertClose(algorithm.solution(), x, 1e-3);
    }

    @Test
    void everyStepKeepsTheFlux() {
        Problem problem = Problem.of("14x11", "6x5", Extension.PERIODIC, Noise.POISSON, Prior.NONE);
        Algorithm algorithm = problem.richardsonLucy(Serial.workers());
        for (int step = 0; step < 20; step++) {
            algorithm.step();
            assertThat(algorithm.solution().sum())
                    .isCloseTo(problem.measured().data().sum(), withinPercentage(1e-4));
        }
    }

    /** Returns x H'(mask g / u) / H'mask. */
    private static double[] textbookStep(Problem problem, double[] x) {
        PlainBlur blur = problem.blur();
        Measurement measured = problem.measured();
        double[] mask = Grids.values(measured.mask() == null ? Grid.filled(blur.image(), 1) : measured.mask());
        double[] g = Grids.values(measured.data());
        double[] ratio = blur.apply(x);
        Arrays.setAll(ratio, i -> g[i] > 0 ? mask[i] * g[i] / (ratio[i] + measured.background()) : 0);
        double[] next = blur.applyAdjoint(ratio);
        double[] seen = blur.applyAdjoint(mask);
        Arrays.setAll(next, i -> seen[i] > 0 ? x[i] * next[i] / seen[i] : x[i]);
        return next;
    }
}
