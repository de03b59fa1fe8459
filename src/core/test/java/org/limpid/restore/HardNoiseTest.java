package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.noise.Grain;
import org.limpid.internal.imaging.noise.NoiseSpectrum;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;
import org.limpid.testing.Spots;

/** Noise that is correlated or scant, against the best Gaussian filter, and what the network must not invent. */
class HardNoiseTest {
    private static final Shape FIELD = new Shape(256, 256, 1);
    private static final Workers ONE = new Workers(1);
    private static final SimulatedCamera COUNTER = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);
    private static final Grid SPECIMEN = specimen();

    /** The correlation of next neighbours under a Gaussian is exp(-1 / (4 sigma^2)). */
    @ParameterizedTest
    @ValueSource(doubles = {0.8, 1.3, 2})
    void smoothNoiseIsMeasuredAndRemoved(double sigma) {
        Random random = new Random(1);
        Grid noise = smoothed(Grid.of(FIELD, (x, y, z) -> random.nextGaussian()), sigma);
        Grid truth = Grids.map(SPECIMEN, value -> 100 * value);
        Grid noisy = truth.plus(20 / Math.sqrt(Norms.squaredNorm(noise) / (double) FIELD.count()), noise);
        NoiseSpectrum found = Grain.of(
                        new NoiseSurvey(List.of(noisy), Grid.filled(Shape.ONE, 1), false), Optional.of(false), ONE)
                .spectrum();
        assertThat(found.deviation()).isCloseTo(20, withinPercentage(15));
        assertThat(found.correlation(0)).isCloseTo(Math.exp(-0.25 / (sigma * sigma)), within(0.08));
        assertBeatsGaussian(noisy, truth);
    }

    @Test
    void aSpillAlongTheLinesIsMeasuredAndRemoved() {
        Random random = new Random(2);
        Grid white = Grid.of(new Shape(258, 256, 1), (x, y, z) -> random.nextGaussian());
        Grid truth = Grids.map(SPECIMEN, value -> 20 * value);
        Grid noisy = Grid.of(
                FIELD,
                (x, y, z) -> truth.get(x, y, z)
                        + (white.get(x + 1, y, z) + 0.2 * (white.get(x, y, z) + white.get(x + 2, y, z)))
                                / Math.sqrt(1.08));
        NoiseSpectrum found = Grain.of(
                        new NoiseSurvey(List.of(noisy), Grid.filled(Shape.ONE, 1), false), Optional.empty(), ONE)
                .spectrum();
        assertThat(found.deviation()).isCloseTo(1, within(0.05));
        assertThat(found.correlation(0)).isCloseTo(0.4 / 1.08, within(0.04));
        assertThat(found.correlation(1)).isCloseTo(0, within(0.01));
        assertBeatsGaussian(noisy, truth);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3})
    void aFewPhotonsUnderAHighGainAreSmoothed(double peak) {
        Grid light = Grids.map(SPECIMEN, value -> peak * value);
        assertBeatsGaussian(
                Grids.map(COUNTER.expose(light, 1), count -> 100 * count), Grids.map(light, rate -> 100 * rate));
    }

    @ParameterizedTest
    @CsvSource({"20, 1", "45, 1", "0, 2", "10, 3"})
    void aTurnedOrEnlargedImageIsDenoised(double degrees, double zoom) {
        Grid light = Grids.map(SPECIMEN, value -> 2 + 30 * value);
        DoubleUnaryOperator tent = t -> Math.max(0, 1 - Math.abs(t));
        assertBeatsGaussian(
                resampled(COUNTER.expose(light, 1), degrees, zoom, tent), resampled(light, degrees, zoom, tent));
    }

    /** An interpolation that keeps the detail leaves a flat spectrum with empty corners, or one that ends early. */
    @ParameterizedTest
    @CsvSource({"45, 1", "0, 4"})
    void soIsOneThatWasInterpolatedSharply(double degrees, double zoom) {
        Grid light = Grids.map(SPECIMEN, value -> 2 + 30 * value);
        assertBeatsGaussian(
                resampled(COUNTER.expose(light, 1), degrees, zoom, HardNoiseTest::lanczos),
                resampled(light, degrees, zoom, HardNoiseTest::lanczos));
    }

    @Test
    void aFineTextureThatFillsTheFieldIsNotTakenForNoise() {
        Random random = new Random(3);
        Grid light = smoothed(Grid.of(FIELD, (x, y, z) -> 1000 * Math.exp(random.nextGaussian())), 1.5);
        assertBeatsGaussian(COUNTER.expose(light, 1), light);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 10, 1000})
    void pureNoiseGetsNoStructure(double photons) {
        Grid result = denoised(COUNTER.expose(Grid.filled(FIELD, photons), 1));
        result.rescale(1 / Math.sqrt(photons), -Math.sqrt(photons));
        assertThat(Math.sqrt(Norms.squaredNorm(result) / (double) FIELD.count()))
                .isLessThan(0.1);
        assertThat(Math.max(result.max(), -result.min())).isLessThan(1);
    }

    @Test
    void pairsOfSpotsStayApartAndKeepTheirFlux() {
        Spots spots = new Spots(IntStream.range(0, 128)
                .mapToObj(i ->
                        new Spots.Spot(14 + 32 * (i / 2 % 8) + 5 * (i % 2), 16 + 32 * Math.floorDiv(i, 16), 0, 400))
                .toList());
        Grid light = Grid.of(FIELD, (x, y, z) -> 5 + spots.at(x, y, 0, 1.3, 0));
        Grid result = denoised(COUNTER.expose(light, 1));
        Grid mean = Grid.of(
                new Shape(32, 32, 1),
                (x, y, z) -> IntStream.range(0, 64)
                        .mapToDouble(i -> result.get(x + 32 * (i % 8), y + 32 * (i / 8), 0) - 5)
                        .average()
                        .orElseThrow());
        assertThat(mean.centred(new Shape(16, 10, 1)).sum()).isCloseTo(800, withinPercentage(5));
        assertThat(mean.get(16, 16, 0)).isLessThan(0.5f * mean.get(14, 16, 0));
    }

    private static void assertBeatsGaussian(Grid noisy, Grid truth) {
        double best = DoubleStream.iterate(0.3, sigma -> sigma < 8, sigma -> 1.15 * sigma)
                .map(sigma -> Norms.squaredDistance(smoothed(noisy, sigma), truth))
                .min()
                .orElseThrow();
        assertThat(Norms.squaredDistance(denoised(noisy), truth)).isLessThan(best);
    }

    private static Grid denoised(Grid noisy) {
        return Runs.result(Denoising.builder().build().denoise(Images.toImage(noisy)));
    }

    private static Grid specimen() {
        Grid cells = smoothed(Phantom.CELLS.draw(FIELD, 1, 1), 1);
        cells.rescale(1 / cells.max(), 0);
        return cells;
    }

    private static Grid smoothed(Grid image, double sigma) {
        int side = 2 * (int) Math.ceil(4 * sigma) + 1;
        Grid out = new Grid(image.shape());
        new Blur(image.shape(), Grids.gaussian(new Shape(side, side, 1), sigma), Extension.REFLEXIVE, ONE)
                .apply(image, out);
        return out;
    }

    private static double lanczos(double t) {
        return t == 0 ? 1 : 3 * Math.sin(Math.PI * t) * Math.sin(Math.PI * t / 3) / Math.pow(Math.PI * t, 2);
    }

    /** With zeros where nothing was measured. */
    private static Grid resampled(Grid image, double degrees, double zoom, DoubleUnaryOperator kernel) {
        double cos = Math.cos(Math.toRadians(degrees)) / zoom;
        double sin = Math.sin(Math.toRadians(degrees)) / zoom;
        return Grid.of(FIELD, (x, y, z) -> {
            double u = 127.5 + cos * (x - 127.5) - sin * (y - 127.5);
            double v = 127.5 + sin * (x - 127.5) + cos * (y - 127.5);
            if (Math.min(u, v) < 2 || Math.max(u, v) >= 253) {
                return 0;
            }
            double sum = 0;
            for (int j = (int) v - 2; j <= (int) v + 3; j++) {
                for (int i = (int) u - 2; i <= (int) u + 3; i++) {
                    sum += kernel.applyAsDouble(u - i) * kernel.applyAsDouble(v - j) * image.get(i, j, 0);
                }
            }
            return sum;
        });
    }
}
