package org.limpid.internal.imaging.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.internal.imaging.refine.Stacks.FIELD;
import static org.limpid.internal.imaging.refine.Stacks.VOXEL;

import java.util.Random;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.PupilFigures;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Restoration;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.Verdict;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Widefield stacks with several faults at once, restored from the nominal optics, against a faultless exposure and its true PSF. */
@Tag("quality")
class LabScenesTest {
    private static final TheoreticalPsf NOMINAL = TheoreticalPsf.builder()
            .na(1.4)
            .immersion(1.518)
            .wavelength(520)
            .pixel(VOXEL.x())
            .step(VOXEL.z())
            .build();

    @ParameterizedTest
    @CsvSource({"1.4, 0, 0, 0, 0, 1.05", "1.23, 0.07, 0, 0, 0, 1.2", "1.3, 0.05, 0.15, 0.01, 0.0005, 1.3"})
    void comeNearWhatTheTruePsfReaches(
            double na, double spherical, double bleaching, double flicker, double hot, double ratio) {
        Grid psf = Stacks.optics(PsfModel.SCALAR)
                .with(new PupilFigures(na, 1.518, 0, spherical))
                .run(VOXEL)
                .ofSize(new Shape(129, 129, 63));
        Grid body = Phantom.CELLS.draw(Shape.scene(FIELD, psf.shape()), VOXEL.z() / VOXEL.x(), 1);
        // The specimen ends with the stack.
        Grid specimen = Grid.of(body.shape(), (x, y, z) -> z >= 31 && z < 31 + FIELD.nz() ? body.get(x, y, z) : 0);
        Acquisition taken = Acquisition.of(specimen, psf, 2000, Stacks.CAMERA, 1);

        Restoration restored = Runs.defaults()
                .build()
                .restore(Images.toImage(spoiled(taken.image(), bleaching, flicker, hot)), NOMINAL, done -> {});
        Grid best = Runs.restore(Runs.defaults().voxelSize(VOXEL.x(), VOXEL.y(), VOXEL.z()), taken.image(), psf);

        double reachable = shapeError(best, taken.truth());
        assertThat(reachable).isLessThan(0.7 * shapeError(taken.image(), taken.truth()));
        assertThat(shapeError(Runs.result(restored), taken.truth())).isLessThan(ratio * reachable);
        assertThat(restored.verdict()).isEqualTo(Verdict.GOOD);
    }

    private static Grid spoiled(Grid image, double bleaching, double flicker, double hot) {
        Random random = new Random(1);
        double offset = Stacks.CAMERA.offset();
        Grid dark = Grid.of(new Shape(FIELD.nx(), FIELD.ny(), 1), (x, y, z) -> random.nextDouble() < hot ? 4000 : 0);
        Grid lamp = Grid.of(
                new Shape(1, 1, FIELD.nz()),
                (x, y, z) -> Math.pow(1 - bleaching, z / (FIELD.nz() - 1.0)) * (1 + flicker * random.nextGaussian()));
        return Grid.of(
                FIELD, (x, y, z) -> offset + (image.get(x, y, z) - offset) * lamp.get(0, 0, z) + dark.get(x, y, 0));
    }

    /** The relative error that is left after the best scale and offset. */
    private static double shapeError(Grid result, Grid truth) {
        return Math.sqrt(
                1 - Math.pow(new PearsonsCorrelation().correlation(Grids.values(result), Grids.values(truth)), 2));
    }
}
