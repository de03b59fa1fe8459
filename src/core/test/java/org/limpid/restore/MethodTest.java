package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.solver.SolverRequirements;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.Models;
import org.limpid.testing.Allocation;
import org.limpid.testing.Grids;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** Every solver, as it is offered, on the models that it covers. */
class MethodTest {
    private static final List<Method> METHODS = List.of(
            method(Solver.PAM, StepLength.FIXED),
            method(Solver.PAM, StepLength.BB1),
            method(Solver.PAM, StepLength.ABB),
            method(Solver.PKM, StepLength.AUTO),
            method(Solver.AEM, StepLength.AUTO),
            method(Solver.VMFB, StepLength.AUTO),
            method(Solver.FB, StepLength.AUTO),
            method(Solver.FISTA, StepLength.AUTO),
            method(Solver.SPIRAL, StepLength.AUTO));

    private static final Set<Solver> MONOTONE = EnumSet.of(Solver.PAM, Solver.VMFB, Solver.FB);

    static List<Method> methods() {
        return METHODS;
    }

    /** Each noise with each prior, in turn in 2D and 3D and under each boundary. */
    static List<Problem> problems() {
        List<Problem> problems = new ArrayList<>();
        for (Noise noise : Problem.NOISES) {
            for (Prior prior : Problem.PRIORS) {
                Extension extension = Extension.values()[problems.size() / 2 % 4];
                problems.add((problems.size() % 2 == 0
                                ? Problem.of("12x10", "4x3", extension, noise, prior)
                                : Problem.of("6x5x4", "3x3x2", extension, noise, prior))
                        .withMaskAndBackground());
            }
        }
        return problems;
    }

    /** Those with one minimum, which a prior pins down. */
    static Stream<Problem> regularProblems() {
        return problems().stream()
                .filter(problem -> problem.noise() != Noise.CAUCHY
                        && problem.prior() != Prior.NONE
                        && problem.prior() != Prior.L1);
    }

    @ParameterizedTest
    @MethodSource("problems")
    void theObjectiveIsTheTrueOneAndFalls(Problem problem) {
        double first = problem.objective(problem.start());
        for (Method method : covering(problem)) {
            Algorithm algorithm = start(method, problem, Serial.workers());
            for (int step = 0; step < 30; step++) {
                double before = algorithm.objective();
                algorithm.step();
                assertThat(algorithm.objective())
                        .as("%s, step %d", method, step)
                        .isCloseTo(problem.objective(algorithm.solution()), within(2e-6 * first))
                        .isLessThanOrEqualTo(MONOTONE.contains(method.solver()) ? before : Double.MAX_VALUE);
                assertThat(algorithm.solution().min()).isNotNegative();
            }
            assertThat(algorithm.objective()).as("%s", method).isLessThan(first);
        }
    }

    @ParameterizedTest
    @MethodSource("regularProblems")
    void allReachTheOptimumOfVmilan(Problem problem) {
        Algorithm reference = start(Method.DEFAULT, problem, Serial.workers());
        new Driver(1000, 0).run(reference, done -> {});
        double least = problem.objective(reference.solution());
        double target = least + 1e-3 * (problem.objective(problem.start()) - least);
        for (Method method : covering(problem)) {
            Algorithm algorithm = start(method, problem, Serial.workers());
            for (int step = 0; step < 5000 && algorithm.objective() > (least + target) / 2; step++) {
                algorithm.step();
            }
            assertThat(problem.objective(algorithm.solution())).as("%s", method).isLessThan(target);
        }
    }

    @ParameterizedTest
    @MethodSource("methods")
    @Tag("quality")
    void aSolutionIsKeptLongAfterConvergence(Method method) {
        for (Prior prior : List.of(Prior.TV, Prior.TIKHONOV1)) {
            Problem problem = Problem.of("8x6", "3x3", Extension.PERIODIC, Noise.POISSON, prior)
                    .withMaskAndBackground();
            Algorithm reference = start(Method.DEFAULT, problem, Serial.workers());
            new Driver(500, 0).run(reference, done -> {});
            Algorithm algorithm = start(method, problem, Serial.workers());
            new Driver(5000, 0).run(algorithm, done -> {});
            assertThat(Grids.relativeError(algorithm.solution(), reference.solution()))
                    .isLessThan(0.01);
            assertThat(algorithm.objective())
                    .isCloseTo(problem.objective(algorithm.solution()), withinPercentage(0.01));
        }
    }

    /** Powers of two scale without rounding. */
    @ParameterizedTest
    @MethodSource("methods")
    void everyStepScalesWithTheCounts(Method method) {
        Problem problem = Problem.of("12x10", "3x3", Extension.UNKNOWN, Noise.POISSON, Prior.TV)
                .withMaskAndBackground();
        Algorithm plain = start(method, problem, Serial.workers());
        new Driver(20, 0).run(plain, done -> {});
        for (double factor : new double[] {0x1p-30, 0x1p30}) {
            Measurement measured = problem.measured();
            Measurement scaled = new Measurement(
                    Grids.map(measured.data(), g -> factor * g), measured.mask(), factor * measured.background());
            Algorithm algorithm = start(
                    method,
                    new Problem(problem.blur(), scaled, Noise.POISSON, Prior.TV, problem.weight()),
                    Serial.workers());
            new Driver(20, 0).run(algorithm, done -> {});
            assertClose(Grids.map(algorithm.solution(), x -> x / factor), plain.solution(), 1e-4);
        }
    }

    @ParameterizedTest
    @MethodSource("methods")
    void stepsDependNotOnTheThreadsAndAllocateNoImage(Method method) {
        Problem problem = Problem.of("40x36x18", "4x3x3", Extension.REFLEXIVE, Noise.POISSON, Prior.TV)
                .withMaskAndBackground();
        Algorithm serial = start(method, problem, Serial.workers());
        new Driver(6, 0).run(serial, done -> {});
        try (Workers workers = new Workers(3)) {
            Algorithm parallel = start(method, problem, workers);
            parallel.step();
            for (int step = 1; step < 6; step++) {
                assertThat(Allocation.of(parallel::step))
                        .isLessThan(parallel.solution().shape().count());
            }
            assertIdentical(parallel.solution(), serial.solution());
        }
    }

    private static Method method(Solver solver, StepLength rule) {
        return new Method(solver, Metric.AUTO, rule);
    }

    private static List<Method> covering(Problem problem) {
        return METHODS.stream()
                .filter(method -> SolverRequirements.takes(
                                method.solver(), Models.of(problem.noise()).orElseThrow())
                        && SolverRequirements.takes(
                                method.solver(), Models.of(problem.prior()).orElseThrow()))
                .toList();
    }

    private static Algorithm start(Method method, Problem problem, Workers workers) {
        Sweep sweep = new Sweep(problem.blur().domain(), workers);
        return method.algorithm(problem.fit(workers), problem.proximal(sweep), problem.start(), sweep);
    }
}
