package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.fourier.ReferenceConvolution;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** The objective and the units of the result are exactly the documented ones. */
class ConventionsTest {
    private static final double GAIN = 4;
    private static final double OFFSET = 100;

    static List<Problem> problems() {
        List<Problem> problems = new ArrayList<>();
        for (Noise noise : Problem.NOISES) {
            for (Prior prior : Problem.PRIORS) {
                // The margin of the unknown boundary is cropped, so its objective cannot be told from the result.
                Extension extension = Extension.values()[1 + problems.size() % 3];
                problems.add(
                        Problem.of("10x8x4", "4x3x3", extension, noise, prior).withMaskAndBackground());
            }
        }
        return problems;
    }

    @ParameterizedTest
    @MethodSource("problems")
    void reportedObjectiveIsThatOfTheResult(Problem problem) {
        Restoration restoration = solve(problem, defaults().iterations(15));
        List<Double> objective = restoration.objective();
        assertThat(objective).hasSize(1 + restoration.iterations()).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(objective.get(restoration.iterations()))
                .isCloseTo(
                        problem.objective(Grids.map(result(restoration), value -> value / GAIN)),
                        withinPercentage(1e-3));
    }

    @Test
    void theUnknownBoundaryCropsTheSolutionOfTheLargerProblem() {
        Problem problem = Problem.of("12x10", "4x5", Extension.UNKNOWN, Noise.POISSON, Prior.TIKHONOV0)
                .withMaskAndBackground();
        Algorithm algorithm = problem.vmilan(Metric.MM, StepLength.BB, Serial.workers());
        new Driver(300, 0).run(algorithm, done -> {});
        Grid expected =
                algorithm.solution().crop(new int[] {1, 2, 0}, problem.blur().image());
        assertClose(
                result(solve(problem, defaults().iterations(300).tolerance(0))),
                Grids.map(expected, x -> GAIN * x),
                2e-3);
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "HYPERSURFACE", "CURVATURE", "ADAPTIVE", "TIKHONOV0", "TIKHONOV1", "L1"})
    void sgpIsVmilanForSmoothPriors(Prior prior) {
        Grid image = cells().image();
        assertIdentical(
                restore(defaults().prior(prior).iterations(20).solver(Solver.SGP), image, PSF),
                restore(defaults().prior(prior).iterations(20).solver(Solver.VMILAN), image, PSF));
    }

    @Test
    void richardsonLucyStartsFlatSoThatItsFirstStepIsTheBackProjection() {
        Grid image = cells().image();
        Grid psf = Grids.randomPsf(new Shape(6, 7, 1), 1);
        Grid first =
                restore(defaults().solver(Solver.RL).boundary(Boundary.PERIODIC).iterations(1), image, psf);
        assertClose(
                first, new PlainBlur(image.shape(), psf, Extension.PERIODIC).applyAdjoint(Grids.values(image)), 1e-5);
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "POISSON", "CAUCHY"})
    void offsetIsRemovedInRawUnitsAndBackgroundInCounts(Noise noise) {
        Grid flat = Grid.filled(new Shape(20, 20, 1), 500);
        Grid restored =
                restore(defaults().noise(noise).gain(GAIN).offset(OFFSET).background(10), flat, PSF);
        assertClose(restored, Grid.filled(flat.shape(), 500 - OFFSET - GAIN * 10), 1e-4);
    }

    @Test
    void byDefaultTheMeanIsKept() {
        Grid image = Grids.map(cells().image(), count -> GAIN * count + OFFSET);
        assertThat(restore(defaults().boundary(Boundary.REFLEXIVE), image, PSF).mean())
                .isCloseTo(image.mean(), withinPercentage(0.5));
        // Light crosses an unknown boundary, so only pixels that see none of the margin have a mean to keep.
        Grid blurred = ReferenceConvolution.valid(restore(defaults(), image, PSF), PSF);
        Grid inner = image.crop(new int[] {6, 6, 0}, blurred.shape());
        assertThat(blurred.mean()).isCloseTo(inner.mean(), withinPercentage(0.5));
    }

    @Test
    void gaussianCauchyAndRichardsonLucyTakeTheDataAsTheyAre() {
        Grid image = Grids.map(cells().image(), count -> GAIN * count + OFFSET);
        for (Deconvolution.Builder settings : List.of(
                defaults().noise(Noise.GAUSSIAN),
                defaults().noise(Noise.CAUCHY),
                defaults().solver(Solver.RL))) {
            assertThat(run(settings.iterations(1), image, PSF).settings())
                    .containsAllEntriesOf(Map.of("gain", "1", "offset", "0", "background", "0"));
        }
    }

    @Test
    void theSumOfThePsfDoesNotMatter() {
        Grid image = cells().image();
        assertIdentical(restore(defaults(), image, Grids.map(PSF, tap -> 4096 * tap)), restore(defaults(), image, PSF));
    }

    @Test
    void aFlatPsfRestoresAStackSliceBySlice() {
        Grid stack = acquire(Phantom.SPOTS, "24x20x3", PSF, 200, SimulatedCamera.Kind.POISSON)
                .image();
        Deconvolution.Builder settings = defaults()
                .noise(Noise.POISSON)
                .gain(1)
                .offset(0)
                .background(0)
                .weight(0.02)
                .beta(1);
        Restoration whole = run(settings, stack, PSF);
        double objective = 0;
        for (int z = 0; z < 3; z++) {
            Restoration alone = run(settings, Grids.slice(stack, z), PSF);
            assertIdentical(Grids.slice(result(whole), z), result(alone));
            objective += alone.objective().get(alone.iterations());
        }
        assertThat(whole.objective().get(whole.iterations())).isCloseTo(objective, withinPercentage(1e-9));
        assertThat(whole.notes()).containsExactly("The PSF is 2D, so the stack is restored slice by slice.");
    }

    /** Poses a problem through the public API, with its data in raw units. */
    private static Restoration solve(Problem problem, Deconvolution.Builder settings) {
        double[] voxel = Problem.voxel();
        settings.noise(problem.noise())
                .prior(problem.prior())
                .weight(problem.weight())
                .boundary(Boundary.valueOf(problem.blur().extension().name()))
                .beta(Formulas.BETA)
                .cauchyScale(Formulas.CAUCHY_SCALE)
                .readNoise(GAIN * Formulas.READ_NOISE)
                .gain(GAIN)
                .offset(OFFSET)
                .background(problem.measured().background())
                .mask(Images.toImage(problem.measured().mask()))
                .voxelSize(voxel[0], voxel[1], voxel[2]);
        return run(
                settings,
                Grids.map(problem.measured().data(), count -> GAIN * count + OFFSET),
                problem.blur().psf());
    }
}
