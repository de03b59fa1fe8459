package org.limpid.internal.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.testing.Dense;
import org.limpid.testing.Grids;

class FramesTest {
    private static final Workers ONE = new Workers(1);

    static Stream<Arguments> frames() {
        List<Arguments> frames = new ArrayList<>();
        for (Wavelets family : Wavelets.values()) {
            for (String size : List.of("1", "7", "1x5", "13x9", "6x5x7", "1x1x9")) {
                frames.add(named("undecimated " + family, size, (shape, on) -> family.undecimated(shape, 3, on)));
            }
            for (String size : List.of("4", "12x8", "8x4x12")) {
                frames.add(named("orthogonal " + family, size, (shape, on) -> family.orthogonal(shape, 2, on)));
            }
        }
        for (String size : List.of("2", "20x14", "6x4x5")) {
            frames.add(named("dct", size, FramesTest::cosines));
        }
        for (String size : List.of("32x32", "48x32")) {
            frames.add(named("contourlets", size, Contourlets::new));
        }
        frames.add(named(
                "union",
                "32x48",
                (shape, on) -> Union.of(
                        List.of(new Contourlets(shape, on), cosines(shape, on), Wavelets.HAAR.orthogonal(shape, 2, on)),
                        on)));
        return frames.stream();
    }

    private static Arguments named(String name, String size, BiFunction<Shape, Workers, TightFrame> maker) {
        return Arguments.of(name, Grids.shape(size), maker);
    }

    private static TightFrame cosines(Shape shape, Workers workers) {
        return BlockDct.of(shape, new Shape(8, 4, 3), new Shape(2, 2, 1), workers);
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("frames")
    void reconstructsPerfectlyWithAnExactAdjoint(
            String name, Shape shape, BiFunction<Shape, Workers, TightFrame> maker) {
        TightFrame frame = maker.apply(shape, ONE);
        Grid x = Grids.random(shape, -1, 1, 1);
        Bands analysed = analyse(frame, x);
        Grids.assertClose(frame.synthesise(analysed), x, 1e-5);
        Bands z = random(frame.bands());
        assertThat(Grids.dot(frame.synthesise(z), x))
                .isCloseTo(dot(z, analysed), within(1e-6 * Math.sqrt(dot(z, z) * Grids.dot(x, x))));
        try (Workers two = new Workers(2)) {
            Grids.assertIdentical(maker.apply(shape, two).synthesise(z), frame.synthesise(z));
        }
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("frames")
    void onlyTheCoarseBandsHoldAFlatImage(String name, Shape shape, BiFunction<Shape, Workers, TightFrame> maker) {
        TightFrame frame = maker.apply(shape, ONE);
        Bands z = analyse(frame, Grid.filled(shape, 1));
        assertThat(IntStream.range(0, z.size())
                        .filter(frame::isCoarse)
                        .mapToDouble(band -> RandomProbes.energy(z.band(band)))
                        .sum())
                .isCloseTo((double) shape.count(), withinPercentage(0.001));
    }

    @ParameterizedTest
    @EnumSource(Wavelets.class)
    void aDecimatedWaveletFrameIsABasis(Wavelets family) {
        TightFrame frame = family.orthogonal(new Shape(16, 8, 8), 2, ONE);
        Bands z = random(frame.bands());
        Bands again = analyse(frame, frame.synthesise(z));
        for (int band = 0; band < z.size(); band++) {
            Grids.assertClose(again.band(band), z.band(band), 1e-5);
        }
    }

    @ParameterizedTest
    @CsvSource({"HAAR, 0", "DAUBECHIES, 1", "SYMLET, 3"})
    void waveletsHaveTheirVanishingMoments(Wavelets family, int degree) {
        TightFrame frame = family.undecimated(new Shape(24, 1, 1), 1, ONE);
        IntToDoubleFunction detail =
                power -> analyse(frame, Grid.of(frame.range(), (x, y, z) -> Math.pow(x - 12, power)))
                        .band(0)
                        .get(12, 0, 0);
        assertThat(detail.applyAsDouble(degree)).isCloseTo(0, within(1e-5));
        assertThat(Math.abs(detail.applyAsDouble(degree + 1))).isGreaterThan(0.1);
    }

    @Test
    void aBlocksCoefficientIsItsCosineSum() {
        Shape shape = new Shape(16, 12, 1);
        Grid x = Grids.random(shape, 0, 1, 2);
        double sum = 0;
        for (int j = 0; j < 4; j++) {
            for (int i = 0; i < 8; i++) {
                sum += x.get(2 + i, 4 + j, 0)
                        * Math.cos(Math.PI * 3 * (i + 0.5) / 8)
                        * Math.cos(Math.PI * (j + 0.5) / 4);
            }
        }
        // Eight blocks overlap at each pixel.
        assertThat((double) analyse(cosines(shape, ONE), x).band(3 * 4 + 1).get(3, 3, 0))
                .isCloseTo(sum * Math.sqrt(2.0 / 8 * 2.0 / 4 / 8), within(1e-6));
    }

    /** The finest level has 16 bands, and the waves run through the middle of each one's wedge. */
    @Test
    void eachContourletBandRespondsToItsOwnDirection() {
        Shape shape = new Shape(128, 128, 1);
        Contourlets frame = new Contourlets(shape, ONE);
        for (int band = 0; band < 16; band++) {
            int along = 48;
            int across = along * (2 * (band % 8) - 7) / 8;
            int u = band < 8 ? along : across;
            int v = band < 8 ? across : along;
            Grid wave = Grid.of(shape, (x, y, z) -> Math.cos(2 * Math.PI * (u * x + v * y) / 128));
            Bands z = analyse(frame, wave);
            assertThat(RandomProbes.energy(z.band(band)) / RandomProbes.energy(wave))
                    .as("band %d", band)
                    .isGreaterThan(0.6);
        }
        assertThat(frame.bands().stream().mapToLong(Shape::count).sum() / (double) shape.count())
                .isBetween(2.3, 7.0 / 3);
    }

    @Test
    void probingFindsTheNormsAndTheLargestEigenvalue() {
        Shape shape = new Shape(12, 10, 1);
        Grid psf = Grids.randomPsf(new Shape(5, 3, 1), 3);
        Synthesis blur = Synthesis.of(new Blur(shape, psf, Extension.UNKNOWN, ONE));
        RealMatrix dense = Dense.blur(shape, psf, Extension.UNKNOWN);
        double[] norms = IntStream.range(0, dense.getColumnDimension())
                .mapToDouble(j -> Math.pow(dense.getColumnVector(j).getNorm(), 2))
                .toArray();
        Grids.assertClose(RandomProbes.atomNorms(blur, 4000).band(0), norms, 0.1);
        assertThat(RandomProbes.largestEigenvalue(blur, 60))
                .isCloseTo(Math.pow(new SingularValueDecomposition(dense).getNorm(), 2), withinPercentage(0.01));
    }

    private static Bands random(List<Shape> shapes) {
        return new Bands(IntStream.range(0, shapes.size())
                .mapToObj(band -> Grids.random(shapes.get(band), -1, 1, 10 + band))
                .toList());
    }

    private static double dot(Bands a, Bands b) {
        return IntStream.range(0, a.size())
                .mapToDouble(band -> Grids.dot(a.band(band), b.band(band)))
                .sum();
    }

    private static Bands analyse(TightFrame frame, Grid x) {
        Bands z = Bands.zeros(frame.bands());
        frame.applyAdjoint(x, z);
        return z;
    }
}
