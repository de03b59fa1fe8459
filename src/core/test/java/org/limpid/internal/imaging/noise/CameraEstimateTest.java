package org.limpid.internal.imaging.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.tune;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Tuning;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Runs;

/** Gain, offset and read noise from the image alone, against the simulated camera's own. */
class CameraEstimateTest {
    private static final Shape FIELD = new Shape(256, 256, 1);

    static Stream<Arguments> cameras() {
        return Stream.of(Phantom.values())
                .flatMap(phantom -> Stream.of(0.5, 2.0, 7.0, 20.0)
                        .flatMap(
                                gain -> Stream.of(20, 200, 2000).map(photons -> Arguments.of(phantom, gain, photons))));
    }

    @ParameterizedTest
    @MethodSource("cameras")
    void theGainIsFoundWithinATenth(Phantom phantom, double gain, int photons) {
        Grid image = record(light(phantom, photons), gain, 100, 1.5 * gain);
        assertThat(estimate(image).estimates().get("gain")).isCloseTo(gain, withinPercentage(10));
    }

    @Test
    void darkPartsTellTheOffsetFromTheReadNoise() {
        Grid lit = light(Phantom.CELLS, 300);
        Grid image = record(Grid.of(FIELD, (x, y, z) -> x < 100 ? 0 : lit.get(x, y, z)), 2, 400, 6);
        Tuning tuning = estimate(image);
        assertThat(tuning.estimates().get("offset")).isCloseTo(400, within(0.5));
        assertThat(tuning.estimates().get("read-noise")).isCloseTo(6, withinPercentage(10));
    }

    @Test
    void underHazeTheyAreSaidToBeInseparable() {
        Grid hazy = light(Phantom.CELLS, 300);
        Grid image = record(Grid.of(FIELD, (x, y, z) -> hazy.get(x, y, z) + 40 + x / 4.0), 2, 400, 6);
        Tuning tuning = estimate(image);
        assertThat(tuning.estimates()).containsOnlyKeys("gain");
        assertThat(tuning.notes()).singleElement().asString().contains("cannot be told apart");
        assertThat(Double.parseDouble(tuning.settings().get("baseline"))).isBetween(340.0, 400.0);
    }

    @Test
    void whatWasEstimatedIsAddedBackAndWhatWasGivenIsNot() {
        Grid image = record(light(Phantom.CELLS, 300), 2, 400, 4).crop(new int[3], new Shape(96, 96, 1));
        Deconvolution.Builder settings = defaults().weight(0.02).boundary(Boundary.REFLEXIVE);
        assertThat(Runs.restore(settings, image, PSF).mean()).isCloseTo(image.mean(), within(1.0));
        assertThat(Runs.restore(settings.offset(400), image, PSF).mean()).isCloseTo(image.mean() - 400, within(2.0));
    }

    @Test
    void neitherFineStripesNorOneDarkSpotPassForDarkness() {
        Grid stripes = record(Grid.of(FIELD, (x, y, z) -> 100 + 30 * Math.sin(x * Math.PI / 4)), 1, 0, 0);
        Grid hole = record(Grid.of(FIELD, (x, y, z) -> Math.hypot(x - 99, y - 99) < 5 ? 20 : 100), 1, 0, 0);
        assertThat(Double.parseDouble(estimate(stripes).settings().get("baseline")))
                .isLessThan(70);
        assertThat(Double.parseDouble(estimate(hole).settings().get("baseline")))
                .isLessThan(21);
    }

    @Test
    void noiseThatIsTheSameEverywhereIsGaussian() {
        Grid image =
                new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 50, 5, 0).expose(light(Phantom.CELLS, 300), 3);
        assertThat(estimate(image).settings()).containsEntry("noise", "gaussian");
        assertThat(estimate(image).estimates()).isEmpty();
    }

    @Test
    void aSmoothedImageIsSaidToBeProcessed() {
        Grid smoothed = new PlainBlur(FIELD, Acquisition.beam(1, 0), Extension.REFLEXIVE)
                .apply(record(light(Phantom.CELLS, 100), 2, 100, 3));
        Tuning tuning = estimate(smoothed);
        assertThat(tuning.warnings()).singleElement().asString().contains("processed");
        assertThat(tuning.estimates()).isEmpty();
        assertThat(tuning.settings()).containsEntry("offset", "0");
    }

    @Test
    void strayPixelsAndPaddingLeaveTheGainAlone() {
        Grid image = record(light(Phantom.CELLS, 200), 2, 100, 3);
        image.set(50, 50, 0, 65535);
        image.set(90, 20, 0, -1000);
        assertThat(estimate(image).estimates().get("gain")).isCloseTo(2, withinPercentage(10));
        Grid padded = Grid.of(FIELD, (x, y, z) -> x < 20 ? 0 : image.get(x, y, z));
        assertThat(estimate(padded).estimates().get("gain")).isCloseTo(2, withinPercentage(10));
        assertThat(Double.parseDouble(tune(defaults().weight(1).offset(110), PSF, padded)
                        .settings()
                        .get("gain")))
                .isCloseTo(2, withinPercentage(10));
    }

    @Test
    void settingsWithoutEffectDrawAWarning() {
        Grid image = Runs.cells().image();
        assertThat(tune(
                                defaults()
                                        .weight(1)
                                        .noise(Noise.POISSON)
                                        .readNoise(2)
                                        .offset(5000)
                                        .smoothing(2),
                                PSF,
                                image)
                        .warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).startsWith("smoothing has no effect"),
                        warning -> assertThat(warning).startsWith("read-noise has no effect"),
                        warning -> assertThat(warning).startsWith("The offset is above every pixel"));
    }

    private static Tuning estimate(Grid image) {
        return tune(defaults().weight(1), PSF, image);
    }

    private static Grid light(Phantom phantom, double photons) {
        return Runs.acquire(phantom, "256x256", PSF, photons, SimulatedCamera.Kind.NONE)
                .image();
    }

    /** In whole grey levels, as a camera has them. */
    private static Grid record(Grid light, double gain, double offset, double readNoise) {
        return Grids.map(
                new SimulatedCamera(SimulatedCamera.Kind.MIXED, gain, offset, readNoise, 0).expose(light, 3),
                Math::rint);
    }
}
