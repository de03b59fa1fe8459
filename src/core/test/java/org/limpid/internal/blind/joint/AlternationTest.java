package org.limpid.internal.blind.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlind;
import org.limpid.testing.Serial;

/** The blind methods against their paper's steps, written out in double precision. */
class AlternationTest {

    private static final List<Function<JointFit, Alternation>> METHODS =
            List.of(Palm::new, ModifiedPalm::new, Apg::new, Gpam::new);

    /** Between them, every boundary, every term on either unknown, 2D and 3D. All have a mask and a support. */
    static Stream<Named<PlainBlind>> problems() {
        return Stream.of(
                problem("10x8", "3x3", Extension.PERIODIC, HypersurfacePrior.MODEL, Tikhonov0Prior.MODEL),
                problem("9x7", "4x3", Extension.UNKNOWN, Tikhonov1Prior.MODEL, HypersurfacePrior.MODEL),
                problem("5x4x3", "2x2x3", Extension.UNKNOWN, HypersurfacePrior.MODEL, Tikhonov1Prior.MODEL),
                problem("5x4x3", "3x2x2", Extension.PERIODIC, Tikhonov0Prior.MODEL, HypersurfacePrior.MODEL),
                problem("9x7", "3x3", Extension.REFLEXIVE, Tikhonov0Prior.MODEL, Tikhonov1Prior.MODEL),
                problem("9x7", "3x3", Extension.ZERO, Tikhonov1Prior.MODEL, Tikhonov0Prior.MODEL));
    }

    private static Named<PlainBlind> problem(
            String size, String taps, Extension extension, PriorModel onImage, PriorModel onPsf) {
        Shape shape = Grids.shape(size);
        Grid mask = Grids.map(Grids.random(shape, 0, 1, 2), v -> v < 0.1 ? 0 : v < 0.3 ? 0.5 : 1);
        Grid support = Grid.filled(Grids.shape(taps), 1);
        support.set(0, 0, 0, 0);
        return Named.of(
                size + " " + extension,
                new PlainBlind(
                        new Measurement(Grids.random(shape, -0.2, 1, 1), mask, 0.1),
                        extension,
                        support,
                        new Penalty(onImage, 0.03, 0.2),
                        new Penalty(onPsf, 2, 0.1)));
    }

    @ParameterizedTest
    @MethodSource("problems")
    void slopeAndExcessMatchDifferencesOfTheObjective(PlainBlind plain) {
        double[][] point = plain.start();
        JointFit fit = plain.fit(point, Serial.workers());
        assertThat(fit.value()).isCloseTo(plain.value(point), withinPercentage(1e-3));
        for (int block = 0; block < 2; block++) {
            Subproblem z = block == 0 ? fit.image() : fit.psf();
            double[] d = Grids.combine(plain.step(block, point, 3)[block], -1, point[block]);
            double slope =
                    (plain.value(moved(point, block, 1e-5, d)) - plain.value(moved(point, block, -1e-5, d))) / 2e-5;
            Subproblem.Move move = z.propose(3);
            assertThat(move.slope()).isCloseTo(slope, withinPercentage(0.01));
            for (double share : new double[] {1, 1e-3}) {
                double excess = plain.value(moved(point, block, share, d)) - plain.value(point) - share * slope;
                assertThat(z.excess(move, share))
                        .isCloseTo(excess, withinPercentage(0.1))
                        .isLessThan(z.lipschitz() / 2 * share * share * move.squaredLength());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void palmTakesTheStepsOfSection2(PlainBlind plain) {
        double[][] point = plain.start();
        Alternation method = new Palm(plain.fit(point, Serial.workers()));
        for (int k = 0; k < 5; k++) {
            for (int block = 0; block < 2; block++) {
                point = plain.step(block, point, 1.01 * lipschitz(plain, block, point));
            }
            assertStep(method, plain, point);
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void mpalmTakesTheStepsOfAlgorithm1(PlainBlind plain) {
        double[][] point = plain.start();
        Alternation method = new ModifiedPalm(plain.fit(point, Serial.workers()));
        double first = 1e-3 * Math.hypot(plain.violation(0, point), plain.violation(1, point));
        double[] eta = {first, first};
        for (int k = 0; k < 5; k++) {
            for (int block = 0; block < 2; block++) {
                double c = lipschitz(plain, block, point);
                while (isSufficient(plain, block, point, c)
                        && plain.violation(block, plain.step(block, point, c)) > eta[block]) {
                    c *= 0.1;
                }
                while (!isSufficient(plain, block, point, c)) {
                    c *= 1.5;
                }
                point = plain.step(block, point, c);
                eta[1 - block] *= eta[1 - block] >= plain.violation(1 - block, point) ? 0.1 : 1;
            }
            assertStep(method, plain, point);
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void apgTakesTheStepsOfSection4(PlainBlind plain) {
        double[][] point = plain.start();
        Alternation method = new Apg(plain.fit(point, Serial.workers()));
        double[][] previous = point.clone();
        double[] before = new double[2];
        double t = 1;
        for (int k = 0; k < 6; k++) {
            double next = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
            for (int block = 0; block < 2; block++) {
                double lipschitz = lipschitz(plain, block, point);
                double omega = Math.min((t - 1) / next, 0.99 * Math.sqrt(before[block] / lipschitz));
                double[] d = Grids.combine(point[block], -1, previous[block]);
                previous[block] = point[block];
                before[block] = lipschitz;
                point = plain.step(block, moved(point, block, omega, d), lipschitz);
            }
            t = next;
            assertStep(method, plain, point);
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void allButApgDescendAndAllButPalmSoonReachAStationaryPoint(PlainBlind plain) {
        for (Function<JointFit, Alternation> solver : METHODS) {
            Alternation method = solver.apply(plain.fit(plain.start(), Serial.workers()));
            double before = plain.value(plain.start());
            for (int k = 0; k < 600; k++) {
                method.step();
                double now = k < 40 ? plain.value(point(method)) : method.objective();
                assertThat(method instanceof Apg || now <= before * (1 + 1e-6))
                        .as("descent in step %d", k)
                        .isTrue();
                before = now;
            }
            assertThat(method.objective()).isCloseTo(plain.value(point(method)), withinPercentage(1e-3));
            assertThat(method.solution().min()).isNotNegative();
            assertThat(method.psf().min()).isNotNegative();
            assertThat(method.psf().get(0, 0, 0)).isZero();
            assertThat(method.psf().sum()).isCloseTo(1, within(1e-6));
            if (!(method instanceof Palm)) {
                assertThat(plain.violation(0, point(method)) + plain.violation(1, point(method)))
                        .as(method.getClass().getSimpleName())
                        .isLessThan(2e-3);
            }
        }
    }

    @Test
    void eachOfTheThreeRulesStopsAtItsFirstChance() {
        PlainBlind plain = problems().findFirst().orElseThrow().getPayload();
        Supplier<Alternation> fresh = () -> new ModifiedPalm(plain.fit(plain.start(), Serial.workers()));
        Alternation stepped = fresh.get();
        List<Double> values = new ArrayList<>();
        List<Double> violations = new ArrayList<>();
        for (int k = 0; k <= 100; k++) {
            values.add(plain.value(point(stepped)));
            violations.add(Math.hypot(plain.violation(0, point(stepped)), plain.violation(1, point(stepped))));
            stepped.step();
        }
        Driver.Trace limited = new StoppingRules(7, 0, 0).run(fresh.get(), done -> {});
        assertThat(limited.objective()).hasSize(8);
        assertThat(limited.converged()).isFalse();
        assertStops(
                new StoppingRules(100, 1e-3, 0),
                fresh.get(),
                k -> values.get(k - 1) - values.get(k) < 1e-3 * values.get(k));
        assertStops(new StoppingRules(100, 0, 0.02), fresh.get(), k -> violations.get(k) < 0.02 * violations.get(0));
    }

    private static void assertStops(StoppingRules rules, Alternation method, IntPredicate met) {
        Driver.Trace trace = rules.run(method, done -> {});
        assertThat(trace.converged()).isTrue();
        assertThat(trace.objective())
                .hasSize(1
                        + IntStream.rangeClosed(1, 100).filter(met).findFirst().orElseThrow());
    }

    private static boolean isSufficient(PlainBlind plain, int block, double[][] point, double c) {
        double[][] next = plain.step(block, point, c);
        double[] d = Grids.combine(next[block], -1, point[block]);
        return plain.value(next)
                <= plain.value(point) + Grids.dot(d, plain.gradient(block, point)) + c / 2 * Grids.dot(d, d);
    }

    /** Any bound will do for the paper, and that this is one is tested apart. */
    private static double lipschitz(PlainBlind plain, int block, double[][] point) {
        JointFit fit = plain.fit(point, Serial.workers());
        return (block == 0 ? fit.image() : fit.psf()).lipschitz();
    }

    private static double[][] moved(double[][] point, int block, double share, double[] d) {
        double[][] next = point.clone();
        next[block] = Grids.combine(point[block], share, d);
        return next;
    }

    private static double[][] point(Alternation method) {
        return new double[][] {Grids.values(method.solution()), Grids.values(method.psf())};
    }

    private static void assertStep(Alternation method, PlainBlind plain, double[][] expected) {
        method.step();
        Grids.assertClose(method.solution(), expected[0], 1e-4);
        Grids.assertClose(method.psf(), expected[1], 1e-4);
        assertThat(method.objective()).isCloseTo(plain.value(expected), withinPercentage(1e-2));
    }
}
