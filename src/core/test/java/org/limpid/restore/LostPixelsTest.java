package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;

/** Pixels that are masked, not finite or saturated are left out of the fit. */
class LostPixelsTest {
    private final Acquisition cells = cells();
    private final Grid mask =
            Grid.of(cells.image().shape(), (x, y, z) -> x == 20 || (x / 3 == 3 && y / 3 == 4) ? 0 : 255);

    @ForEachRecipe
    void whatAMaskedPixelHoldsDoesNotMatter(Deconvolution.Builder recipe) {
        recipe.mask(Images.toImage(mask)).iterations(10).tolerance(0);
        Restoration spoilt = run(recipe, spoil(1e7, -1e7, Double.NaN), PSF);
        assertIdentical(result(spoilt), restore(recipe, cells.image(), PSF));
        assertThat(spoilt.warnings()).isEmpty();
    }

    @Test
    void aDeadColumnAndAHoleAreFilledIn() {
        Grid restored = restore(defaults().mask(Images.toImage(mask)), spoil(0), PSF);
        assertThat(Grids.relativeError(restored, restore(defaults(), cells.image(), PSF)))
                .isLessThan(0.05);
    }

    @Test
    void theMaskOfOneSliceServesAStack() {
        Grid psf = Grids.gaussian(new Shape(5, 5, 3), 1);
        Grid stack = acquire(Phantom.CELLS, "48x40x3", psf, 200, SimulatedCamera.Kind.POISSON)
                .image();
        Grid repeated = Grid.of(stack.shape(), (x, y, z) -> mask.get(x, y, 0));
        assertIdentical(
                restore(defaults().iterations(5).mask(Images.toImage(mask)), stack, psf),
                restore(defaults().iterations(5).mask(Images.toImage(repeated)), stack, psf));
    }

    @Test
    void nanAndInfinitePixelsAreMaskedAndCounted() {
        Restoration restoration =
                run(defaults(), spoil(Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY), PSF);
        assertIdentical(result(restoration), restore(defaults().mask(Images.toImage(mask)), cells.image(), PSF));
        assertThat(restoration.warnings())
                .containsExactly("49 pixels (2.6%) are NaN or infinite, and left out of the fit.");
    }

    @ForEachRecipe
    void aSliceThatIsAllNaNComesOutEmpty(Deconvolution.Builder recipe) {
        Grid stack = Grid.of(
                new Shape(20, 20, 2),
                (x, y, z) -> z == 0 ? Double.NaN : cells.image().get(x, y, 0));
        Grid restored = restore(recipe.iterations(10).tolerance(0), stack, PSF);
        assertClose(Grids.slice(restored, 0), new Grid(new Shape(20, 20, 1)), 0);
        assertIdentical(Grids.slice(restored, 1), restore(recipe, Grids.slice(stack, 1), PSF));
    }

    @ParameterizedTest
    @ValueSource(ints = {255, 4095, 3000})
    void aSaturatedSpotDrawsAWarningAndLeavesNoDarkRing(int level) {
        double ground = level / 5.0;
        Grid bell = Grids.bell(new Shape(48, 48, 1), 2.5, 24, 24, 0);
        Grid light = Grids.map(bell, value -> ground + 4 * level * value);
        Grid clipped = Grids.map(
                new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0).expose(light, 1),
                value -> Math.min(value, level));
        long count = Arrays.stream(Grids.values(clipped))
                .filter(value -> value == level)
                .count();

        Restoration restoration = run(defaults(), clipped, PSF);
        assertThat(restoration.warnings())
                .singleElement()
                .asString()
                .startsWith(count + " pixels")
                .contains("saturated at " + level, "Shorten the exposure");
        Grid restored = result(restoration);
        double[] rings = ringMeans(restored);
        assertThat(Arrays.stream(rings).min().orElseThrow()).isGreaterThan(0.9 * ground);
        assertThat(rings[0])
                .as("the middle is the brightest")
                .isEqualTo(Arrays.stream(rings).max().orElseThrow())
                .isGreaterThan(2.0 * level);
    }

    @Test
    void saturationCanBeGivenOrTurnedOff() {
        Grid clipped = Grids.map(cells.image(), value -> Math.min(value, 120));
        Grid unclipped = Grids.map(cells.image(), value -> value < 120 ? 1 : 0);
        Deconvolution.Builder settings = defaults().gain(1).weight(0.02).beta(1).tolerance(1e-6);
        assertThat(run(settings.saturation(Double.POSITIVE_INFINITY), clipped, PSF)
                        .warnings())
                .isEmpty();
        Grid given = restore(settings.saturation(120), cells.image(), PSF);
        assertThat(Grids.relativeError(given, restore(settings.mask(Images.toImage(unclipped)), clipped, PSF)))
                .isLessThan(0.01);
    }

    @Test
    void plateausOfADrawingAreNotSaturation() {
        Shape shape = new Shape(40, 40, 1);
        Grid square = Grid.of(shape, (x, y, z) -> Math.abs(x - 20) < 12 && Math.abs(y - 20) < 12 ? 255 : 0);
        Grid blurred = new PlainBlur(shape, PSF, Extension.ZERO).apply(Grids.map(square, value -> value / 2));
        for (Grid drawing : List.of(square, blurred)) {
            assertThat(run(defaults().iterations(1).tolerance(0), drawing, PSF).warnings())
                    .isEmpty();
        }
        assertThat(run(defaults(), Grid.filled(shape, 255), PSF).warnings())
                .singleElement()
                .asString()
                .contains("no signal");
    }

    /** The image, with the given values in turn where the mask is zero. */
    private Grid spoil(double... values) {
        return Grid.of(
                mask.shape(),
                (x, y, z) -> mask.get(x, y, z) == 0
                        ? values[y % values.length]
                        : cells.image().get(x, y, z));
    }

    /** The mean at each whole distance from the centre. */
    private static double[] ringMeans(Grid image) {
        int nx = image.shape().nx();
        double[] values = Grids.values(image);
        return IntStream.range(0, 16)
                .mapToDouble(radius -> IntStream.range(0, values.length)
                        .filter(i -> Math.round(Math.hypot(i % nx - nx / 2, i / nx - nx / 2)) == radius)
                        .mapToDouble(i -> values[i])
                        .average()
                        .orElseThrow())
                .toArray();
    }
}
