package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.learned.LocalMean;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;
import org.limpid.testing.Spots;

class NeighboursTest {
    private static final Shape FIELD = new Shape(160, 160, 1);
    private static final Grid SCENE = scene();
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 1, 0, 1, 0);
    private static final Monitor QUIET = done -> {};

    /** The specimen drifts by so many pixels a frame, and shears and fades a little. */
    @ParameterizedTest
    @CsvSource({"0.4, 1, 2", "0.4, 2, 3", "3, 2, 3"})
    void aMovingSeriesGains(double speed, int neighbours, double decibels) {
        List<Grid> light = IntStream.range(0, 5).mapToObj(t -> light(t, speed)).toList();
        assertThat(gain(light, neighbours)).isGreaterThan(decibels);
    }

    @Test
    void framesThatHaveNothingInCommonLoseLittle() {
        List<Grid> light = IntStream.range(0, 5)
                .mapToObj(t -> Grids.map(Phantom.CELLS.draw(FIELD, 1, t), value -> 3 + 15 * value))
                .toList();
        assertThat(gain(light, 2)).isGreaterThan(-0.3);
    }

    @Test
    void aFlashKeepsItsHeightAndStaysInItsFrame() {
        Spots flashes = new Spots(IntStream.range(0, 16)
                .mapToObj(i -> new Spots.Spot(20 + 40 * (i % 4), 20 + 40 * Math.floorDiv(i, 4), 0, 600))
                .toList());
        Grid flash = Grid.of(FIELD, (x, y, z) -> flashes.at(x, y, 0, 1.5, 0));
        List<Grid> calm = IntStream.range(0, 5).mapToObj(t -> light(t, 0.4)).toList();
        List<Img<FloatType>> series = exposed(IntStream.range(0, 5)
                .mapToObj(t -> calm.get(t).plus(t == 2 ? 1 : 0, flash))
                .toList());
        for (int t = 1; t <= 3; t++) {
            Grid extra = denoised(series, t, 2).plus(-1, calm.get(t));
            double height = flashes.all().stream()
                    .mapToDouble(spot -> extra.get((int) spot.x(), (int) spot.y(), 0))
                    .average()
                    .orElseThrow();
            assertThat(height / flash.max()).isCloseTo(t == 2 ? 1 : 0, within(t == 2 ? 0.1 : 0.03));
        }
    }

    @Test
    void stacksGainToo() {
        List<Grid> light = IntStream.range(0, 5)
                .mapToObj(t -> Grid.stacked(IntStream.range(0, 3)
                        .mapToObj(z -> light(t + 3 * z, 0.4).centred(new Shape(96, 96, 1)))
                        .toList()))
                .toList();
        assertThat(gain(light, 2)).isGreaterThan(2);
    }

    @Test
    void aNeighbourWithLostPixelsSpoilsNothing() {
        List<Grid> light = IntStream.range(0, 3).mapToObj(t -> light(t, 0.4)).toList();
        List<Img<FloatType>> series = new ArrayList<>(exposed(light));
        Grid first = Images.toGrid(series.get(0));
        series.set(0, Images.toImage(Grid.of(FIELD, (x, y, z) -> x < 70 ? Double.NaN : first.get(x, y, z))));
        assertThat(Norms.squaredDistance(denoised(series, 1, 1), light.get(1)))
                .isLessThan(Norms.squaredDistance(denoised(series, 1, 0), light.get(1)));
    }

    @Test
    void whatCannotWorkIsRefused() {
        Img<FloatType> image = Images.toImage(light(0, 0));
        Denoising denoising = Denoising.builder().neighbours(1).build();
        Map<String, Runnable> refusals = Map.of(
                "needs a time-lapse", () -> denoising.denoise(image),
                "differ in size", () -> denoising.denoise(List.of(image, Images.toImage(SCENE)), 0, QUIET),
                "from 0 to 1", () -> denoising.denoise(List.of(image, image), 2, QUIET),
                "from 0 to 16", () -> Denoising.builder().neighbours(17),
                "frame learned alone",
                        () -> Denoising.builder().neighbours(1).frame(Frame.DCT).build());
        refusals.forEach((message, call) -> assertThatThrownBy(call::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message));
    }

    /** In decibels, for the middle frame. */
    private static double gain(List<Grid> light, int neighbours) {
        List<Img<FloatType>> series = exposed(light);
        return 10
                * Math.log10(Norms.squaredDistance(denoised(series, 2, 0), light.get(2))
                        / Norms.squaredDistance(denoised(series, 2, neighbours), light.get(2)));
    }

    private static Grid denoised(List<Img<FloatType>> series, int frame, int neighbours) {
        return Runs.result(Denoising.builder().neighbours(neighbours).build().denoise(series, frame, QUIET));
    }

    private static List<Img<FloatType>> exposed(List<Grid> light) {
        return IntStream.range(0, light.size())
                .mapToObj(t -> Images.toImage(CAMERA.expose(light.get(t), t + 1)))
                .toList();
    }

    /** Twice as fine as the camera, so that its interpolation hardly differs from frame to frame. */
    private static Grid scene() {
        Shape size = new Shape(480, 480, 1);
        return LocalMean.of(Phantom.CELLS.draw(size, 1, 1).plus(1, Phantom.FIBRES.draw(size, 1, 2)), 2, new Workers(1));
    }

    private static Grid light(int t, double speed) {
        return Grid.of(
                FIELD,
                (x, y, z) -> 3
                        + 25
                                * Math.pow(0.98, t)
                                * Widths.valueAt(
                                        SCENE,
                                        40 + 2 * (x + t * speed * (0.6 + y / 400.0)),
                                        40 + 2 * (y + 0.5 * t * speed),
                                        0));
    }
}
