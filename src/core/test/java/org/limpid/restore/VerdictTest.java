package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.run;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.noise.EmptyField;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;

/** Each cause of a poor result is named, and a sound one is left alone. */
class VerdictTest {
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 0);

    @Test
    void aSoundImageIsGood() {
        Restoration restored = run(defaults(), cells().image(), PSF);

        assertThat(restored.verdict()).isEqualTo(Verdict.GOOD);
        assertThat(restored.reasons()).isEmpty();
        assertThat(restored.warnings()).isEmpty();
    }

    @Test
    void anEmptyFieldIsBadWhateverIsGiven() {
        Grid empty = CAMERA.expose(Grid.filled(Grids.shape("64x64"), 20), 1);

        for (Deconvolution.Builder settings :
                new Deconvolution.Builder[] {defaults(), defaults().weight(0.1)}) {
            Restoration restored = run(settings, empty, PSF);

            assertThat(restored.verdict()).isEqualTo(Verdict.BAD);
            assertThat(restored.reasons().get(0)).contains("no signal", "Check the channel");
            assertThat(restored.warnings()).containsAll(restored.reasons());
        }
    }

    @ParameterizedTest
    @CsvSource({"40x40, 0", "200x150, 0", "200x150, 0.05", "48x48x12, 0", "1x3000, 0", "3000x1, 0.001"})
    void noiseIsEmptyUnderAnyIlluminationUntilOneSpotIsAdded(String size, double gradient) {
        for (int seed = 0; seed < 5; seed++) {
            Grid light = Grid.of(Grids.shape(size), (x, y, z) -> 20 + gradient * x);
            Grid spot = Grid.of(
                    light.shape(),
                    (x, y, z) -> light.get(x, y, z)
                            + 80
                                    * Math.exp(-(Math.pow(x - light.shape().nx() / 2, 2)
                                                    + Math.pow(y - light.shape().ny() / 2, 2)
                                                    + z * z)
                                            / 8));

            assertThat(EmptyField.is(CAMERA.expose(light, seed))).isTrue();
            assertThat(EmptyField.is(CAMERA.expose(spot, seed))).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({"CELLS, 2", "FIBRES, 3", "SPOTS, 10"})
    void aFewPhotonsAreSignal(Phantom phantom, double photons) {
        assertThat(EmptyField.is(acquire(phantom, "96x96", PSF, photons, SimulatedCamera.Kind.POISSON)
                        .image()))
                .isFalse();
    }

    @Test
    void aRunThatIsCutShortIsDoubtful() {
        Grid image = cells().image();
        Restoration restored = run(defaults().weight(0.01).iterations(3), image, PSF);

        assertThat(restored.verdict()).isEqualTo(Verdict.DOUBTFUL);
        assertThat(restored.reasons()).singleElement().asString().contains("not converged", "Raise iterations");
        assertThat(run(defaults().solver(Solver.RL).iterations(3), image, PSF).verdict())
                .isEqualTo(Verdict.GOOD);
        assertThat(run(defaults().weight(0.01).iterations(3).tolerance(0), image, PSF)
                        .verdict())
                .isEqualTo(Verdict.GOOD);
    }

    @Test
    void aPsfThatCannotExplainTheImageIsNamed() {
        Grid image = acquire(Phantom.SPOTS, "96x96", PSF, 2000, SimulatedCamera.Kind.POISSON)
                .image();
        Restoration restored = run(defaults(), image, Acquisition.beam(3, 0));

        assertThat(restored.verdict()).isNotEqualTo(Verdict.GOOD);
        assertThat(restored.reasons())
                .anyMatch(reason -> reason.contains("The PSF does not fit") && reason.contains("pixel size"));
    }
}
