package org.limpid.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.internal.Access;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Time points that differ from the rest of their series, against the same ones alone. */
class TimePointsTest {
    private static final Grid PSF = Grids.gaussian(new Shape(9, 9, 9), 1.4);
    private static final Shape FIELD = new Shape(64, 64, 16);
    private static final Grid IMAGE = Acquisition.of(
                    Phantom.FIBRES.draw(Shape.scene(FIELD, PSF.shape()), 2, 1),
                    PSF,
                    300,
                    new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 0),
                    1)
            .image();
    private static final Grid DARK = dark();

    private static Grid dark() {
        Random random = new Random(1);
        return Grid.of(FIELD, (x, y, z) -> 100 + 3 * random.nextGaussian());
    }

    /** Holds that it draws no warning. */
    private static Grid restored(int frame, Grid... series) {
        Remarks remarks = Remarks.unheard();
        Instrument instrument = Convolution.of(PSF);
        List<Volume> volumes = Stream.of(series)
                .map(grid -> Volume.of(Images.toImage(grid), null))
                .toList();
        ChannelTuning tuning = new ChannelTuning(
                Access.inside(Runs.defaults().build(), Settings.class), volumes, each -> instrument, remarks);
        Grid result = DeconvolutionRun.restore(
                        tuning.planFor(frame, remarks), tuning.volume(frame).observe(remarks), 1, remarks)
                .image();
        assertThat(Remark.texts(remarks.all(), true)).isEmpty();
        return result;
    }

    @Test
    void aSeriesIsTunedWhereItHasSignal() {
        Grids.assertIdentical(restored(2, DARK, DARK, IMAGE, DARK, DARK, DARK), restored(0, IMAGE));
    }

    @Test
    void aClosedShutterKeepsItsLevel() {
        Grid lit = Grids.map(IMAGE, value -> value + 90);
        assertThat(restored(1, lit, DARK, lit).mean()).isCloseTo(100, within(1.0));
    }

    @Test
    void blankSlicesAreNoLevelOfDarkness() {
        Grid stopped = Grid.of(FIELD, (x, y, z) -> z < 10 ? IMAGE.get(x, y, z) : 0);
        assertThat(Grids.relativeError(firstSlices(restored(1, IMAGE, stopped)), firstSlices(restored(0, IMAGE))))
                .isLessThan(0.1);
    }

    private static Grid firstSlices(Grid result) {
        return Grids.map(result.crop(new int[Shape.AXES], new Shape(64, 64, 6)), value -> value - 100);
    }
}
