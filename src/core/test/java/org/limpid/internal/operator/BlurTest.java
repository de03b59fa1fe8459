package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.fourier.ReferenceConvolution;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.testing.Allocation;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Serial;

/** The blur by transforms and by direct sums, against the definition of a convolution. */
class BlurTest {
    private static final double PRECISION = 3e-6;

    /** Images and their PSFs. */
    private static final String[][] SIZES = {
        {"1", "1"},
        {"17", "5"},
        {"16", "4"},
        {"1x17", "1x4"},
        {"1x1x14", "1x1x5"},
        {"13x11", "5x3"},
        {"13x11", "4x6"},
        {"14x12", "5x3"},
        {"14x22", "2x4"},
        {"9x7x5", "3x4x3"},
        {"8x6x4", "4x3x2"},
        {"7x6x5", "3x3"},
        // Powers of each radix, and mixtures, which a periodic blur transforms as they are.
        {"32x16x8", "3x2x2"},
        {"27x18x9", "2x3x2"},
        {"25x50x5", "2x2x3"},
        {"30x60", "3x3"},
        {"15x15x15", "2x2x2"},
        // PSFs larger than the image, some by several periods.
        {"5", "23"},
        {"4x3", "11x14"},
        {"1x9", "5x5"},
        {"1x1", "4x3x2"},
        {"5x4x2", "7x6x9"},
        // Several strips, and several slabs.
        {"1100x3", "6x2"},
        {"3x1200", "2x5"},
        {"5x70x20", "2x3x2"},
    };

    /** The two ways to convolve, by the most taps that are summed directly. */
    private enum Path {
        FFT(0),
        DIRECT(Integer.MAX_VALUE);

        private final int mostDirectTaps;

        Path(int mostDirectTaps) {
            this.mostDirectTaps = mostDirectTaps;
        }

        Blur blur(Shape image, Grid psf, Extension extension, Workers workers) {
            return new Blur(image, psf, extension, workers, mostDirectTaps);
        }
    }

    static Stream<Arguments> paths() {
        return Arrays.stream(Path.values())
                .flatMap(path -> Arrays.stream(Extension.values()).map(extension -> arguments(path, extension)));
    }

    @ParameterizedTest
    @MethodSource("paths")
    void blurAndAdjointMatchTheDefinition(Path path, Extension extension) {
        for (String[] sizes : SIZES) {
            PlainBlur plain =
                    new PlainBlur(Grids.shape(sizes[0]), Grids.randomPsf(Grids.shape(sizes[1]), 1), extension);
            Blur blur = path.blur(plain.image(), plain.psf(), extension, Serial.workers());
            assertThat(blur.domain()).isEqualTo(plain.domain());
            // Twice, since the work rows keep what the last call left in them.
            for (int seed = 2; seed < 4; seed++) {
                Grid x = Grids.random(blur.domain(), -0.5, 1, seed);
                Grid y = Grids.random(blur.range(), -0.5, 1, -seed);
                assertClose(forward(blur, x), plain.apply(Grids.values(x)), PRECISION);
                assertClose(adjoint(blur, y), plain.applyAdjoint(Grids.values(y)), PRECISION);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("paths")
    void adjointKeepsTheDotProduct(Path path, Extension extension) {
        for (String[] sizes : SIZES) {
            Blur blur = path.blur(
                    Grids.shape(sizes[0]), Grids.randomPsf(Grids.shape(sizes[1]), 4), extension, Serial.workers());
            Grid x = Grids.random(blur.domain(), -1, 1, 5);
            Grid y = Grids.random(blur.range(), -1, 1, 6);
            assertThat(Grids.dot(forward(blur, x), y))
                    .as("%s by %s", sizes[0], sizes[1])
                    .isCloseTo(Grids.dot(x, adjoint(blur, y)), within(1e-6 * Math.sqrt(Grids.dot(x, x))));
        }
    }

    @ParameterizedTest
    @MethodSource("paths")
    void zerosAroundAPsfDoNotMoveItsCentre(Path path, Extension extension) {
        Shape image = new Shape(12, 11, 6);
        Grid psf = new Grid(new Shape(8, 7, 4));
        psf.set(6, 1, 2, 0.75);
        psf.set(7, 2, 1, 0.25);
        Blur blur = path.blur(image, psf, extension, Serial.workers());
        Grid x = new Grid(blur.domain());
        int[] corner = extension == Extension.UNKNOWN ? new int[] {3, 0, 0} : new int[Shape.AXES];
        x.set(corner[0] + 5, corner[1] + 5, corner[2] + 3, 1);
        Grid expected = new Grid(image);
        expected.set(5 + 2, 5 - 2, 3, 0.75);
        expected.set(5 + 3, 5 - 1, 3 - 1, 0.25);
        assertThat(blur.fieldOfView(x).get(5, 5, 3)).isEqualTo(1);
        assertClose(forward(blur, x), expected, PRECISION);
    }

    @ParameterizedTest
    @CsvSource({"600x301, 41x40", "90x75x33, 16x21x15", "2100x40, 64x9", "1x5000, 1x301"})
    void largeBlurMatchesJTransforms(String size, String taps) {
        Grid psf = Grids.randomPsf(Grids.shape(taps), 7);
        try (Workers workers = new Workers(2)) {
            Blur blur = new Blur(Grids.shape(size), psf, Extension.UNKNOWN, workers);
            Grid scene = Grids.random(blur.domain(), -1, 1, 8);
            assertClose(forward(blur, scene), ReferenceConvolution.valid(scene, psf), PRECISION);
        }
    }

    @ParameterizedTest
    @MethodSource("paths")
    void resultDoesNotDependOnTheThreads(Path path, Extension extension) {
        for (String size : List.of("400x390", "200x40x2", "21x50x9")) {
            Shape image = Grids.shape(size);
            Grid psf = Grids.randomPsf(new Shape(4, 3, Math.min(2, image.nz())), 9);
            Grid y = Grids.random(image, -1, 1, 10);
            Blur serial = path.blur(image, psf, extension, Serial.workers());
            Grid expected = forward(serial, adjoint(serial, y));
            for (int threads = 2; threads <= 3; threads++) {
                try (Workers workers = new Workers(threads)) {
                    Blur blur = path.blur(image, psf, extension, workers);
                    assertIdentical(forward(blur, adjoint(blur, y)), expected);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("paths")
    void aCallAllocatesNothing(Path path, Extension extension) {
        try (Workers workers = new Workers(2)) {
            Blur blur = path.blur(new Shape(58, 28, 13), Grids.randomPsf(new Shape(3, 3, 3), 11), extension, workers);
            Grid x = Grids.random(blur.domain(), 0, 1, 12);
            Grid y = new Grid(blur.range());
            assertThat(Allocation.steady(() -> {
                        blur.apply(x, y);
                        blur.applyAdjoint(y, x);
                    }))
                    .isZero();
        }
    }

    private static Grid forward(Blur blur, Grid x) {
        return run(blur::apply, x, blur.range());
    }

    private static Grid adjoint(Blur blur, Grid y) {
        return run(blur::applyAdjoint, y, blur.domain());
    }

    /** Holds a pass to its contract: it keeps its input, and overwrites all of its output. */
    private static Grid run(BiConsumer<Grid, Grid> pass, Grid input, Shape shape) {
        Grid given = input.copy();
        Grid output = Grid.filled(shape, Double.NaN);
        pass.accept(given, output);
        assertIdentical(given, input);
        return output;
    }
}
