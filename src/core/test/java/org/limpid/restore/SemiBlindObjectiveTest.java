package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.semiblind.NormFunction;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Dense;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Runs;

/** Semi-blind deconvolution with SPA, through the public API. */
class SemiBlindObjectiveTest {
    private static final Grid PSF = Grids.gaussian(Grids.shape("3x3"), 0.6);
    private static final Grid IMAGE = Grids.random(Grids.shape("7x6"), -0.3, 1, 1);
    private static final double[] SQUARE = {1, 1, 1};

    @ParameterizedTest
    @CsvSource({
        "L1, ABSOLUTE_SUM, false, ZERO",
        "TIKHONOV0, SQUARED_SUM, false, UNKNOWN",
        "TIKHONOV1, SQUARED_SUM, true, REFLEXIVE",
        "TV_ANISO, ABSOLUTE_SUM, true, PERIODIC"
    })
    void theResultMinimisesTheObjectiveForItsPsf(Prior prior, NormFunction.Kind kind, boolean ofD, Boundary boundary) {
        Grid raw = Grids.map(IMAGE, counts -> 4 * (counts + 0.5) + 100);
        Deconvolution.Builder image =
                exhaustive(boundary).prior(prior).weight(8).gain(4).offset(100).background(0.5);
        JointRestoration joint = run(
                SemiBlindDeconvolution.builder(image.build()).noiseSigma(0.4).psfSigma(0.05), raw, PSF);
        NormFunction f = new NormFunction(kind, 8);
        RealVector x = minimiser(joint, boundary, f, ofD);
        Grids.assertClose(Runs.result(joint.restoration()), fieldOfView(x.mapMultiply(4), boundary), 5e-3);
        double misfit = blur(joint, boundary).operate(x).getDistance(Dense.vector(IMAGE)) / 0.1;
        double ofY = joint.estimates().values().stream()
                .mapToDouble(y -> y * y / (0.05 * 0.05))
                .sum();
        assertThat(ofY).isGreaterThan(0.1);
        assertThat(joint.restoration().objective().get(joint.restoration().iterations()))
                .isCloseTo(
                        Dense.size(f, operator(boundary, ofD).operate(x)) + misfit * misfit + ofY,
                        withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource({
        "L1, L1_BALL, false, 10",
        "L2, L2_BALL, false, 2",
        "MAX, MAX_BALL, false, 0.5",
        "GRADIENT_L1, L1_BALL, true, 12",
        "GRADIENT_L2, L2_BALL, true, 2",
        "GRADIENT_MAX, MAX_BALL, true, 0.3"
    })
    void theConstrainedResultIsTheBestInItsBall(Constraint norm, NormFunction.Kind kind, boolean ofD, double bound) {
        for (boolean backtracking : List.of(false, true)) {
            SemiBlindDeconvolution.Builder settings = SemiBlindDeconvolution.builder(
                            exhaustive(Boundary.REFLEXIVE).build())
                    .constraint(norm, bound)
                    .backtracking(backtracking)
                    .noiseSigma(0.1)
                    .psfSigma(0.02);
            JointRestoration joint = run(settings, IMAGE, PSF);
            NormFunction f = new NormFunction(kind, bound);
            Grid x = Runs.result(joint.restoration());
            assertThat(Dense.size(f, operator(Boundary.REFLEXIVE, ofD).operate(Dense.vector(x))))
                    .isCloseTo(bound, withinPercentage(0.01));
            Grids.assertClose(x, minimiser(joint, Boundary.REFLEXIVE, f, ofD).toArray(), 5e-3);
        }
    }

    @Test
    void lostPixelsAreMaskedOnesAndNeitherTheirValuesNorTheThreadsMatter() {
        Grid psf = Acquisition.beam(0.6, 0.5);
        Grid stack = Runs.acquire(Phantom.SPOTS, "30x28x6", psf, 500, SimulatedCamera.Kind.GAUSSIAN)
                .image();
        Grid mask = Grid.of(stack.shape(), (x, y, z) -> y == 3 || z == 4 || (x + y) % 11 == 0 ? 0 : 1);
        Grid holed = Grid.of(stack.shape(), (x, y, z) -> mask.get(x, y, z) > 0 ? stack.get(x, y, z) : Double.NaN);
        Deconvolution.Builder image = Runs.defaults().weight(0.1).iterations(6).voxelSize(1, 1, 2);
        JointRestoration lost = run(SemiBlindDeconvolution.builder(image.build()), holed, psf);
        JointRestoration masked = run(
                SemiBlindDeconvolution.builder(
                        image.mask(Images.toImage(mask)).threads(2).build()),
                stack,
                psf);
        Grids.assertIdentical(Runs.result(masked.restoration()), Runs.result(lost.restoration()));
        assertThat(masked.estimates()).isEqualTo(lost.estimates());
        assertThat(lost.restoration().warnings()).singleElement().asString().contains("NaN");
    }

    @Test
    void aCollapseIsWarnedOfOrUndoneIfPsfSigmaWasLeftOpen() {
        Grid psf = Grids.gaussian(Grids.shape("5x5"), 2);
        Grid image = Runs.acquire(Phantom.CELLS, "32x32", psf, 1000, SimulatedCamera.Kind.GAUSSIAN)
                .image();
        Deconvolution settings = Runs.defaults()
                .weight(0.1)
                .iterations(40)
                .boundary(Boundary.REFLEXIVE)
                .build();
        JointRestoration free =
                run(SemiBlindDeconvolution.builder(settings).noiseSigma(3).psfSigma(1), image, psf);
        assertThat(free.keptPsf()).isFalse();
        assertThat(free.restoration().warnings()).singleElement().asString().contains("collapsed");

        JointRestoration undone = run(SemiBlindDeconvolution.builder(settings).noiseSigma(1e-3), image, psf);
        assertThat(undone.keptPsf()).isTrue();
        assertThat(undone.restoration().warnings()).isEmpty();
        Grids.assertClose(Images.toGrid(undone.psf()), psf, 1e-6);
    }

    @Test
    void spaFindsItsOwnWeightAndNoise() {
        Acquisition test = Runs.acquire(Phantom.CELLS, "48x40", Runs.PSF, 200, SimulatedCamera.Kind.GAUSSIAN);
        Restoration restored = run(
                        SemiBlindDeconvolution.builder(Runs.defaults()
                                        .prior(Prior.TIKHONOV1)
                                        .iterations(30)
                                        .build())
                                .spa(true),
                        test.image(),
                        Runs.PSF)
                .restoration();
        assertThat(Runs.number(restored, "noise-sigma")).isCloseTo(3, withinPercentage(15));
        assertThat(Runs.improvement(test, Runs.result(restored))).isGreaterThan(3);
    }

    @Test
    void aGivenStructureIsInThePsfsUnits() {
        Grid psf = Grids.map(PSF, value -> 50 * value);
        Grid change = Grids.random(PSF.shape(), -5, 5, 3);
        Deconvolution image = Runs.defaults().weight(1).iterations(3).build();
        JointRestoration joint = run(
                SemiBlindDeconvolution.builder(image)
                        .structure(List.of(Images.toImage(change)))
                        .noiseSigma(0.1)
                        .psfSigma(1),
                IMAGE,
                psf);
        double y = joint.estimates().get("mode-1");
        assertThat(Math.abs(y)).isGreaterThan(0.01);
        Grids.assertClose(
                Images.toGrid(joint.psf()), Grids.combine(Grids.values(PSF), y / 50, Grids.values(change)), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 7})
    void aFlatImageStaysAsItIs(double level) {
        Grid flat = Grid.filled(IMAGE.shape(), level);
        for (Deconvolution.Builder image :
                List.of(Runs.defaults(), Runs.defaults().weight(1))) {
            Grid result = Runs.result(run(SemiBlindDeconvolution.builder(image.build()), flat, PSF)
                    .restoration());
            assertThat(Grids.values(result)).containsOnly(new double[] {level}, within(1e-3));
        }
    }

    static JointRestoration run(SemiBlindDeconvolution.Builder settings, Grid image, Grid psf) {
        return settings.build().restore(Images.toImage(image), Images.toImage(psf));
    }

    private static Deconvolution.Builder exhaustive(Boundary boundary) {
        return Runs.defaults().boundary(boundary).iterations(400).tolerance(0);
    }

    /** For a noise of 0.1 counts. */
    private static RealVector minimiser(JointRestoration joint, Boundary boundary, NormFunction f, boolean ofD) {
        return Dense.minimise(blur(joint, boundary), Dense.vector(IMAGE), 0.1 * 0.1 / 2, f, operator(boundary, ofD));
    }

    private static RealMatrix blur(JointRestoration joint, Boundary boundary) {
        return Dense.blur(IMAGE.shape(), Images.toGrid(joint.psf()), Extension.valueOf(boundary.name()));
    }

    private static RealMatrix operator(Boundary boundary, boolean ofD) {
        Shape domain = domain(boundary);
        return ofD ? Dense.differences(domain, SQUARE) : MatrixUtils.createRealIdentityMatrix((int) domain.count());
    }

    private static Grid fieldOfView(RealVector x, Boundary boundary) {
        int margin = boundary == Boundary.UNKNOWN ? 1 : 0;
        return Grids.of(domain(boundary), x.toArray()).crop(new int[] {margin, margin, 0}, IMAGE.shape());
    }

    private static Shape domain(Boundary boundary) {
        return new PlainBlur(IMAGE.shape(), PSF, Extension.valueOf(boundary.name())).domain();
    }
}
