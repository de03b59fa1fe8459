package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;
import org.limpid.testing.Serial;

/** Semi-blind deconvolution with no weight: the estimates and their guard. */
@Tag("quality")
class SemiBlindDefaultsTest {
    private static final Grid PSF = Grids.gaussian(Grids.shape("5x5"), 2);

    @Test
    void withEachClassOffItIsNeverWorseThanDeconvolveAndGainsOnTheWhole() {
        Structure classes = new SymmetryClasses(PSF).structure();
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        for (int seed = 1; seed <= 10; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Grid given = classes.physical(DoubleStream.generate(() -> 0.3 * random.nextGaussian())
                    .limit(6)
                    .toArray());
            Acquisition test = acquire(Phantom.values()[seed % 3], 112, PSF, seed);
            JointRestoration joint = run(quick(), test.image(), given);
            // A kept PSF gives the result of deconvolve, as the next test shows.
            Grid result = Runs.result(joint.restoration());
            Grid plain = joint.keptPsf() ? result : Runs.restore(quick(), test.image(), given);
            double error = Grids.relativeError(result, test.truth());
            double before = Grids.relativeError(plain, test.truth());
            // Where the weight is at its floor, a PSF that is a little too wide beats even the true one.
            double exact = Grids.relativeError(Runs.restore(quick(), test.image(), PSF), test.truth());
            assertThat(error).as("seed %d", seed).isLessThanOrEqualTo(Math.max(1.02 * before, exact));
            ratios.accept(error / before);
        }

        assertThat(ratios.getAverage()).isLessThan(0.9);
    }

    @Test
    void aRightPsfIsKeptAndTheResultIsThatOfDeconvolve() {
        Grid image = acquire(Phantom.FIBRES, 64, PSF, 1).image();
        JointRestoration joint = run(quick(), image, PSF);
        assertThat(joint.keptPsf()).isTrue();
        assertThat(joint.estimates()).isEmpty();
        assertThat(joint.restoration().notes()).anyMatch(note -> note.startsWith("The given PSF is kept"));
        Grids.assertIdentical(Runs.result(joint.restoration()), Runs.restore(quick(), image, PSF));
    }

    @Test
    void theEstimateWithstandsLostPixelsAndDependsOnNeitherScaleNorThreads() {
        Grid given = new SymmetryClasses(PSF).structure().physical(new double[] {-0.3, -0.3, -0.2, 0.2, 0.3, 0.4});
        Grid image = acquire(Phantom.SPOTS, 112, PSF, 2).image();
        IntStream.range(0, 20).forEach(i -> image.set(3 * i, 7 * i % 64, 0, Double.NaN));
        List<Double> progress = new ArrayList<>();
        JointRestoration joint = SemiBlindDeconvolution.builder(quick().build())
                .build()
                .restore(Images.toImage(image), Images.toImage(given), progress::add);
        Grid found = Images.toGrid(joint.psf());
        assertThat(Grids.relativeError(found, PSF))
                .as("%s", joint.restoration().notes())
                .isLessThan(0.5 * Grids.relativeError(given, PSF));
        assertThat(progress).isSorted();
        assertThat(joint.restoration().warnings()).hasSize(1);
        Grids.assertClose(Runs.result(joint.restoration()), Runs.restore(quick(), image, found), 1e-2);

        Grids.assertIdentical(
                Runs.result(run(quick().threads(2), image, given).restoration()), Runs.result(joint.restoration()));
        Grids.assertClose(
                Images.toGrid(
                        run(quick(), Grids.map(image, v -> 1e-7 * v), given).psf()),
                found,
                1e-2);
    }

    @Test
    void comaIsFoundWithItsSign() {
        TheoreticalPsf optics = microscope(1);
        Grid given = Images.toGrid(optics.compute());
        Grid truth = optics.optics()
                .aberrated(given.shape(), quick().build().settings().voxel(), Serial.workers())
                .with(0, 0, 0, 0, 0, -0.06);
        Acquisition test = acquire(Phantom.SPOTS, 64, truth, 1);
        JointRestoration joint = SemiBlindObjectiveTest.run(
                SemiBlindDeconvolution.builder(quick().build()).structure(optics), test.image(), given);
        assertThat(joint.estimates().get("coma-y")).isBetween(-0.1, -0.03);
        assertThat(joint.estimates().get("coma-x")).isCloseTo(0, within(0.03));
        assertThat(Runs.improvement(test, Runs.result(joint.restoration())))
                .isGreaterThan(1 + Runs.improvement(test, Runs.restore(quick(), test.image(), given)));
    }

    static TheoreticalPsf microscope(int slices) {
        return TheoreticalPsf.builder()
                .na(1.4)
                .immersion(1.518)
                .wavelength(520)
                .pixel(80)
                .step(200)
                .size(13, 13, slices)
                .build();
    }

    /** With one prior to search. */
    private static Deconvolution.Builder quick() {
        return Runs.defaults().prior(Prior.CURVATURE).iterations(60);
    }

    private static JointRestoration run(Deconvolution.Builder settings, Grid image, Grid psf) {
        return SemiBlindObjectiveTest.run(SemiBlindDeconvolution.builder(settings.build()), image, psf);
    }

    private static Acquisition acquire(Phantom phantom, int side, Grid psf, long seed) {
        Grid scene = phantom.draw(Shape.scene(new Shape(side, side, 1), psf.shape()), 1, seed);
        return Acquisition.of(scene, psf, 2000, new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0), seed);
    }
}
