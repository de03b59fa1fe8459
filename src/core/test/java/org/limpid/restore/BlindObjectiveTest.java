package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.Models;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlind;
import org.limpid.testing.Runs;

/** Blind deconvolution with a given weight on the PSF. */
class BlindObjectiveTest {

    private static final Grid START = Grids.gaussian(Grids.shape("7x7"), 1.5);
    private static final Grid IMAGE = Runs.acquire(
                    Phantom.CELLS, "24x20", Grids.gaussian(START.shape(), 1.2), 200, SimulatedCamera.Kind.GAUSSIAN)
            .image();

    private static Deconvolution.Builder image() {
        return Runs.defaults().weight(1).beta(5);
    }

    private static BlindDeconvolution.Builder blind(Deconvolution.Builder image) {
        return BlindDeconvolution.builder(image.build()).psfWeight(2e5);
    }

    private static JointRestoration run(BlindDeconvolution.Builder settings, Grid image, Grid psf) {
        return settings.build().restore(Images.toImage(image), Images.toImage(psf));
    }

    @ParameterizedTest
    @CsvSource({
        "GPAM, HYPERSURFACE, 1, TIKHONOV0, 1e5, PERIODIC",
        "MPALM, TIKHONOV1, 0.02, HYPERSURFACE, 2e4, REFLEXIVE",
        "APG, TIKHONOV0, 0.01, TIKHONOV1, 2e5, ZERO"
    })
    void theResultIsAStationaryPointOfThePapersObjectiveInTheUsersUnits(
            BlindSolver solver, Prior prior, double weight, Prior psfPrior, double psfWeight, Boundary boundary) {
        Grid raw = Grids.map(IMAGE, count -> 2 * (count + 7) + 100);
        raw.set(3, 4, 0, Double.NaN);
        Grid mask = Grid.of(IMAGE.shape(), (x, y, z) -> x == 10 && y < 5 ? 0 : 1);
        Deconvolution.Builder image =
                image().prior(prior).weight(weight).boundary(boundary).mask(Images.toImage(mask));
        JointRestoration result = run(
                blind(image.gain(2).offset(100).background(7))
                        .solver(solver)
                        .psfPrior(psfPrior)
                        .psfWeight(psfWeight)
                        .psfBeta(0.01)
                        .tolerance(0)
                        .iterations(1500),
                raw,
                START);
        mask.set(3, 4, 0, 0);
        PlainBlind plain = new PlainBlind(
                new Measurement(IMAGE, mask, 0),
                Extension.valueOf(boundary.name()),
                Grid.filled(START.shape(), 1),
                new Penalty(Models.of(prior).orElseThrow(), weight, 5),
                new Penalty(Models.of(psfPrior).orElseThrow(), psfWeight, 0.01));
        double[][] point = {
            Grids.values(Grids.map(Runs.result(result.restoration()), value -> value / 2)),
            Grids.values(Images.toGrid(result.psf()))
        };
        List<Double> objective = result.restoration().objective();
        assertThat(objective.get(objective.size() - 1)).isCloseTo(plain.value(point), withinPercentage(0.01));
        double[][] first = {Grids.values(Grids.map(IMAGE, value -> Math.max(0, value))), Grids.values(START)};
        assertThat(plain.violation(0, point)).isLessThan(2e-3 * plain.violation(0, first));
        assertThat(plain.step(1, point, 1e7)[1]).containsExactly(point[1], within(1e-5));
        assertThat(result.keptPsf()).isFalse();
        assertThat(result.restoration().settings())
                .containsEntry("solver", solver.toString())
                .containsEntry("noise", "gaussian");
    }

    @Test
    void aStackWithUnknownMarginsGetsANearerPsfWhateverTheThreads() {
        Shape taps = Grids.shape("7x7x7");
        Grid psf = Grids.gaussian(taps, 1.1);
        Grid start = Grids.gaussian(taps, 1.6);
        Acquisition stack = Runs.acquire(Phantom.SPOTS, "24x20x10", psf, 200, SimulatedCamera.Kind.GAUSSIAN);
        List<JointRestoration> results = Stream.of(1, 2)
                .map(threads -> run(
                        blind(image().weight(0.3).threads(threads))
                                .psfWeight(3e5)
                                .iterations(30),
                        stack.image(),
                        start))
                .toList();
        Grid estimate = Images.toGrid(results.get(0).psf());
        assertThat(Grids.relativeError(estimate, psf)).isLessThan(0.6 * Grids.relativeError(start, psf));
        Grid held = Runs.restore(
                image().weight(0.3)
                        .noise(Noise.GAUSSIAN)
                        .prior(Prior.HYPERSURFACE)
                        .iterations(100),
                stack.image(),
                start);
        assertThat(Runs.improvement(stack, Runs.result(results.get(0).restoration())))
                .isGreaterThan(2 + Runs.improvement(stack, held));
        Grids.assertIdentical(Images.toGrid(results.get(1).psf()), estimate);
        Grids.assertIdentical(
                Runs.result(results.get(1).restoration()),
                Runs.result(results.get(0).restoration()));
    }

    @Test
    void theEstimateHasTheSupportsSizeAndStaysInside() {
        Grid cross = Grid.of(Grids.shape("11x9"), (x, y, z) -> x == 5 || y == 4 ? 255 : 0);
        JointRestoration result =
                run(blind(image()).psfWeight(1e7).support(Images.toImage(cross)).iterations(20), IMAGE, START);
        Grid psf = Images.toGrid(result.psf());
        assertThat(psf.shape()).isEqualTo(cross.shape());
        assertThat(Grids.dot(psf, cross)).isCloseTo(255, within(1e-3));
        assertThat(psf.sum()).isCloseTo(1, within(1e-6));
        assertThat(psf.get(1, 4, 0)).as("a tap that the start lacked").isPositive();
        assertThat(result.restoration().notes()).anyMatch(note -> note.contains("outside the support"));
    }

    @Test
    void aCollapseAndIdleSettingsAreWarnedOf() {
        assertThat(run(blind(image()), IMAGE, START).restoration().warnings()).isEmpty();
        JointRestoration result =
                run(blind(image().iterations(3)).psfPrior(Prior.NONE).psfBeta(1), IMAGE, START);
        assertThat(Images.toGrid(result.psf()).max()).isGreaterThan(0.5f);
        assertThat(String.join("\n", result.restoration().warnings()))
                .contains(
                        "has collapsed",
                        "psf-weight has no effect",
                        "psf-beta has no effect",
                        "iterations and tolerance have no effect");
    }

    @Test
    void theReportedSettingsRepeatARunWhoseImageWeightWasAutomatic() {
        JointRestoration first = run(blind(Runs.defaults()).iterations(10), IMAGE, START);
        Deconvolution.Builder again = Runs.defaults()
                .weight(Runs.number(first.restoration(), "weight"))
                .beta(Runs.number(first.restoration(), "beta"));
        Grids.assertIdentical(
                Images.toGrid(run(blind(again).iterations(10), IMAGE, START).psf()), Images.toGrid(first.psf()));
    }

    static Stream<Arguments> refusals() {
        Grid stack = Grids.random(Grids.shape("8x8x4"), 0, 1, 1);
        Grid corner = Grid.of(Grids.shape("21x21"), (x, y, z) -> x + y == 0 ? 1 : 0);
        return Stream.of(
                refusal("The PSF is empty", () -> run(blind(image()), IMAGE, new Grid(START.shape()))),
                refusal("The PSF is missing", () -> blind(image()).build().restore(Images.toImage(IMAGE), null)),
                refusal("needs a 3D PSF", () -> run(blind(image()), stack, START)),
                refusal("needs a 2D PSF", () -> run(BlindDeconvolution.builder(image().build()), IMAGE, stack)),
                refusal("needs a 2D PSF", () -> run(blind(image()), IMAGE, Grid.filled(Grids.shape("5"), 1))),
                refusal(
                        "zero everywhere",
                        () -> run(blind(image()).support(Images.toImage(new Grid(START.shape()))), IMAGE, START)),
                refusal("no light inside", () -> run(blind(image()).support(Images.toImage(corner)), IMAGE, START)),
                refusal("support of one slice", () -> run(blind(image()).support(Images.toImage(stack)), IMAGE, START)),
                refusal(
                        "not curvature",
                        () -> blind(image().prior(Prior.CURVATURE)).build()),
                refusal(
                        "must be gaussian",
                        () -> blind(image().noise(Noise.POISSON)).build()),
                refusal(
                        "noise cauchy",
                        () -> BlindDeconvolution.builder(
                                        image().noise(Noise.CAUCHY).build())
                                .build()),
                refusal("psf-prior must be", () -> blind(image()).psfPrior(Prior.TV)),
                refusal("psf-weight must be at least 0", () -> blind(image()).psfWeight(-1)),
                refusal("psf-weight is 1.0E300", () -> run(blind(image()).psfWeight(1e300), IMAGE, START)),
                refusal(
                        "psf-beta is 1.0E-30",
                        () -> run(blind(image()).psfPrior(Prior.HYPERSURFACE).psfBeta(1e-30), IMAGE, START)),
                refusal("gradient-tolerance must be", () -> blind(image()).gradientTolerance(Double.NaN)));
    }

    private static Arguments refusal(String message, Runnable attempt) {
        return Arguments.of(message, attempt);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refusals")
    void badInputIsRefusedByItsCause(String message, Runnable attempt) {
        assertThatThrownBy(attempt::run).isInstanceOf(BadInputException.class).hasMessageContaining(message);
    }
}
