package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.improvement;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;

/** PSFs that are tiny, too large, misplaced or dirty. */
class PsfHandlingTest {
    private final Grid image = cells().image();

    @ParameterizedTest
    @EnumSource(Boundary.class)
    void aPsfOfOneVoxelReturnsTheImageUnshifted(Boundary boundary) {
        for (String size : List.of("9x7", "8x6", "9x6x5", "8x7x4")) {
            for (String taps : List.of("1", "3x5", "4x2", "3x4x5", "4x3x2")) {
                Grid noise = Grids.random(Grids.shape(size), 0, 100, 1);
                Restoration restoration = run(defaults().boundary(boundary), noise, Grids.point(Grids.shape(taps), 3));
                assertClose(result(restoration), noise, 1e-5);
                assertThat(restoration.warnings()).isEmpty();
            }
        }
    }

    /** A smooth bump on a floor comes back with no dip or overshoot, at the edges too. */
    @ParameterizedTest
    @CsvSource({
        "24x24x5, 9x9x31",
        "12x10, 41x41",
        "1x60, 13x13",
        "60, 13x13",
        "1x60, 1x13",
        "1x1x40, 5x5x13",
        "1, 13x13"
    })
    @Tag("quality")
    void aPsfLargerThanTheImageCausesNoRinging(String size, String taps) {
        Grid psf = Grids.gaussian(Grids.shape(taps), 1.5);
        Shape whole = Shape.scene(Grids.shape(size), psf.shape());
        Grid scene =
                Grids.map(Grids.bell(whole, 5, whole.nx() / 2, whole.ny() / 2, whole.nz() / 2), value -> 1 + 2 * value);
        Acquisition acquisition =
                Acquisition.of(scene, psf, 1e4, new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0), 1);
        Grid restored = restore(defaults(), acquisition.image(), psf);
        assertClose(restored, acquisition.truth(), 0.1);
    }

    @Test
    void fiveSlicesUnderAWidefieldPsfOfThirtyOneImprove() {
        Grid psf = Acquisition.beam(1, 5);
        Acquisition thin = acquire(Phantom.SPOTS, "32x32x5", psf, 500, SimulatedCamera.Kind.POISSON);
        assertThat(psf.shape().nz()).isEqualTo(31);
        assertThat(improvement(thin, restore(defaults().iterations(60), thin.image(), psf)))
                .isGreaterThan(0.5);
    }

    @Test
    void aPlaneIsRestoredWithTheFocalPlaneOfAStackOfPsfs() {
        Grid psf = Grids.bell(new Shape(13, 13, 9), 1.5, 6, 6, 2);
        Restoration restoration = run(defaults().iterations(10).tolerance(0), image, psf);
        assertIdentical(
                result(restoration), restore(defaults().iterations(10).tolerance(0), image, Grids.slice(psf, 2)));
        assertThat(restoration.notes()).first().asString().contains("focal plane", "slice 3 of 9");
        assertThat(restoration.warnings()).isEmpty();
    }

    @Test
    void aPeakOffCentreShiftsTheResultUntilItIsRecentred() {
        Grid psf = Grids.bell(new Shape(21, 21, 1), 1.5, 13, 8, 0);
        Grid spot = Grids.map(Grids.bell(image.shape(), 2, 24, 20, 0), value -> 1000 * value);
        Restoration shifted = run(defaults(), spot, psf);
        assertThat(shifted.warnings())
                .singleElement()
                .asString()
                .contains("off centre, at [13, 8, 0] rather than [10, 10, 0]", "recenter");
        assertThat(result(shifted).get(24 - 3, 20 + 2, 0))
                .isEqualTo(result(shifted).max());

        // The two PSFs are cut off differently, which the slight automatic weight of a noise-free image would amplify.
        Restoration recentred = run(defaults().weight(0.002).recenter(true), spot, psf);
        assertThat(recentred.warnings()).isEmpty();
        assertClose(result(recentred), restore(defaults().weight(0.002), spot, PSF), 0.01);
    }

    @Test
    void aBackgroundIsFoundInATightCropToo() {
        Grid psf = Grids.map(Grids.bell(new Shape(15, 15, 1), 2, 7, 7, 0), value -> value + 0.1);
        assertThat(run(defaults().weight(0.1).iterations(1).tolerance(0), image, psf)
                        .warnings())
                .singleElement()
                .asString()
                .contains("background");
    }

    @Test
    void noiseOnTheTopOfAWidePsfDoesNotMoveItsPeak() {
        Grid psf = Grids.bell(new Shape(41, 41, 1), 5, 24, 15, 0);
        psf.set(26, 14, 0, 1.05 * psf.max());
        assertThat(run(defaults().iterations(1).tolerance(0), image, psf).warnings())
                .first()
                .asString()
                .contains("at [24, 15, 0]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"13x13", "16x14", "9x8x6"})
    void aPsfStoredWrappedIsNamedAndRolledBack(String taps) {
        Shape shape = Grids.shape(taps);
        Grid psf = Grids.gaussian(shape, 1.2);
        Grid wrapped = Grid.of(
                shape,
                (x, y, z) -> psf.get(
                        (x + shape.nx() / 2) % shape.nx(),
                        (y + shape.ny() / 2) % shape.ny(),
                        (z + shape.nz() / 2) % shape.nz()));
        Grid data = Grids.random(new Shape(16, 16, shape.nz()), 50, 100, 1);
        assertThat(run(defaults().iterations(1).tolerance(0), data, wrapped).warnings())
                .first()
                .asString()
                .contains("in the corner", "recenter");
        assertClose(
                restore(defaults().iterations(3).recenter(true), data, wrapped),
                restore(defaults().iterations(3), data, psf),
                1e-5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"21x21", "15x15x9"})
    void aBeadOnABackgroundDrawsAWarningWithTheLevel(String taps) {
        Shape shape = Grids.shape(taps);
        Grid bead = Grids.map(
                Grids.bell(shape, 1.3, shape.nx() / 2, shape.ny() / 2, shape.nz() / 2), value -> 100 + 3000 * value);
        assertThat(run(defaults().iterations(1).tolerance(0), Grid.filled(shape, 5), bead)
                        .warnings())
                .first()
                .asString()
                .contains("background of about 10", "Subtract");
    }

    @Test
    void soundPsfsDrawNoWarning() {
        Grid stack = Grid.filled(new Shape(8, 8, 4), 5);
        List<Grid> psfs = List.of(
                PSF,
                Acquisition.beam(1, 2),
                Grids.gaussian(new Shape(6, 6, 4), 1),
                Grids.gaussian(new Shape(5, 5, 1), 2),
                Grid.filled(new Shape(5, 4, 1), 1),
                Grid.filled(new Shape(2, 1, 1), 1),
                Grid.of(new Shape(8, 8, 1), (x, y, z) -> Math.exp(-Math.hypot(x - 3.5, y - 3.5))));
        for (Grid psf : psfs) {
            assertThat(run(defaults().iterations(1).tolerance(0), stack, psf).warnings())
                    .as("%s", psf.shape())
                    .isEmpty();
        }
    }

    @Test
    void aFewNegativeOrNaNTapsAreTakenAsZero() {
        Grid dirty = PSF.copy();
        Grid clean = PSF.copy();
        dirty.set(1, 2, 0, -0.01);
        dirty.set(2, 1, 0, Double.NaN);
        clean.set(1, 2, 0, 0);
        clean.set(2, 1, 0, 0);
        Restoration restoration = run(defaults().iterations(5).tolerance(0), image, dirty);
        assertIdentical(result(restoration), restore(defaults().iterations(5).tolerance(0), image, clean));
        assertThat(restoration.warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("1 pixel is NaN or infinite"),
                        warning -> assertThat(warning).contains("negative values (1.0% of its light)"));
    }

    @ParameterizedTest
    @EnumSource(names = {"VMILAN", "RL"})
    void anEdgeThatAOneSidedPsfCannotLightDoesNotBlockTheFit(Solver solver) {
        Grid shift = Grids.of(new Shape(5, 1, 1), 0, 0, 0, 0, 1);
        Grid data = Grids.random(new Shape(12, 4, 1), 10, 100, 2);
        Grid restored = restore(defaults().solver(solver).boundary(Boundary.ZERO), data, shift);
        Shape seen = new Shape(10, 4, 1);
        assertClose(restored.crop(new int[Shape.AXES], seen), data.crop(new int[] {2, 0, 0}, seen), 1e-4);
    }
}
