package org.limpid.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

class SimulatedCameraTest {
    private static final Shape SHAPE = new Shape(200, 100, 1);
    private static final double GAIN = 2.5;
    private static final double OFFSET = 100;
    private static final double READ_NOISE = 4;
    private static final double CAUCHY_SCALE = 3;

    @ParameterizedTest
    @CsvSource({
        "POISSON, 0.3",
        "POISSON, 12",
        "POISSON, 40",
        "POISSON, 55.5",
        "POISSON, 3000",
        "POISSON, 1e6",
        "POISSON, 1e10",
        "MIXED, 0",
        "MIXED, 5",
        "GAUSSIAN, 50"
    })
    void meanAndVarianceFollowTheModel(SimulatedCamera.Kind kind, double photons) {
        double variance = (kind == SimulatedCamera.Kind.GAUSSIAN ? 0 : GAIN * GAIN * photons)
                + (kind == SimulatedCamera.Kind.POISSON ? 0 : READ_NOISE * READ_NOISE);
        DescriptiveStatistics pixels = new DescriptiveStatistics(expose(kind, photons, 1));
        assertThat(pixels.getMean())
                .isCloseTo(GAIN * photons + OFFSET, within(4 * Math.sqrt(variance / SHAPE.count())));
        assertThat(pixels.getVariance()).isCloseTo(variance, withinPercentage(5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 2, 9.9, 10, 37.5, 3000})
    void countsAreWholeAndFollowThePoissonDistribution(double photons) {
        double[] counts = Arrays.stream(expose(SimulatedCamera.Kind.POISSON, photons, 2))
                .map(raw -> (raw - OFFSET) / GAIN)
                .sorted()
                .toArray();
        assertThat(Arrays.stream(counts).filter(count -> count != Math.rint(count)))
                .isEmpty();
        PoissonDistribution poisson = new PoissonDistribution(photons);
        for (int i = 1; i < counts.length; i++) {
            if (counts[i] > counts[i - 1]) {
                // Kolmogorov's bound at the level of 0.1%.
                assertThat((double) i / counts.length)
                        .isCloseTo(
                                poisson.cumulativeProbability((int) counts[i - 1]),
                                within(1.95 / Math.sqrt(counts.length)));
            }
        }
    }

    @Test
    void cauchyQuartilesLieOneScaleFromTheSignal() {
        DescriptiveStatistics pixels = new DescriptiveStatistics(expose(SimulatedCamera.Kind.CAUCHY, 50, 3));
        for (int side = -1; side <= 1; side++) {
            assertThat(pixels.getPercentile(50 + 25 * side))
                    .isCloseTo(GAIN * (50 + side * CAUCHY_SCALE) + OFFSET, within(0.6));
        }
    }

    @Test
    void withoutNoiseOrLightEveryPixelIsExact() {
        assertThat(Arrays.stream(expose(SimulatedCamera.Kind.NONE, 10, 4)).distinct())
                .containsExactly(125.0);
        assertThat(Arrays.stream(expose(SimulatedCamera.Kind.POISSON, -1e-9, 4)).distinct())
                .containsExactly(OFFSET);
    }

    @ParameterizedTest
    @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void aSeedRepeatsAndItsNeighbourIsUnrelated(SimulatedCamera.Kind kind) {
        double[] first = expose(kind, 5, 5);
        assertThat(expose(kind, 5, 5)).isEqualTo(first);
        assertThat(new SpearmansCorrelation().correlation(first, expose(kind, 5, 6)))
                .isCloseTo(0, within(0.03));
    }

    private static double[] expose(SimulatedCamera.Kind kind, double photons, long seed) {
        return Grids.values(new SimulatedCamera(kind, GAIN, OFFSET, READ_NOISE, CAUCHY_SCALE)
                .expose(Grid.filled(SHAPE, photons), seed));
    }
}
