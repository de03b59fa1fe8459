package org.limpid.internal.imaging.halves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;

class HalvesTest {
    private static final Shape SIZE = new Shape(192, 192, 1);

    /** Waves of all directions, none shorter than a period, about a level of 1000. */
    private static Grid waves(double period) {
        Random random = new Random(1);
        List<double[]> waves = Stream.generate(() -> new double[] {
                    Math.sqrt(random.nextDouble()) * 2 * Math.PI / period,
                    2 * Math.PI * random.nextDouble(),
                    2 * Math.PI * random.nextDouble()
                })
                .limit(300)
                .toList();
        return Grid.of(
                SIZE,
                (x, y, z) -> 1000
                        + 4
                                * waves.stream()
                                        .mapToDouble(wave -> Math.cos(
                                                wave[0] * (x * Math.cos(wave[1]) + y * Math.sin(wave[1])) + wave[2]))
                                        .sum());
    }

    private static Grid noisy(Grid signal, double deviation) {
        Random random = new Random(2);
        return Grid.of(SIZE, (x, y, z) -> signal.get(x, y, z) + deviation * random.nextGaussian());
    }

    @ParameterizedTest
    @ValueSource(doubles = {6, 10})
    void theResolutionAndTheRatioAreThoseThatWerePutIn(double period) {
        Halves halves = Halves.of(noisy(waves(period), 20)).orElseThrow();

        assertThat(halves.lateral().resolution()).isCloseTo(period, withinPercentage(15));
        assertThat(halves.signalToNoise()).isCloseTo(4 * Math.sqrt(300 / 2.0) / 20, withinPercentage(10));
    }

    @Test
    void noiseAloneHasNoResolution() {
        assertThat(Halves.of(noisy(Grid.filled(SIZE, 1000), 20))
                        .orElseThrow()
                        .lateral()
                        .resolution())
                .isInfinite();
    }

    @Test
    void aBlurredImageStandsOutFromItsPeersAndANoisyOneDoesNot() {
        Grid sharp = waves(4);
        Predicate<DetailSpectrum> blurred = DetailSpectrum.blurredAmong(Stream.of(5, 8, 10, 12, 15)
                .map(noise -> DetailSpectrum.of(Source.of(noisy(sharp, noise))))
                .toList());

        assertThat(blurred.test(DetailSpectrum.of(Source.of(noisy(waves(10), 10)))))
                .isTrue();
        assertThat(blurred.test(DetailSpectrum.of(Source.of(noisy(sharp, 150)))))
                .isFalse();
    }
}
