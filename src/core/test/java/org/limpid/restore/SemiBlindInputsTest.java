package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

class SemiBlindInputsTest {
    private static final Grid PSF = Grids.gaussian(Grids.shape("3x3"), 1);
    private static final Grid IMAGE = Grids.random(Grids.shape("9x8"), 1, 9, 1);

    @ParameterizedTest
    @CsvSource({"9x8x4, 3x3, needs a 3D PSF", "9x8, 3x3x3, needs a 2D PSF", "9, 3x3, needs a 1D PSF"})
    void aPsfOfTheWrongRankIsRefused(String image, String psf, String message) {
        assertRefused(
                () -> SemiBlindObjectiveTest.run(
                        with(Runs.defaults()), Grid.filled(Grids.shape(image), 1), Grid.filled(Grids.shape(psf), 1)),
                message);
    }

    @Test
    void anEmptyPsfIsRefusedByEitherSolver() {
        for (boolean spa : List.of(false, true)) {
            assertRefused(
                    () -> SemiBlindObjectiveTest.run(with(Runs.defaults()).spa(spa), IMAGE, new Grid(PSF.shape())),
                    "The PSF is empty");
        }
    }

    @Test
    void badSettingsAreRefusedByName() {
        SemiBlindDeconvolution.Builder settings = with(Runs.defaults());
        assertRefused(() -> settings.noiseSigma(0), "noise-sigma must be above 0");
        assertRefused(() -> settings.psfSigma(Double.NaN), "psf-sigma must be a finite number");
        assertRefused(() -> settings.psfSigma(1e-200), "psf-sigma must be between");
        assertRefused(() -> settings.constraint(Constraint.L1, -1), "bound must be above 0");
        assertRefused(
                () -> with(Runs.defaults().weight(1).prior(Prior.CURVATURE)).build(), "cannot use prior curvature");
    }

    @Test
    void aBadStructureIsRefused() {
        assertRefused(() -> structured(Runs.defaults()), "has 0 images");
        assertRefused(
                () -> structured(Runs.defaults(), Collections.nCopies(65, PSF).toArray(Grid[]::new)), "from 1 to 64");
        assertRefused(() -> structured(Runs.defaults(), PSF, new Grid(PSF.shape())), "image 2 is zero everywhere");
        assertRefused(() -> structured(Runs.defaults(), Grid.filled(PSF.shape(), Double.NaN)), "NaN");
        assertRefused(() -> structured(Runs.defaults(), IMAGE), "is 9x8, but the PSF is 3x3");
        assertRefused(() -> structured(Runs.defaults().recenter(true), PSF), "recenter");
        TheoreticalPsf shape = TheoreticalPsf.builder()
                .model(PsfModel.GAUSSIAN)
                .width(2)
                .pixel(1)
                .build();
        assertRefused(() -> warnings(with(Runs.defaults()).structure(shape)), "has no pupil");
    }

    @Test
    void whatHasNoEffectIsWarnedOf() {
        assertThat(warnings(with(Runs.defaults()).noiseSigma(1).backtracking(false)))
                .containsExactly("noise-sigma", "steplength");
        Deconvolution.Builder image = Runs.defaults()
                .iterations(1)
                .noise(Noise.POISSON)
                .readNoise(1)
                .beta(1)
                .prior(Prior.TV)
                .weight(1)
                .smoothing(2);
        assertThat(warnings(with(image).constraint(Constraint.MAX, 9)))
                .containsExactly("noise poisson", "read-noise", "beta", "prior", "weight", "smoothing");
        assertThat(warnings(with(Runs.defaults().weight(1)).noiseSigma(1).backtracking(true)))
                .isEmpty();
    }

    @Test
    void theOpticalModesSuitThePsfsRank() {
        assertThat(opticalModes(1))
                .containsExactly(
                        "spherical-squared",
                        "defocus-squared",
                        "astigmatism-squared",
                        "oblique-astigmatism-squared",
                        "coma-x",
                        "coma-y");
        assertThat(opticalModes(5))
                .containsExactly("spherical", "astigmatism", "oblique-astigmatism", "coma-x", "coma-y");
    }

    @Test
    void eitherSolverCanBeCancelled() {
        Monitor cancelling = new Monitor() {
            @Override
            public void progress(double fraction) {}

            @Override
            public boolean isCancelled() {
                return true;
            }
        };
        for (Deconvolution.Builder image :
                List.of(Runs.defaults(), Runs.defaults().weight(1))) {
            assertThatThrownBy(
                            () -> with(image).build().restore(Images.toImage(IMAGE), Images.toImage(PSF), cancelling))
                    .isInstanceOf(CancellationException.class);
        }
    }

    private static Set<String> opticalModes(int slices) {
        TheoreticalPsf optics = SemiBlindDefaultsTest.microscope(slices);
        return SemiBlindObjectiveTest.run(
                        with(Runs.defaults().weight(1).iterations(1)).structure(optics),
                        Grids.random(new Shape(9, 8, slices), 1, 9, 1),
                        Images.toGrid(optics.compute()))
                .estimates()
                .keySet();
    }

    private static SemiBlindDeconvolution.Builder with(Deconvolution.Builder image) {
        return SemiBlindDeconvolution.builder(image.build());
    }

    private static void structured(Deconvolution.Builder image, Grid... modes) {
        warnings(with(image).structure(Stream.of(modes).map(Images::toImage).toList()));
    }

    /** What the warnings say has no effect. */
    private static List<String> warnings(SemiBlindDeconvolution.Builder settings) {
        return SemiBlindObjectiveTest.run(settings, IMAGE, PSF).restoration().warnings().stream()
                .map(warning -> warning.replaceFirst(" has no effect.*", ""))
                .toList();
    }

    private static void assertRefused(Runnable call, String message) {
        assertThatThrownBy(call::run).isInstanceOf(BadInputException.class).hasMessageContaining(message);
    }
}
