package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.improvement;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Problem;
import org.limpid.testing.Runs;

/** With nothing to go on but the image and its PSF, a run finds the noise and comes nearer to the truth. */
class DefaultsTest {
    static Stream<Arguments> specimens() {
        return Arrays.stream(Phantom.values())
                .flatMap(phantom -> Problem.NOISES.stream().map(noise -> arguments(phantom, noise)));
    }

    @ParameterizedTest
    @MethodSource("specimens")
    @Tag("quality")
    void eachNoiseModelImprovesAPlane(Phantom phantom, Noise noise) {
        assertThat(sharpening(defaults(), phantom, "64x64", PSF, 200, noise)).isGreaterThan(3);
    }

    @ParameterizedTest
    @MethodSource("specimens")
    @Tag("quality")
    void eachNoiseModelImprovesAStack(Phantom phantom, Noise noise) {
        Grid psf = Grids.gaussian(new Shape(9, 9, 7), 1.3);
        assertThat(sharpening(defaults(), phantom, "32x32x12", psf, 200, noise)).isGreaterThan(3);
    }

    @ParameterizedTest
    @MethodSource("specimens")
    void eachNoiseModelImprovesABrightPlaneByMore(Phantom phantom, Noise noise) {
        assertThat(sharpening(defaults(), phantom, "64x64", PSF, 20_000, noise)).isGreaterThan(8);
    }

    @ParameterizedTest
    @EnumSource(names = {"GAUSSIAN", "POISSON", "MIXED", "CAUCHY"})
    void totalVariationDoesNotFlattenBrightSpots(Noise noise) {
        assertThat(sharpening(defaults().prior(Prior.TV), Phantom.SPOTS, "40x40", PSF, 2000, noise))
                .isGreaterThan(6);
    }

    @ParameterizedTest
    @EnumSource(Phantom.class)
    void defaultsImproveTenPhotonsAndConverge(Phantom phantom) {
        Acquisition plane = acquire(phantom, "64x64", PSF, 10, SimulatedCamera.Kind.POISSON);
        Restoration restoration = run(defaults(), plane.image(), PSF);
        assertThat(improvement(plane, result(restoration))).isGreaterThan(3);
        assertThat(restoration.converged()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"TV", "TV_ANISO", "HYPERSURFACE", "TIKHONOV0", "TIKHONOV1"})
    void eachPriorsAutomaticWeightImprovesAPlane(Prior prior) {
        Acquisition cells = cells();
        assertThat(improvement(cells, restore(defaults().prior(prior), cells.image(), PSF)))
                .isGreaterThan(3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1, 30})
    void theGainIsReadFromThePhotonNoise(double gain) {
        Grid counts = acquire(Phantom.CELLS, "128x128", PSF, 200, SimulatedCamera.Kind.POISSON)
                .image();
        Restoration restoration = run(defaults().iterations(1), Grids.map(counts, count -> gain * count), PSF);
        assertThat(restoration.settings()).containsEntry("noise", "poisson");
        assertThat(Runs.number(restoration, "gain")).isCloseTo(gain, withinPercentage(10));
    }

    @Test
    void theGainIsReadAlongZWhereSlicesAreTooSmall() {
        Grid counts = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 5, 0, 0, 0)
                .expose(Grid.filled(new Shape(1, 2, 2000), 100), 1);
        assertThat(Runs.number(run(defaults().iterations(1), counts, Grids.gaussian(new Shape(1, 1, 5), 1)), "gain"))
                .isCloseTo(5, withinPercentage(25));
    }

    @Test
    void theCauchyScaleIsReadFromTheNoiseAndNoOutlierSwaysTheSettings() {
        Grid image = acquire(Phantom.CELLS, "128x128", PSF, 200, SimulatedCamera.Kind.CAUCHY)
                .image();
        Deconvolution.Builder cauchy = defaults().noise(Noise.CAUCHY).iterations(1);
        Restoration usual = run(cauchy, image, PSF);
        assertThat(Runs.number(usual, "cauchy-scale")).isCloseTo(3, withinPercentage(10));
        image.set(50, 50, 0, 1e7);
        Restoration extreme = run(cauchy, image, PSF);
        for (String setting : List.of("cauchy-scale", "weight", "beta")) {
            assertThat(Runs.number(extreme, setting))
                    .as(setting)
                    .isCloseTo(Runs.number(usual, setting), withinPercentage(1));
        }
    }

    /**
     * The decibels gained over the blurred image without its noise. That is harder to beat than the data, whose
     * outliers a result could improve on while it lost the specimen.
     */
    private static double sharpening(
            Deconvolution.Builder settings, Phantom phantom, String size, Grid psf, double photons, Noise noise) {
        Acquisition noisy = acquire(phantom, size, psf, photons, SimulatedCamera.Kind.valueOf(noise.name()));
        Restoration restoration = run(settings.noise(noise), noisy.image(), psf);
        assertThat(restoration.warnings()).isEmpty();
        return improvement(acquire(phantom, size, psf, photons, SimulatedCamera.Kind.NONE), result(restoration));
    }
}
