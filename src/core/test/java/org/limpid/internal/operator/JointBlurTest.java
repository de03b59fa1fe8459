package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Serial;

class JointBlurTest {

    /** Odd and even sizes, sizes that the transforms have and lack, PSFs larger than the image, and several strips. */
    static Stream<Arguments> cases() {
        return Stream.of("17 5", "8x6 8x6", "13x7 4x3", "4x4 11x9", "600x4 3x3", "6x5x4 3x2x3", "7x6x2 3x3x7")
                .flatMap(sizes -> Stream.of(Extension.values())
                        .map(extension -> Arguments.of(
                                Grids.shape(sizes.split(" ", -1)[0]),
                                Grids.shape(sizes.split(" ", -1)[1]),
                                extension)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void bothFactorsGiveTheConvolutionWithItsAdjointAndABoundOnItsNorm(Shape image, Shape taps, Extension extension) {
        try (Workers workers = new Workers(2)) {
            JointBlur blur = new JointBlur(image, taps, extension, workers);
            // The second round finds the work rows used, and a PSF whose taps are nearly all zero.
            for (Grid psf : List.of(Grids.randomPsf(taps, 1), Grids.point(taps, 1))) {
                Grid x = Grids.random(blur.onImage().domain(), 0, 1, (long) (100 * psf.max()));
                Grid expected = new PlainBlur(image, psf, extension).apply(x);
                blur.onImage().fix(psf);
                blur.onPsf().fix(x);
                check(blur.onImage(), x, expected);
                check(blur.onPsf(), psf, expected);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theFieldOfViewIsWhatAPointPsfSees(Shape image, Shape taps, Extension extension) {
        JointBlur blur = new JointBlur(image, taps, extension, Serial.workers());
        Grid x = Grids.random(blur.onImage().domain(), 0, 1, 1);
        Grids.assertIdentical(blur.fieldOfView(x), new PlainBlur(image, Grids.point(taps, 1), extension).apply(x));
    }

    private static void check(JointBlur.Factor factor, Grid z, Grid expected) {
        Grid out = new Grid(factor.range());
        factor.apply(z, out);
        Grids.assertClose(out, expected, 1e-5);
        Grid y = Grids.random(factor.range(), 0, 1, 2);
        Grid v = Grids.random(factor.domain(), 0, 1, 3);
        Grid back = new Grid(factor.domain());
        factor.apply(v, out);
        factor.applyAdjoint(y, back);
        assertThat(Grids.dot(back, v)).isCloseTo(Grids.dot(out, y), withinPercentage(1e-3));
        for (int k = 0; k < 10; k++) {
            v.rescale(1 / Math.sqrt(Grids.dot(v, v)), 0);
            factor.apply(v, out);
            factor.applyAdjoint(out, v);
        }
        assertThat(factor.squaredNorm()).isGreaterThan(0.9999 * Grids.dot(out, out));
    }
}
