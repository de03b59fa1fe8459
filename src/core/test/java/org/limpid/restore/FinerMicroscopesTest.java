package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

/** The PSFs of STED and of image scanning, against the laws that they are known by. */
class FinerMicroscopesTest {
    private static TheoreticalPsf.Builder oil(PsfModel model) {
        return TheoreticalPsf.builder()
                .model(model)
                .na(1.4)
                .immersion(1.518)
                .wavelength(670)
                .excitation(640)
                .pixel(6)
                .size(101, 101, 1);
    }

    private static Grid psf(TheoreticalPsf.Builder optics) {
        return Images.toGrid(optics.build().compute());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 5, 20, 50})
    void theStedWidthFollowsTheSaturationLaw(double factor) {
        double confocal = Widths.of(psf(oil(PsfModel.CONFOCAL)), 0);
        assertThat(Widths.of(psf(oil(PsfModel.AUTO).stedFactor(factor)), 0))
                .isCloseTo(confocal / Math.sqrt(1 + factor), withinPercentage(3));
    }

    @Test
    void onlyTheStepPlateNarrowsTheFocusAlongZ() {
        UnaryOperator<TheoreticalPsf.Builder> line = optics -> optics.step(20).size(1, 1, 81);
        double confocal = Widths.of(psf(line.apply(oil(PsfModel.CONFOCAL))), 2);
        assertThat(Widths.of(psf(line.apply(oil(PsfModel.STED).stedFactor(20))), 2))
                .isCloseTo(confocal, withinPercentage(3));
        assertThat(Widths.of(psf(line.apply(oil(PsfModel.STED).stedFactor(20).stedAxial(1))), 2))
                .isBetween(confocal / 8, confocal / 3);
    }

    /** With a detector that takes all the light, h(r) is the convolution of the two Airy patterns at 2 r. */
    @Test
    void imageScanningHasTheProductOfBothTransferFunctionsAtTwiceTheFrequency() {
        Grid psf = psf(TheoreticalPsf.builder()
                .model(PsfModel.ISM)
                .na(0.1)
                .immersion(1)
                .wavelength(500)
                .pinhole(12)
                .pixel(100)
                .size(61, 1, 1));
        DoubleUnaryOperator expected = radius -> IntStream.range(0, 400)
                .mapToDouble(i -> (i + 0.5) / 400)
                .map(f -> f
                        * Math.pow(Math.acos(f) - f * Math.sqrt(1 - f * f), 2)
                        * BesselJ.value(0, 2 * Math.PI * f * 2 * 0.1 / 500 * 2 * radius))
                .sum();
        for (int x = 0; x <= 30; x += 3) {
            assertThat((double) psf.get(30 + x, 0, 0) / psf.get(30, 0, 0))
                    .isCloseTo(expected.applyAsDouble(100.0 * x) / expected.applyAsDouble(0), within(0.01));
        }
    }

    @Test
    void imageScanningWithAPointDetectorIsTheClosedConfocal() {
        assertThat(Grids.relativeError(
                        psf(oil(PsfModel.ISM).pinhole(0.02)),
                        psf(oil(PsfModel.CONFOCAL).pinhole(0.02))))
                .isLessThan(2e-3);
    }

    @ParameterizedTest
    @EnumSource(
            value = PsfModel.class,
            names = {"STED", "ISM"})
    void thePsfThatTakesAberrationsIsTheSameWithoutAny(PsfModel model) {
        Shape size = new Shape(21, 21, 7);
        TheoreticalPsf optics =
                oil(model).stedFactor(4).pixel(40).step(150).size(21, 21, 7).build();
        Grid free = optics.optics()
                .aberrated(size, Voxel.CUBE, Serial.workers())
                .with(new double[Aberration.values().length]);
        assertThat(Grids.relativeError(free, Images.toGrid(optics.compute()))).isLessThan(0.015);
    }
}
