package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Whole runs from the optics, with every check and repair on, over specimens, microscopes, cameras and exposures. */
@Tag("quality")
class SoundScenesTest {
    private static final List<Phantom> PHANTOMS = List.of(Phantom.CELLS, Phantom.FIBRES, Phantom.SPOTS);
    private static final List<PsfModel> MODELS =
            List.of(PsfModel.SCALAR, PsfModel.CONFOCAL, PsfModel.TWO_PHOTON, PsfModel.CONFOCAL, PsfModel.VECTORIAL);

    @Test
    void atMostOneInFortyDrawsAWarningAndAllImprove() {
        List<String> alarms = new ArrayList<>();
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(1000L * seed);
            PsfModel model = MODELS.get(seed % MODELS.size());
            // Widefield stacks take the longest, so they are fewer.
            boolean deep =
                    seed % 2 == 0 && (model == PsfModel.CONFOCAL || model == PsfModel.TWO_PHOTON || seed % 4 == 0);
            Shape field = deep ? new Shape(48, 48, 20) : new Shape(96 + random.nextInt(64), 96 + random.nextInt(64), 1);
            double pixel = 55 + random.nextInt(25);
            double photons = 10 * Math.pow(1000, random.nextDouble());
            TheoreticalPsf optics = optics(model, pixel, deep);
            Grid psf = Images.toGrid(optics.compute());
            SimulatedCamera camera = seed % 7 == 0
                    ? new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0)
                    : new SimulatedCamera(SimulatedCamera.Kind.MIXED, 0.5 + 4 * random.nextDouble(), 100, 3, 0);
            Grid specimen =
                    PHANTOMS.get(seed % PHANTOMS.size()).draw(Shape.scene(field, psf.shape()), 200 / pixel, seed);
            Acquisition taken = Acquisition.of(specimen, psf, photons, camera, seed);

            Restoration restored = Runs.defaults().build().restore(Images.toImage(taken.image()), optics, done -> {});

            String scene = seed + ": " + model + " " + field + " " + Math.round(photons) + " photons";
            if (!restored.warnings().isEmpty()) {
                alarms.add(scene + " " + restored.warnings());
            }
            Grid truth = Grids.map(taken.truth(), value -> value + camera.offset());
            // The widefield PSF reaches three fields to each side, and that for the image one. The haze from between is
            // a pedestal.
            boolean hazy = deep && PsfGeometry.isWidefield(psf);
            assertThat(error(Runs.result(restored), truth, hazy))
                    .as(scene)
                    .isLessThan(error(taken.image(), truth, hazy));
        }
        assertThat(alarms).hasSizeLessThanOrEqualTo(1);
    }

    private static TheoreticalPsf optics(PsfModel model, double pixel, boolean deep) {
        TheoreticalPsf.Builder optics = TheoreticalPsf.builder()
                .model(model)
                .na(1.3)
                .immersion(1.515)
                .wavelength(520)
                .pixel(pixel);
        if (model == PsfModel.CONFOCAL || model == PsfModel.TWO_PHOTON) {
            optics.excitation(model == PsfModel.CONFOCAL ? 488 : 900);
        }
        return (deep ? optics.step(200) : optics).build();
    }

    private static double error(Grid image, Grid truth, boolean onPedestal) {
        double pedestal = onPedestal ? image.mean() - truth.mean() : 0;
        return Grids.relativeError(Grids.map(image, value -> value - pedestal), truth);
    }
}
