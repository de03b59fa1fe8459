package org.limpid.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.limpid.testing.Grids.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.term.Measurement;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.StepLength;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

class VmilanTest {
    /** A metric with a rule for the step length. */
    private record Variant(Metric metric, StepLength stepLength) {
        Algorithm run(Problem problem, int steps) {
            Algorithm algorithm = problem.vmilan(metric, stepLength, Serial.workers());
            for (int step = 0; step < steps; step++) {
                algorithm.step();
            }
            return algorithm;
        }
    }

    private static final List<Variant> VARIANTS = Stream.of(Metric.IDENTITY, Metric.SG, Metric.MM)
            .flatMap(metric -> Stream.of(StepLength.BB, StepLength.RITZ).map(rule -> new Variant(metric, rule)))
            .toList();

    /** Each noise with each prior; the boundary, the dimensions and the mask are drawn. */
    static List<Problem> problems() {
        Random random = new Random(1);
        List<Problem> problems = new ArrayList<>();
        for (Noise noise : Problem.NOISES) {
            for (Prior prior : Problem.PRIORS) {
                Extension extension = Extension.values()[random.nextInt(4)];
                Problem problem = random.nextBoolean()
                        ? Problem.of("14x11", "6x5", extension, noise, prior)
                        : Problem.of("8x6x4", "3x3x2", extension, noise, prior);
                problems.add(random.nextBoolean() ? problem : problem.withMaskAndBackground());
            }
        }
        return problems;
    }

    @ParameterizedTest
    @MethodSource("problems")
    void objectiveNeverRisesAndIsTheTrueOne(Problem problem) {
        double first = problem.objective(problem.start());
        double perfectFit = problem.misfit(Grids.values(problem.measured().data()));
        for (Variant variant : VARIANTS) {
            Algorithm algorithm = variant.run(problem, 0);
            assertThat(algorithm.objective()).isCloseTo(first, withinPercentage(1e-4));
            for (int step = 0; step < 30; step++) {
                double before = algorithm.objective();
                algorithm.step();
                assertThat(algorithm.objective())
                        .as("%s, step %d", variant, step)
                        .isLessThanOrEqualTo(before)
                        .isCloseTo(problem.objective(algorithm.solution()), within(2e-6 * first));
                assertThat(algorithm.solution().min()).isNotNegative();
            }
            assertThat(algorithm.objective()).as("%s", variant).isLessThan(perfectFit + 0.9 * (first - perfectFit));
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void objectiveStaysTrueLongAfterConvergence(Problem problem) {
        Algorithm algorithm = new Variant(Metric.SG, StepLength.BB).run(problem, 600);
        assertThat(algorithm.objective())
                .isCloseTo(problem.objective(algorithm.solution()), within(1e-5 * problem.objective(problem.start())));
    }

    static Stream<Arguments> quadratics() {
        return Stream.of(Prior.TIKHONOV0, Prior.TIKHONOV1)
                .flatMap(prior -> Arrays.stream(Extension.values()).map(extension -> arguments(prior, extension)));
    }

    @ParameterizedTest
    @MethodSource("quadratics")
    void leastSquaresWithTikhonovMatchesADenseSolve(Prior prior, Extension extension) {
        Problem dark = Problem.of("9x8", "3x2", extension, Noise.GAUSSIAN, prior);
        // Bright enough for the constraint to be idle.
        Grid data = Grids.map(dark.measured().data(), count -> count + 200);
        Problem problem = new Problem(dark.blur(), new Measurement(data, null, 0), Noise.GAUSSIAN, prior, 0.05);
        double[] expected = denseSolve(problem);
        assertThat(Arrays.stream(expected).min().orElseThrow()).isPositive();
        for (Variant variant : VARIANTS) {
            assertClose(variant.run(problem, 200).solution(), expected, 1e-3);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GAUSSIAN, TV",
        "GAUSSIAN, TIKHONOV0",
        "POISSON, TV",
        "POISSON, TV_ANISO",
        "POISSON, HYPERSURFACE",
        "POISSON, CURVATURE",
        "MIXED, TV",
        "MIXED, TIKHONOV1"
    })
    void everyVariantReachesTheSameOptimum(Noise noise, Prior prior) {
        Problem problem =
                Problem.of("12x10", "3x3", Extension.REFLEXIVE, noise, prior).withMaskAndBackground();
        List<Grid> solutions = VARIANTS.stream()
                .map(variant -> variant.run(problem, 1000).solution())
                .toList();
        Grid best = Collections.min(solutions, Comparator.comparingDouble(problem::objective));
        for (int i = 0; i < solutions.size(); i++) {
            assertThat(problem.objective(solutions.get(i)))
                    .as("%s", VARIANTS.get(i))
                    .isCloseTo(problem.objective(best), withinPercentage(0.01));
            assertThat(Grids.relativeError(solutions.get(i), best))
                    .as("%s", VARIANTS.get(i))
                    .isLessThan(0.01);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "POISSON", "MIXED", "CAUCHY"})
    void descentInDoublePrecisionGainsOnlyAFloatsRounding(Noise noise) {
        Problem problem = Problem.of("12x10", "3x3", Extension.ZERO, noise, Prior.HYPERSURFACE)
                .withMaskAndBackground();
        double[] x = Grids.values(
                new Variant(Metric.SG, StepLength.BB).run(problem, 1000).solution());
        assertThat(x).as("some samples lie on the bound").contains(0);
        double reached = problem.objective(x);
        for (int step = 0; step < 10; step++) {
            x = projectedGradientStep(problem, x);
        }
        assertThat(problem.objective(x)).isCloseTo(reached, within(1e-6 * reached));
    }

    /** The best of the steps whose lengths are powers of two. */
    private static double[] projectedGradientStep(Problem problem, double[] x) {
        double[] gradient = Formulas.gradient(problem::objective, x);
        return IntStream.range(-8, 12)
                .mapToObj(power -> Grids.combine(x, -Math.scalb(1.0, power), gradient))
                .map(moved ->
                        Arrays.stream(moved).map(value -> Math.max(value, 0)).toArray())
                .min(Comparator.comparingDouble(problem::objective))
                .orElseThrow();
    }

    /** Solves (H'H + 2 weight L'L) x = H'g, where L is the identity or D. */
    private static double[] denseSolve(Problem problem) {
        PlainBlur blur = problem.blur();
        PlainDifferences differences = new PlainDifferences(blur.domain(), Problem.voxel());
        int n = (int) blur.domain().count();
        RealMatrix normal = MatrixUtils.createRealIdentityMatrix(n);
        for (int i = 0; i < n; i++) {
            double[] unit = normal.getColumn(i);
            double[] penalty =
                    problem.prior() == Prior.TIKHONOV0 ? unit : differences.applyAdjoint(differences.apply(unit));
            normal.setColumn(i, Grids.combine(blur.applyAdjoint(blur.apply(unit)), 2 * problem.weight(), penalty));
        }
        RealVector right = new ArrayRealVector(
                blur.applyAdjoint(Grids.values(problem.measured().data())));
        return new LUDecomposition(normal).getSolver().solve(right).toArray();
    }
}
