package org.limpid.internal.imaging.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Repair;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** What looks like a fault, and is none. */
class SoundImagesTest {
    private static final Grid COARSE = Grids.gaussian(new Shape(5, 5, 1), 0.5);

    private static void assertSound(String name, Exposure exposure, SoftAssertions softly) {
        softly.assertThat(exposure.notes(true)).as(name).isEmpty();
        softly.assertThat(exposure.notes(false)).as(name + ", without a PSF").isEmpty();
    }

    @Test
    @Tag("quality")
    void specimensOfAllKinds() {
        List<Grid> psfs = List.of(
                Exposure.FLAT,
                COARSE,
                Exposure.SHEET,
                Grids.gaussian(new Shape(5, 5, 5), 0.6),
                Exposure.WIDE,
                Acquisition.beam(1.2, 3));
        SoftAssertions.assertSoftly(softly -> {
            long seed = 0;
            for (Phantom phantom : Phantom.values()) {
                for (Grid psf : psfs) {
                    for (double photons : new double[] {3, 50, 1000, 30_000}) {
                        SimulatedCamera camera = (seed + seed / 4) % 2 == 0 ? Exposure.CAMERA : Exposure.COUNTER;
                        String size = psf.shape().nz() == 1 ? "160x128" : "64x64x24";
                        Exposure exposure = Exposure.of(phantom, size, psf, photons, camera, ++seed);
                        assertSound(
                                phantom + " " + psf.shape() + " " + photons + " " + camera.kind(), exposure, softly);
                    }
                }
            }
        });
    }

    @Test
    void pointsAndThinLines() {
        Shape shape = new Shape(140, 140, 1);
        Random random = new Random(1);
        Map<String, Grid> scenes = Map.of(
                "points", Grid.of(shape, (x, y, z) -> random.nextInt(150) == 0 ? random.nextDouble() : 0),
                "points on haze", Grid.of(shape, (x, y, z) -> random.nextInt(40) == 0 ? random.nextDouble() : 0.02),
                "a cross", Grid.of(shape, (x, y, z) -> x == 60 || y == 71 || x == y ? 1 : 0.02),
                "a grating", Grid.of(shape, (x, y, z) -> x % 9 == 0 ? 1 : 0),
                "a ladder", Grid.of(shape, (x, y, z) -> y % 6 == 0 ? 1 : 0.1),
                "a striated cell",
                        Grid.of(
                                shape,
                                (x, y, z) -> Math.exp(-Math.pow(Math.hypot(x - 70, y - 70) / 50, 4))
                                        * (1 + Math.sin(0.7 * x + 0.3 * y))));
        SoftAssertions.assertSoftly(softly -> scenes.forEach((name, scene) -> {
            for (Grid psf : List.of(Exposure.FLAT, COARSE)) {
                for (double photons : new double[] {100, 20_000}) {
                    for (SimulatedCamera camera : List.of(Exposure.CAMERA, Exposure.COUNTER)) {
                        assertSound(
                                name + " " + psf.shape() + " " + photons + " " + camera.kind(),
                                Exposure.of(scene, psf, photons, camera, 1),
                                softly);
                    }
                }
            }
        }));
    }

    @Test
    void aFieldThatRepeatsIsNoRipple() {
        Exposure one = Exposure.plane(200, 1);
        Grid tiled = Grid.of(new Shape(512, 512, 1), (x, y, z) -> one.image().get(x % 128, y % 128, 0));
        assertThat(new Exposure(tiled, tiled, one.psf()).notes(true)).noneMatch(note -> note.contains("ripple"));
    }

    @Test
    void spotsThatAreSharperThanThePsfSays() {
        Random random = new Random(1);
        Grid scene = Grid.of(new Shape(140, 140, 1), (x, y, z) -> random.nextInt(300) == 0 ? 1 : 0);
        Exposure sharp = Exposure.of(scene, Grids.gaussian(new Shape(5, 5, 1), 0.6), 2000, Exposure.CAMERA, 1);
        assertThat(new Exposure(sharp.image(), sharp.truth(), Exposure.FLAT).notes(true))
                .isEmpty();
    }

    @Test
    void layersAndGradientsAlongZ() {
        Grid cells = Phantom.CELLS.draw(new Shape(74, 74, 40), 2, 1);
        Map<String, Grid> scenes = Map.of(
                "a gradient", Grid.of(cells.shape(), (x, y, z) -> (0.2 + cells.get(x, y, z)) * Math.exp(-z / 12.0)),
                "a coverslip", Grid.of(cells.shape(), (x, y, z) -> z < 15 ? 0 : 0.3 + cells.get(x, y, z)),
                "a faint layer", Grid.of(cells.shape(), (x, y, z) -> 0.3 + cells.get(x, y, z) + (z == 20 ? 0.1 : 0)),
                "two layers", Grid.of(cells.shape(), (x, y, z) -> z == 14 || z == 23 ? 1 : 0));
        SoftAssertions.assertSoftly(softly -> scenes.forEach((name, scene) -> {
            for (Grid psf : List.of(Exposure.SHEET, Grids.gaussian(new Shape(11, 11, 11), 0.6))) {
                for (SimulatedCamera camera : List.of(Exposure.CAMERA, Exposure.COUNTER)) {
                    assertSound(
                            name + " " + psf.max() + " " + camera.kind(),
                            Exposure.of(scene, psf, 2000, camera, 1),
                            softly);
                }
            }
        }));
    }

    @Test
    void imagesWithoutNoiseAndThePulsesOfAPhotomultiplier() {
        Exposure counts = Exposure.of(Phantom.CELLS, "160x128", Exposure.FLAT, 4, Exposure.COUNTER, 1);
        Random random = new Random(1);
        SoftAssertions.assertSoftly(softly -> {
            assertSound("a point", counts.spoiled((v, x, y, z) -> x == 9 && y == 9 ? 1000 : 0), softly);
            assertSound("a square", counts.spoiled((v, x, y, z) -> x / 50 == 1 && y / 50 == 1 ? 1000 : 0), softly);
            assertSound(
                    "even pulses",
                    counts.spoiled((v, x, y, z) -> Math.rint(random.doubles(4 * (long) v)
                            .map(u -> -5 * Math.log(u))
                            .sum())),
                    softly);
            assertSound(
                    "pulses",
                    counts.spoiled((v, x, y, z) -> Math.rint(
                            random.doubles((long) v).map(u -> -20 * Math.log(u)).sum())),
                    softly);
        });
    }

    @Test
    void repairChangesNoBitOfASoundImage() {
        Exposure sound = Exposure.sections(100, 4);
        Deconvolution.Builder settings = Runs.defaults().weight(0.01).iterations(3);
        Grids.assertIdentical(
                Runs.restore(settings, sound.image(), sound.psf()),
                Runs.restore(settings.repair(Repair.NONE), sound.image(), sound.psf()));
    }
}
