package org.limpid.internal.imaging.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.internal.imaging.refine.Stacks.FIELD;
import static org.limpid.internal.imaging.refine.Stacks.PLANE;
import static org.limpid.internal.imaging.refine.Stacks.VOXEL;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PupilFigures;
import org.limpid.internal.run.Remark;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.PsfModel;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** The figures of docs/refine.md. */
@Tag("quality")
class RefinementQualityTest {
    private static final OpticsSettings WIDEFIELD = Stacks.optics(PsfModel.SCALAR);

    @ParameterizedTest
    @CsvSource({
        "CELLS, SCALAR, 2000, 1.25, 1.518, 0, 0.07",
        "FIBRES, SCALAR, 200, 1.4, 1.518, 0, -0.12",
        "SPOTS, SCALAR, 2000, 1.4, 1.34, -3000, 0",
        "FIBRES, CONFOCAL, 200, 1.4, 1.518, 0, 0.2",
        "SPOTS, SPINNING_DISK, 200, 1.4, 1.4, 4000, 0"
    })
    void mostOfTheHarmOfAWrongPupilIsUndone(
            Phantom phantom, PsfModel model, double photons, double na, double index, double depth, double spherical) {
        OpticsSettings nominal = Stacks.optics(model);
        Grid truePsf = Stacks.psf(nominal.with(new PupilFigures(na, index, depth, spherical)), FIELD);
        Acquisition taken = Stacks.acquire(phantom, FIELD, truePsf, photons, 1);
        Stacks.Finding found = Stacks.computed(taken.image(), nominal);
        double worst = error(taken, Stacks.psf(nominal, FIELD));
        double refined = error(taken, found.instrument().psf());
        double best = error(taken, truePsf);
        System.out.printf("%s %s %s: %.3f %.3f %.3f%n", phantom, model, found.estimates(), worst, refined, best);
        assertThat(refined).isLessThan(best + (worst - best) / 3);
        assertThat(found.warnings()).isEmpty();
    }

    @Test
    void soundScenesOfAllKindsKeepTheirPsfAndGetNoWarning() {
        List<String> alarms = new ArrayList<>();
        long seed = 0;
        for (PsfModel model : List.of(PsfModel.SCALAR, PsfModel.CONFOCAL, PsfModel.SPINNING_DISK)) {
            for (Shape field : List.of(FIELD, PLANE)) {
                OpticsSettings optics = Stacks.optics(model, 1, field.nz() > 1);
                Grid psf = Stacks.psf(optics, field);
                for (Phantom phantom : Phantom.values()) {
                    for (double photons : new double[] {30, 1000, 30_000}) {
                        Stacks.Finding found = Stacks.computed(
                                Stacks.acquire(phantom, field, psf, photons, ++seed)
                                        .image(),
                                optics);
                        if (!found.estimates().isEmpty() || !found.warnings().isEmpty()) {
                            alarms.add(seed + ": " + found.estimates() + found.warnings());
                        }
                    }
                }
            }
        }
        assertThat(seed).isEqualTo(54);
        assertThat(alarms).isEmpty();
    }

    /** Such a layer shows only one of its cones. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 5})
    void aLayerAtTheEndOfAStackFeignsNoAberration(int slice) {
        Grid psf = WIDEFIELD.run(VOXEL).ofSize(new Shape(65, 65, 63));
        Shape scene = Shape.scene(FIELD, psf.shape());
        Grid layer = Phantom.SPOTS.draw(new Shape(scene.nx(), scene.ny(), 1), 1, slice);
        Grid specimen = Grid.of(scene, (x, y, z) -> z == 31 + slice ? layer.get(x, y, 0) : 0);
        Stacks.Finding found = Stacks.computed(
                Acquisition.of(specimen, psf, 4000, Stacks.CAMERA, 1).image(), WIDEFIELD);
        assertThat(found.estimates()).isEmpty();
        assertThat(found.warnings()).isEmpty();
    }

    @Test
    void aStackUnderAWrongVoxelOrModelOrDeconvolvedBeforeIsNamed() {
        Grid psf = Stacks.psf(WIDEFIELD, FIELD);
        Grid image = Stacks.acquire(Phantom.FIBRES, FIELD, psf, 2000, 1).image();
        Grid confocal = Stacks.acquire(
                        Phantom.FIBRES, FIELD, Stacks.psf(Stacks.optics(PsfModel.CONFOCAL), FIELD), 2000, 1)
                .image();
        Grid restored = Runs.restore(Runs.defaults().prior(Prior.NONE).iterations(30), image, psf);
        assertThat(Stacks.computed(restored, WIDEFIELD).warnings())
                .containsAnyOf(Remark.Kind.PROCESSED, Remark.Kind.PSF_TOO_WIDE);
        for (Stacks.Finding found : List.of(
                Stacks.computed(image, Stacks.optics(PsfModel.SCALAR, 0.5, true)),
                Stacks.computed(confocal, WIDEFIELD))) {
            assertThat(found.warnings()).containsExactly(Remark.Kind.PSF_TOO_WIDE);
            assertThat(found.estimates()).isEmpty();
        }
    }

    private static double error(Acquisition taken, Grid psf) {
        return Grids.relativeError(
                Runs.restore(
                        Runs.defaults()
                                .voxelSize(VOXEL.x(), VOXEL.y(), VOXEL.z())
                                .noise(Noise.POISSON)
                                .gain(2.2)
                                .offset(100)
                                .prior(Prior.CURVATURE)
                                .weight(0.002)
                                .iterations(40),
                        taken.image(),
                        psf),
                taken.truth());
    }
}
