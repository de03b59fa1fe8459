package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

class WaveletPriorTest {
    @ParameterizedTest
    @CsvSource({"64x56, 0", "500x24, 0", "28x24x10, 1"})
    void waveletsMendWhatTooSmoothAPilotHasLost(String size, double depth) {
        Grid psf = Acquisition.beam(1.3, depth);
        Grid scene = Grid.of(
                Shape.scene(Grids.shape(size), psf.shape()), (x, y, z) -> (x / 11 + y / 9 + z / 6) % 2 == 0 ? 1 : 0.2);
        Acquisition taken =
                Acquisition.of(scene, psf, 1000, new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0), 1);
        Deconvolution.Builder settings = Deconvolution.builder()
                .noise(Noise.POISSON)
                .gain(1)
                .offset(0)
                .background(0)
                .weight(0.3);
        Grid pilot = Runs.restore(settings.prior(Prior.ADAPTIVE), taken.image(), psf);
        Grid refined = Runs.restore(settings.prior(Prior.WAVELET), taken.image(), psf);
        assertThat(Grids.relativeError(refined, taken.truth()))
                .isLessThan(0.97 * Grids.relativeError(pilot, taken.truth()));
        assertThat(refined.mean()).isCloseTo(taken.truth().mean(), withinPercentage(1));
    }
}
