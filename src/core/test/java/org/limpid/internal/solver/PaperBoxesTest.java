package org.limpid.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.metric.SplitGradientMetric;
import org.limpid.internal.solver.step.FixedStep;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.SaddleForm;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.StepLength;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** The solvers against their papers' formulas in double precision, and against what the papers prove or count. */
class PaperBoxesTest {
    private static final Problem SMOOTH = Problem.of("7x6", "3x3", Extension.PERIODIC, Noise.POISSON, Prior.TIKHONOV1)
            .withMaskAndBackground();

    private final Sweep sweep = Serial.sweep(SMOOTH.blur().domain());

    @Test
    void pkmStepsAgainstTheGradientAtItsFirstPointAndShortensAsPublished() {
        Algorithm pkm = new Pkm(
                fit(SMOOTH),
                SMOOTH.proximal(sweep),
                IdentityMetric.unscaled(),
                Pkm.Steps.published(100),
                SMOOTH.start(),
                sweep);
        double[] x = Grids.values(SMOOTH.start());
        double alpha = 100;
        for (int n = 0; n < 10; ) {
            double[] gradient = SMOOTH.smoothGradient(x);
            double[] bar = project(x, alpha, gradient);
            double[] ahead = SMOOTH.smoothGradient(bar);
            double lipschitz = distance(ahead, gradient) / distance(bar, x);
            if (alpha * lipschitz > 0.99) {
                alpha = Math.min(alpha / 2, 1 / (Math.sqrt(2) * lipschitz));
            } else {
                x = project(x, alpha, ahead);
                pkm.step();
                n++;
                assertClose(pkm.solution(), x, 1e-4);
            }
        }
        assertThat(alpha).isLessThan(50);
    }

    /** Theorem 1 of Porta and Loris. */
    @Test
    void pkmNeverMovesAwayFromTheSolution() {
        Algorithm reference = SMOOTH.vmilan(Metric.SG, StepLength.BB, Serial.workers());
        new Driver(300, 0).run(reference, done -> {});
        Fit fit = fit(SMOOTH);
        Algorithm pkm =
                new Pkm(fit, SMOOTH.proximal(sweep), new IdentityMetric(fit), Pkm.Steps.DEFAULT, SMOOTH.start(), sweep);
        double error = Grids.relativeError(pkm.solution(), reference.solution());
        for (int n = 0; n < 1000 && error > 1e-3; n++) {
            pkm.step();
            assertThat(Grids.relativeError(pkm.solution(), reference.solution()))
                    .isLessThan(error);
            error = Grids.relativeError(pkm.solution(), reference.solution());
        }
        assertThat(error).isLessThan(1e-3);
    }

    @Test
    void pamHalvesItsMoveUntilArmijosRuleHolds() {
        double alpha = 500;
        Algorithm pam = new Pam(
                fit(SMOOTH),
                SMOOTH.proximal(sweep),
                IdentityMetric.unscaled(),
                new FixedStep(alpha),
                SMOOTH.start(),
                sweep);
        for (int n = 0; n < 10; n++) {
            double[] x = Grids.values(pam.solution());
            double[] gradient = SMOOTH.smoothGradient(x);
            double[] d = Grids.combine(project(x, alpha, gradient), -1, x);
            double lambda = 1;
            while (SMOOTH.objective(Grids.combine(x, lambda, d))
                    > SMOOTH.objective(x) + 1e-4 * lambda * Grids.dot(gradient, d)) {
                lambda /= 2;
            }
            assertThat(lambda).isLessThan(1);
            pam.step();
            assertClose(pam.solution(), Grids.combine(x, lambda, d), 1e-4);
        }
    }

    @Test
    void vmfbStepsInTheMetricOfTheMajorant() {
        Problem problem = Problem.of("7x6", "3x3", Extension.ZERO, Noise.CAUCHY, Prior.NONE);
        Algorithm vmfb = new Vmfb(fit(problem), problem.proximal(sweep), problem.start(), sweep);
        double[] g = Grids.values(problem.measured().data());
        double[] rowSums = problem.blur().apply(Grids.values(Grid.filled(sweep.shape(), 1)));
        for (int n = 0; n < 5; n++) {
            double[] x = Grids.values(vmfb.solution());
            double[] omega = problem.blur().apply(x);
            Arrays.setAll(omega, i -> rowSums[i] / (Math.pow(Formulas.CAUCHY_SCALE, 2) + Math.pow(omega[i] - g[i], 2)));
            double[] metric = problem.blur().applyAdjoint(omega);
            double[] scaled = problem.smoothGradient(x);
            Arrays.setAll(scaled, i -> scaled[i] / metric[i]);
            vmfb.step();
            assertClose(vmfb.solution(), project(x, 1.9, scaled), 1e-4);
        }
    }

    @Test
    void fistaNeedsFarFewerStepsThanForwardBackwardOnAnIllConditionedProblem() {
        Problem weak = Problem.of("7x6", "5x5", Extension.REFLEXIVE, Noise.GAUSSIAN, Prior.TIKHONOV0);
        Problem problem = new Problem(weak.blur(), weak.measured(), Noise.GAUSSIAN, Prior.TIKHONOV0, 1e-4);
        Driver driver = new Driver(20_000, 1e-5, 30, true);
        Driver.Trace plain = driver.run(
                new ForwardBackward(
                        fit(problem), problem.proximal(sweep), IdentityMetric.unscaled(), problem.start(), sweep),
                done -> {});
        Driver.Trace fast = driver.run(
                new Fista(fit(problem), problem.proximal(sweep), IdentityMetric.unscaled(), problem.start(), sweep),
                done -> {});
        assertThat(Collections.min(fast.objective())).isLessThan(1.0001 * Collections.min(plain.objective()));
        assertThat(fast.objective().size()).isLessThan(plain.objective().size() / 5);
    }

    /** A metric's weights cost more, but only at powers of two, and the steps counted lie between those. */
    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "POISSON", "MIXED", "CAUCHY"})
    void pamAndVmilanCostTwoProductsAnIterationHoweverOftenTheyBacktrack(Noise noise) {
        for (Prior prior : List.of(Prior.TV, Prior.HYPERSURFACE)) {
            Problem problem = Problem.of("7x6", "3x3", Extension.PERIODIC, noise, prior);
            for (boolean armijo : List.of(true, false)) {
                Counted blur = new Counted(
                        new Blur(sweep.shape(), problem.blur().psf(), Extension.PERIODIC, Serial.workers()),
                        new AtomicInteger());
                Fit fit = problem.fit(blur, Serial.workers());
                StepRule tooLong = new FixedStep(100);
                ProximalGradient solver = armijo
                        ? new Pam(
                                fit, problem.proximal(sweep), new IdentityMetric(fit), tooLong, problem.start(), sweep)
                        : new Vmilan(
                                fit,
                                problem.proximal(sweep),
                                new SplitGradientMetric(fit, sweep),
                                tooLong,
                                problem.start(),
                                sweep);
                new Driver(9, 0).run(solver, done -> {});
                double shortest = 1;
                for (int step = 9; step < 16; step++) {
                    blur.products.set(0);
                    solver.step();
                    assertThat(blur.products).as("%s, step %d", prior, step).hasValue(solver.at.lambda > 0 ? 2 : 1);
                    shortest = Math.min(shortest, solver.at.lambda);
                }
                assertThat(shortest).as("it backtracked").isLessThan(0.3);
            }
        }
    }

    @Test
    void stepsWhoseProximalPointsAreTooCostlyAreShortened() {
        Algorithm reference = SMOOTH.vmilan(Metric.SG, StepLength.BB, Serial.workers());
        new Driver(300, 0).run(reference, done -> {});
        Vmilan solver = new Vmilan(
                fit(SMOOTH),
                new CostlyAbove(4, SMOOTH.proximal(sweep)),
                IdentityMetric.unscaled(),
                new FixedStep(100),
                SMOOTH.start(),
                sweep);
        new Driver(10, 0).run(solver, done -> {});
        for (int step = 0; step < 1000; step++) {
            solver.step();
            assertThat(solver.at.alpha).isBetween(2.0, 4.4);
        }
        assertThat(solver.objective()).isCloseTo(reference.objective(), withinPercentage(0.05));
    }

    /** Takes many inner steps whenever alpha is above a limit. */
    private record CostlyAbove(double alpha, Proximal exact) implements Proximal {
        @Override
        public double value(Grid x) {
            return exact.value(x);
        }

        @Override
        public Point approximate(Model model, Predicate<Point> isAccurate, Grid y, Grid direction) {
            Point point = exact.approximate(model, isAccurate, y, direction);
            return new Point(
                    point.linear(), point.quadratic(), point.value(), point.gap(), model.alpha() > alpha ? 50 : 1);
        }

        @Override
        public SaddleForm saddle() {
            return exact.saddle();
        }
    }

    private record Counted(LinearOperator operator, AtomicInteger products) implements LinearOperator {
        @Override
        public Shape domain() {
            return operator.domain();
        }

        @Override
        public Shape range() {
            return operator.range();
        }

        @Override
        public void apply(Grid x, Grid out) {
            products.incrementAndGet();
            operator.apply(x, out);
        }

        @Override
        public void applyAdjoint(Grid y, Grid out) {
            products.incrementAndGet();
            operator.applyAdjoint(y, out);
        }
    }

    private static Fit fit(Problem problem) {
        return problem.fit(Serial.workers());
    }

    private static double[] project(double[] x, double alpha, double[] gradient) {
        return Arrays.stream(Grids.combine(x, -alpha, gradient))
                .map(value -> Math.max(value, 0))
                .toArray();
    }

    private static double distance(double[] a, double[] b) {
        double[] difference = Grids.combine(a, -1, b);
        return Math.sqrt(Grids.dot(difference, difference));
    }
}
