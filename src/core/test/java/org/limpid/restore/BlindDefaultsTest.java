package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Blind deconvolution with nothing set, against deconvolution with the same start. */
class BlindDefaultsTest {

    private static final Grid PSF = Acquisition.beam(1.6, 0);

    private static BlindDeconvolution.Builder blind() {
        return BlindDeconvolution.builder(Runs.defaults().build());
    }

    private static JointRestoration run(BlindDeconvolution.Builder settings, Grid image, Grid start) {
        return settings.build().restore(Images.toImage(image), Images.toImage(start));
    }

    private static Acquisition small() {
        return Runs.acquire(Phantom.FIBRES, "40x36", PSF, 1000, SimulatedCamera.Kind.POISSON);
    }

    @ParameterizedTest
    @CsvSource({"CELLS, POISSON, 2.3", "SPOTS, GAUSSIAN, 1.1"})
    @Tag("quality")
    void aStartOfTheWrongWidthIsMended(Phantom phantom, SimulatedCamera.Kind noise, double sigma) {
        Acquisition acquired = Runs.acquire(phantom, "48x48", PSF, 300, noise);
        Grid start = Acquisition.beam(sigma, 0);
        JointRestoration result = run(blind().iterations(2), acquired.image(), start);
        assertThat(result.keptPsf()).isFalse();
        assertThat(sigma * result.estimates().get("lateral-stretch")).isBetween(1.3, 1.7);
        assertThat(Runs.improvement(acquired, Runs.result(result.restoration())))
                .isGreaterThan(2 + Runs.improvement(acquired, Runs.restore(Runs.defaults(), acquired.image(), start)));
    }

    /** Small spots are where the objective's own minimum, and the best prediction too, lie furthest from the truth. */
    @Test
    void theTruePsfIsKeptAndGivesWhatDeconvolutionDoes() {
        Grid image = Runs.acquire(Phantom.SPOTS, "48x48", PSF, 300, SimulatedCamera.Kind.POISSON)
                .image();
        JointRestoration result = run(blind(), image, PSF);
        assertThat(result.keptPsf()).isTrue();
        assertThat(result.estimates()).isEmpty();
        assertThat(result.restoration().notes()).anyMatch(note -> note.contains("the given PSF is kept"));
        Grids.assertClose(Images.toGrid(result.psf()), PSF, 1e-6);
        Grids.assertIdentical(Runs.result(result.restoration()), Runs.restore(Runs.defaults(), image, PSF));
    }

    @Test
    @Tag("quality")
    void aStartOfTheWrongShapeIsMended() {
        Grid slanted = Grids.normalised(Grid.of(
                PSF.shape(), (x, y, z) -> Math.exp(-Math.pow((x + y - 14) / 4.6, 2) - Math.pow((x - y) / 2.2, 2))));
        Acquisition acquired = Runs.acquire(Phantom.CELLS, "56x56", slanted, 1000, SimulatedCamera.Kind.POISSON);
        JointRestoration result = run(blind(), acquired.image(), PSF);
        Grid estimate = Images.toGrid(result.psf());
        assertThat(estimate.sum()).isCloseTo(1, within(1e-5));
        assertThat(Grids.relativeError(estimate.centred(PSF.shape()), slanted))
                .isLessThan(0.75 * Grids.relativeError(PSF, slanted));
        assertThat(Runs.improvement(acquired, Runs.result(result.restoration())))
                .isGreaterThan(2 + Runs.improvement(acquired, Runs.restore(Runs.defaults(), acquired.image(), PSF)));
    }

    @Test
    @Tag("quality")
    void aStackGetsItsDepthMended() {
        Shape taps = Grids.shape("5x5x9");
        Grid psf = Grids.gaussian(taps, 1);
        Grid deep = Grids.normalised(Grid.of(taps, (x, y, z) -> psf.get(x, y, 4) * Math.exp(-(z - 4) * (z - 4) / 7.0)));
        Acquisition acquired = Runs.acquire(Phantom.CELLS, "20x20x8", psf, 500, SimulatedCamera.Kind.POISSON);
        JointRestoration result = run(blind().iterations(2), acquired.image(), deep);
        assertThat(Grids.relativeError(Images.toGrid(result.psf()).centred(taps), psf))
                .isLessThan(0.7 * Grids.relativeError(deep, psf));
    }

    @Test
    void neitherTheScaleNorTheThreadsMatter() {
        Grid image = small().image();
        Grid start = Acquisition.beam(2.3, 0);
        JointRestoration plain = run(blind().iterations(2), image, start);
        JointRestoration scaled = run(
                BlindDeconvolution.builder(Runs.defaults().threads(2).build()).iterations(2),
                Grids.map(image, value -> value * 1e-6),
                start);
        assertThat(plain.keptPsf()).isFalse();
        Grids.assertClose(Images.toGrid(scaled.psf()), Images.toGrid(plain.psf()), 1e-3);
    }

    @ParameterizedTest
    @CsvSource({"8x8, 10, too few pixels", "40x36, 0, kept", "40x36, 10, kept"})
    void whereThereIsNothingToSeeThePsfIsKept(String size, double noise, String note) {
        Grid flat = Grids.map(Grids.random(Grids.shape(size), 0, 1, 1), value -> 100 + noise * value);
        JointRestoration result = run(blind().iterations(2), flat, PSF);
        assertThat(result.keptPsf()).isTrue();
        assertThat(result.restoration().notes()).anyMatch(said -> said.contains(note));
    }

    @Test
    void aStartOfOneVoxelIsKeptWithTheReasonAndTheRemedy() {
        TheoreticalPsf optics = TheoreticalPsf.builder()
                .na(1.3)
                .immersion(1.515)
                .wavelength(520)
                .pixel(90)
                .build();
        for (BlindDeconvolution.Builder settings : List.of(
                blind(), blind().psfWeight(1), blind().psfModel(PsfForm.PUPIL).optics(optics))) {
            JointRestoration result = run(settings.iterations(2), small().image(), Grid.filled(new Shape(1, 1, 1), 1));
            assertThat(Images.shape(result.psf()).count()).isOne();
            assertThat(result.restoration().notes())
                    .anyMatch(note -> note.contains("a single voxel") && note.contains("as wide as the blur"));
        }
    }

    @Test
    void progressRisesAndLostPixelsAreSaidOnce() {
        Grid image = small().image();
        image.set(5, 5, 0, Double.NaN);
        List<Double> progress = new ArrayList<>();
        Grid support = Grid.filled(Grids.shape("9x9"), 1);
        JointRestoration result = blind().iterations(2)
                .support(Images.toImage(support))
                .build()
                .restore(Images.toImage(image), Images.toImage(PSF), progress::add);
        assertThat(progress).isSorted().allMatch(done -> done >= 0 && done < 1);
        assertThat(result.restoration().warnings()).singleElement().asString().contains("NaN");
        assertThat(Images.shape(result.psf())).isEqualTo(support.shape());
    }

    @Test
    void aRunCanBeCancelled() {
        Monitor impatient = new Monitor() {
            private int calls;

            @Override
            public void progress(double fraction) {
                calls++;
            }

            @Override
            public boolean isCancelled() {
                return calls > 3;
            }
        };
        for (BlindDeconvolution.Builder settings : List.of(
                blind(),
                BlindDeconvolution.builder(Runs.defaults().weight(1).build()).psfWeight(1))) {
            assertThatThrownBy(() ->
                            settings.build().restore(Images.toImage(small().image()), Images.toImage(PSF), impatient))
                    .isInstanceOf(CancellationException.class);
        }
    }
}
