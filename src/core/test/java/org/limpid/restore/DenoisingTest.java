package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.noise.Anscombe;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;

class DenoisingTest {
    private static final Grid TRUTH = scene("72x60");
    private static final Grid NOISY = noisy(TRUTH, 1);

    @ParameterizedTest
    @CsvSource({
        "HAAR, 72x60",
        "WAVELET, 61x47",
        "ORTHOGONAL, 61x47",
        "DCT, 61x47",
        "CONTOURLET, 61x47",
        "CONTOURLET, 40x33x2",
        "HAAR, 31x29x9",
        "ORTHOGONAL, 31x29x9",
        "DCT, 31x29x9",
        "DCT, 40x30x3",
        "WAVELET, 600x20",
        "WAVELET, 2000",
        "LEARNED, 61x47",
        "LEARNED, 600x20",
        "LEARNED, 31x29x9",
        "LEARNED, 40x30x3"
    })
    void everyFrameRemovesMostOfTheNoiseAtAnySize(Frame frame, String size) {
        Grid truth = scene(size);
        assertThat(left(denoise(Denoising.builder().frame(frame), noisy(truth, 1)), truth))
                .isLessThan(0.6);
    }

    @ParameterizedTest
    @CsvSource({
        "PCD, L1, 20",
        "SSF, L1, 20",
        "SSF_LS, SMOOTHED, 20",
        // The weights span many decades, which slows a solver that has no preconditioner.
        "SESOP, L2, 1000",
        "PRE_SESOP, L2, 20",
        "PCD_SESOP, L2, 20",
        "SSF_SESOP, SMOOTHED, 20"
    })
    void everySolverDenoisesOnItsOwn(SparseSolver solver, SparsePenalty penalty, int iterations) {
        Restoration result = Denoising.builder()
                .pure(true)
                .frame(Frame.ORTHOGONAL, Frame.HAAR)
                .solver(solver)
                .penalty(penalty)
                .iterations(iterations)
                .build()
                .denoise(Images.toImage(NOISY));
        assertThat(result.settings())
                .containsEntry("frame", "haar+orthogonal")
                .containsEntry("solver", solver.toString());
        assertThat(result.objective().get(iterations))
                .isLessThan(0.7 * result.objective().get(0));
        assertThat(left(Images.toGrid(result.image()), TRUTH)).isLessThan(0.65);
    }

    @Test
    void aTextureGetsCosinesAndTheSettingsRepeatTheRunOnAnyThreads() {
        Grid truth = Grid.of(Grids.shape("96x96"), (x, y, z) -> y < 40 ? 0 : 2 * Math.sin(1.1 * x + 0.5 * y));
        Grid noisy = noisy(truth, 1);
        Restoration first = Denoising.builder().build().denoise(Images.toImage(noisy));
        assertThat(first.settings()).containsEntry("frame", "dct").containsEntry("noise", "gaussian");
        double sigma = Double.parseDouble(first.settings().get("noise-sigma"));
        assertThat(sigma).isCloseTo(1, within(0.08));
        Grids.assertIdentical(
                denoise(Denoising.builder().frame(Frame.DCT).noiseSigma(sigma).threads(1), noisy),
                Images.toGrid(first.image()));
    }

    @ParameterizedTest
    @CsvSource({"0.3, 0, 0", "3, 0, 0", "3, 100, 4", "300, 100, 4"})
    void photonNoiseGoesWithoutABiasInDarkOrBright(double dark, double offset, double readNoise) {
        Grid light = Grid.of(Grids.shape("160x128"), (x, y, z) -> dark * (1 + 9 / (1 + Math.exp((100 - x) / 6.0))));
        Grid raw = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, offset, readNoise, 0).expose(light, 3);
        Restoration result = Denoising.builder().build().denoise(Images.toImage(raw));
        assertThat(result.settings()).containsEntry("noise", "poisson");
        Grid clean = Images.toGrid(result.image());
        for (int left : new int[] {0, 128}) {
            int[] corner = {left, 0, 0};
            Shape part = new Shape(32, 128, 1);
            double mean = raw.crop(corner, part).mean();
            assertThat(clean.crop(corner, part).mean()).isCloseTo(mean, within(0.04 * (mean - offset)));
        }
        light.rescale(2, offset);
        assertThat(Norms.squaredDistance(clean, light)).isLessThan(0.06 * Norms.squaredDistance(raw, light));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.5, 2, 20})
    void theInverseUndoesTheMeanOfTransformedCounts(double rate) {
        double mean = 0;
        double chance = Math.exp(-rate);
        for (int count = 0; count < 100; count++) {
            mean += chance * Anscombe.forward(count);
            chance *= rate / (count + 1);
        }
        assertThat(Anscombe.unbiasedInverse(mean)).isCloseTo(rate, within(0.02));
    }

    @Test
    void aBorderOfZerosAroundACamerasOffsetIsKeptAndSpoilsNothing() {
        Grid light = Grid.of(Grids.shape("160x128"), (x, y, z) -> 3 + 200 / (1 + Math.exp((100 - x) / 9.0)));
        Grid raw = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 500, 3, 0).expose(light, 3);
        Grid padded = Grid.of(raw.shape(), (x, y, z) -> y < 20 ? 0 : raw.get(x, y, z));
        Grid clean = denoise(Denoising.builder(), padded);
        assertThat(clean.get(50, 19, 0)).isZero();
        light.rescale(2, 500);
        int[] corner = {0, 20, 0};
        Shape inner = new Shape(160, 108, 1);
        Grid truth = light.crop(corner, inner);
        assertThat(left(clean.crop(corner, inner), truth)).isLessThan(0.25 * left(raw.crop(corner, inner), truth));
    }

    @Test
    void lostPixelsAreFilledAndSpoilNothing() {
        Grid holed = Grid.of(
                NOISY.shape(),
                (x, y, z) -> Math.hypot(x - 55, y - 12) < 5 || (x + 7 * y) % 97 == 0 ? Double.NaN : NOISY.get(x, y, z));
        holed.set(3, 3, 0, Double.POSITIVE_INFINITY);
        Restoration result = Denoising.builder().build().denoise(Images.toImage(holed));
        assertThat(result.warnings()).singleElement().asString().contains("NaN or infinite");
        assertThat(left(Images.toGrid(result.image()), TRUTH)).isLessThan(0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "1x3", "2x2", "3x3x3", "1x1x7", "5x4", "9x9", "40x2x2"})
    void aTinyImageStaysNearItsValues(String size) {
        Grid tiny = Grids.random(Grids.shape(size), 10, 11, 1);
        for (Denoising.Builder settings : List.of(
                Denoising.builder(),
                Denoising.builder().noiseSigma(0.3),
                Denoising.builder().noiseSigma(0.3).pure(true).frame(Frame.values()))) {
            Grids.assertClose(denoise(settings, tiny), tiny, 0.1);
        }
    }

    @Test
    void anImageWithoutNoiseIsLeftAsItIs() {
        for (Grid clean :
                List.of(TRUTH, new Grid(TRUTH.shape()), Grid.filled(TRUTH.shape(), 7), Grids.point(TRUTH.shape(), 9))) {
            Restoration result = Denoising.builder().build().denoise(Images.toImage(clean));
            Grids.assertIdentical(Images.toGrid(result.image()), clean);
            assertThat(result.notes()).last().asString().contains("shows no noise");
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1e20})
    void theResultScalesWithTheImage(double factor) {
        Grid result = denoise(Denoising.builder(), Grids.map(NOISY, value -> factor * value));
        result.rescale(1 / factor, 0);
        Grids.assertClose(result, denoise(Denoising.builder(), NOISY), 1e-3);
    }

    @Test
    void moreSmoothingTakesMoreAway() {
        assertThat(DoubleStream.of(0.1, 0.5, 1, 4)
                        .map(factor -> Norms.squaredDistance(
                                denoise(Denoising.builder().smoothing(factor), NOISY), NOISY))
                        .toArray())
                .isSorted();
    }

    @Test
    void whatCannotWorkIsRefused() {
        Map<String, Runnable> refusals = Map.of(
                "penalty l1 lacks",
                () -> Denoising.builder()
                        .solver(SparseSolver.SESOP)
                        .penalty(SparsePenalty.L1)
                        .build(),
                "keeps no steps",
                () -> Denoising.builder().solver(SparseSolver.PCD).history(4).build(),
                "has no sparse fit",
                () -> Denoising.builder().frame(Frame.LEARNED).pure(true).build(),
                "from 0 to 16",
                () -> Denoising.builder().history(-1).build(),
                "cannot go with noise poisson",
                () -> Denoising.builder().noise(Noise.POISSON).noiseSigma(1).build(),
                "nothing to restore",
                () -> denoise(Denoising.builder(), Grid.filled(TRUTH.shape(), Double.NaN)));
        refusals.forEach((message, call) -> assertThatThrownBy(call::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message));
    }

    /** A slope, with a blob and a step on it. */
    private static Grid scene(String size) {
        Shape shape = Grids.shape(size);
        return Grid.of(
                shape,
                (x, y, z) -> 0.02 * (x + y)
                        + 8 * Math.exp(-Math.pow(Math.hypot(x - 12, y - 10 - z / 3.0), 2) / 20)
                        + (x > shape.nx() / 2 ? 4 : 0));
    }

    private static Grid noisy(Grid truth, long seed) {
        Random random = new Random(seed);
        return Grids.map(truth, value -> value + random.nextGaussian());
    }

    private static Grid denoise(Denoising.Builder settings, Grid image) {
        return Images.toGrid(settings.build().denoise(Images.toImage(image)).image());
    }

    /** The root mean square error, where the noise had 1. */
    private static double left(Grid result, Grid truth) {
        return Math.sqrt(
                Norms.squaredDistance(result, truth) / (double) truth.shape().count());
    }
}
