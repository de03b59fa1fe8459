package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.run;

import java.util.stream.Stream;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.testing.Grids;

/** What cannot be used is refused, with its cause and its remedy. */
class RefusalsTest {
    private static final Shape SHAPE = new Shape(8, 6, 1);
    private static final Grid IMAGE = Grids.random(SHAPE, 10, 20, 1);

    private static Arguments refusal(String message, ThrowableAssert.ThrowingCallable call) {
        return arguments(message, call);
    }

    static Stream<Arguments> settings() {
        return Stream.of(
                refusal("weight must be at least 0, not -1.0.", () -> defaults().weight(-1)),
                refusal(
                        "weight must be a finite number, not NaN.",
                        () -> defaults().weight(Double.NaN)),
                refusal("beta must be above 0, not 0.0.", () -> defaults().beta(0)),
                refusal(
                        "cauchy-scale must be above 0, not 0.0.",
                        () -> defaults().cauchyScale(0)),
                refusal("gain must be above 0, not -2.0.", () -> defaults().gain(-2)),
                refusal(
                        "offset must be a finite number, not Infinity.",
                        () -> defaults().offset(1 / 0.0)),
                refusal(
                        "read-noise must be at least 0, not -1.0.",
                        () -> defaults().readNoise(-1)),
                refusal(
                        "background must be at least 0, not -1.0.",
                        () -> defaults().background(-1)),
                refusal(
                        "saturation must be a number, not NaN.",
                        () -> defaults().saturation(Double.NaN)),
                refusal(
                        "iterations must be at least 1, not 0.",
                        () -> defaults().iterations(0)),
                refusal(
                        "tolerance must be at least 0, not -0.1.",
                        () -> defaults().tolerance(-0.1)),
                refusal(
                        "voxel depth must be above 0, not 0.0.",
                        () -> defaults().voxelSize(1, 1, 0)),
                refusal("threads must be at least 1, not 0.", () -> defaults().threads(0)),
                refusal(
                        "cannot use noise gaussian. Choose solver vmilan, sgp, pam, pkm, aem, vmfb, fb or fista.",
                        () -> defaults().solver(Solver.RL).noise(Noise.GAUSSIAN).build()),
                refusal(
                        "cannot use prior tv. Choose solver vmilan, pam, pkm, aem, vmfb, fb, fista or spiral.",
                        () -> defaults().solver(Solver.RL).prior(Prior.TV).build()),
                refusal(
                        "sgp needs a smooth prior and cannot use prior tv-aniso.",
                        () -> defaults()
                                .solver(Solver.SGP)
                                .prior(Prior.TV_ANISO)
                                .build()),
                refusal(
                        "noise mixed needs a read-noise above 0.",
                        () -> defaults().noise(Noise.MIXED).readNoise(0).build()));
    }

    static Stream<Arguments> images() {
        Deconvolution plain = defaults().build();
        Img<FloatType> psf = Images.toImage(PSF);
        return Stream.of(
                refusal("The image is missing.", () -> plain.restore(null, psf)),
                refusal(
                        "The image has no pixels.",
                        () -> plain.restore(Views.interval(psf, new long[3], new long[] {3, -1, 0}), psf)),
                refusal("[4, 4, 1, 2], but at most x, y and z", () -> plain.restore(ArrayImgs.floats(4, 4, 1, 2), psf)),
                refusal(
                        "Every pixel of the image is NaN or infinite",
                        () -> run(defaults(), Grid.filled(SHAPE, Double.NaN), PSF)),
                refusal(
                        "The mask is 6x8, but the image is 8x6.",
                        () -> run(defaults().mask(ArrayImgs.floats(6, 8)), IMAGE, PSF)),
                refusal("The mask is zero everywhere", () -> run(defaults().mask(ArrayImgs.floats(8, 6)), IMAGE, PSF)),
                refusal(
                        "Every pixel is at or above the saturation level of 5",
                        () -> run(defaults().saturation(5), IMAGE, PSF)),
                refusal(
                        "which 32-bit arithmetic cannot square. Set the gain",
                        () -> run(defaults().gain(1e-20), IMAGE, PSF)),
                refusal(
                        "which 32-bit arithmetic cannot square. Set the gain",
                        () -> run(defaults().gain(1e20), IMAGE, PSF)));
    }

    static Stream<Arguments> psfs() {
        return Stream.of(
                refusal("The PSF is missing.", () -> defaults().build().restore(Images.toImage(IMAGE), null)),
                refusal("The PSF is empty", () -> run(defaults(), IMAGE, new Grid(SHAPE))),
                refusal("Every value of the PSF is NaN", () -> run(defaults(), IMAGE, Grid.filled(SHAPE, Double.NaN))),
                refusal(
                        "The PSF is negative: its values sum to -48.",
                        () -> run(defaults(), IMAGE, Grid.filled(SHAPE, -1))),
                refusal(
                        "too much background was subtracted",
                        () -> run(defaults(), IMAGE, Grids.map(PSF, tap -> tap - 0.01))));
    }

    /** Numbers that are in range, but which 32-bit arithmetic turns into zero or infinity. */
    static Stream<Arguments> magnitudes() {
        String remedy = "order of magnitude";
        return Stream.of(
                refusal(
                        "weight is 1.0E300, too large for 32-bit arithmetic.",
                        () -> run(defaults().weight(1e300), IMAGE, PSF)),
                refusal(
                        "weight is 1.0E-50, too small for 32-bit arithmetic.",
                        () -> run(defaults().prior(Prior.TV).weight(1e-50), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().prior(Prior.HYPERSURFACE).beta(1e-30), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().noise(Noise.CAUCHY).cauchyScale(1e-30), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().readNoise(1e-30), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().prior(Prior.TV).weight(1e300), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().prior(Prior.HYPERSURFACE).beta(1e30), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().noise(Noise.CAUCHY).cauchyScale(1e30), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().gain(1).readNoise(1e30), IMAGE, PSF)),
                refusal(remedy, () -> run(defaults().background(1e300), IMAGE, PSF)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"settings", "images", "psfs", "magnitudes"})
    void isRefused(String message, ThrowableAssert.ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(message);
    }

    @Test
    void aWeightWithoutAPriorDrawsAWarning() {
        assertThat(run(defaults().solver(Solver.RL).weight(1), IMAGE, PSF).warnings())
                .singleElement()
                .asString()
                .contains("The weight has no effect", "Choose a prior");
    }
}
