package org.limpid.internal.imaging.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Denoising;
import org.limpid.restore.Frame;
import org.limpid.restore.Repair;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Restorations of faulty images, through the public API. */
class RepairedResultsTest {
    /** Against the truth, over the pixels that were measured. */
    private static double error(Grid result, Exposure spoiled) {
        Grid truth = spoiled.truth();
        Grid scored = Grid.of(
                truth.shape(),
                (x, y, z) -> spoiled.image().get(x, y, z) == 0 ? Double.NaN : truth.get(x, y, z) + Exposure.OFFSET);
        return Exposure.distance(result, scored);
    }

    private static Grid restored(Exposure exposure) {
        return Runs.restore(Runs.defaults().iterations(60), exposure.image(), exposure.psf());
    }

    @Tag("quality")
    @ParameterizedTest
    @EnumSource(Fixture.class)
    void aFaultyImageComesOutNearlyAsWellAsItsIntactTwin(Fixture fault) {
        Exposure intact = fault.intact.apply(2);
        Exposure spoiled = fault.spoil.apply(intact, 2L);
        double ratio = error(restored(spoiled), spoiled) / error(restored(intact), spoiled);
        assertThat(ratio).isLessThan(1.15);
    }

    @Test
    void theFactorsAreReportedAndRepairNoneFitsEveryPixel() {
        Exposure spoiled = Exposure.widefield(1).under(z -> z == 5 ? 0.9 : 1);
        Deconvolution.Builder settings = Runs.defaults().weight(0.002).iterations(2);
        List<Double> factors =
                Runs.run(settings, spoiled.image(), spoiled.psf()).sliceFactors();
        assertThat(factors).hasSize(24);
        assertThat(factors.get(5) / factors.get(12)).isCloseTo(0.9, within(0.01));
        assertThat(Runs.run(settings.repair(Repair.NONE), spoiled.image(), spoiled.psf())
                        .sliceFactors())
                .isEmpty();
    }

    @Test
    void paddingStaysAndADeadRowIsFilledIn() {
        Exposure spoiled = Exposure.plane(200, 1).spoiled((v, x, y, z) -> x < 20 || y == 50 ? 0 : v);
        Grid denoised = Runs.result(
                Denoising.builder().frame(Frame.HAAR).threads(1).build().denoise(Images.toImage(spoiled.image())));
        Grid sharpened = Runs.restore(Runs.defaults().weight(0.01).iterations(10), spoiled.image(), spoiled.psf());
        for (Grid result : List.of(denoised, sharpened)) {
            assertThat(result.crop(new int[3], new Shape(20, 128, 1)).max()).isZero();
            assertThat(result.crop(new int[] {20, 50, 0}, new Shape(140, 1, 1)).min())
                    .isGreaterThan(80);
        }
    }

    @Test
    void theCamerasMapsAreAllowedFor() {
        Exposure intact = Exposure.plane(100, 1);
        Shape shape = intact.image().shape();
        Grid grain = Grids.random(shape, 0.9, 1.1, 1);
        Grid flat = Grid.of(shape, (x, y, z) -> (0.6 + 0.8 * x / 159) * grain.get(x, y, z));
        Grid dark = Grids.random(shape, 80, 120, 2);
        Grid variance = Grids.map(Grids.random(shape, 0, 1, 3), u -> u < 0.03 ? 909 : 9);
        Random random = new Random(4);
        Exposure spoiled = intact.spoiled((v, x, y, z) -> dark.get(x, y, z)
                + (v - Exposure.OFFSET) * flat.get(x, y, z)
                + Math.sqrt(variance.get(x, y, z) - 9) * random.nextGaussian());
        Deconvolution.Builder settings =
                Runs.defaults().weight(0.01).iterations(30).repair(Repair.NONE);
        double best = error(Runs.restore(settings, intact.image(), intact.psf()), intact);
        settings.flat(Images.toImage(Grids.map(flat, value -> 5000 * value))).dark(Images.toImage(dark));
        double without = error(Runs.restore(settings, spoiled.image(), intact.psf()), intact);
        settings.darkVariance(Images.toImage(variance));
        assertThat(error(Runs.restore(settings, spoiled.image(), intact.psf()), intact))
                .isLessThan(without)
                .isLessThan(1.1 * best);
    }

    @Test
    void aMapOfTheWrongSizeIsRefused() {
        Grid image = Runs.cells().image();
        assertThatThrownBy(() -> Runs.run(
                        Runs.defaults().flat(Images.toImage(Grid.filled(new Shape(40, 48, 1), 1))), image, Runs.PSF))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("flat is 40x48, but the image's slices are 48x40.");
        assertThatThrownBy(() -> Denoising.builder().dark(Images.toImage(new Grid(new Shape(48, 40, 5)))))
                .hasMessageContaining("5 slices");
        assertThatThrownBy(() -> Denoising.builder().flat(Images.toImage(new Grid(image.shape()))))
                .hasMessageContaining("zero or negative");
        assertThatThrownBy(() -> Denoising.builder().darkVariance(Images.toImage(Grid.filled(image.shape(), -1))))
                .hasMessageContaining("negative");
    }

    @Test
    void aSeriesIsTunedWhereItHasSignal() {
        Grid lit = Exposure.of(Phantom.CELLS, "64x64", Exposure.FLAT, 200, Exposure.CAMERA, 1)
                .image();
        Grid[] frames = IntStream.range(0, 9)
                .mapToObj(t -> t == 2 ? lit : Exposure.CAMERA.expose(new Grid(lit.shape()), t))
                .toArray(Grid[]::new);
        assertThat(Runs.tune(Runs.defaults(), Exposure.FLAT, frames).settings())
                .isEqualTo(Runs.tune(Runs.defaults(), Exposure.FLAT, lit).settings());
    }
}
