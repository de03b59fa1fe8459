package org.limpid.internal.imaging.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.internal.imaging.refine.Stacks.PLANE;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.run.Remark;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Solver;
import org.limpid.testing.Runs;

/** Planes under a PSF that does not suit them. */
class PsfWarningsTest {
    private static final Grid PSF = Stacks.psf(Stacks.optics(PsfModel.SCALAR, 0.7, false), PLANE);

    @ParameterizedTest
    @EnumSource(Phantom.class)
    void aPsfTwiceTooWideIsNamed(Phantom phantom) {
        Grid image = Stacks.acquire(phantom, PLANE, PSF, 500, 1).image();
        assertThat(Stacks.given(image, PSF).warnings()).isEmpty();
        assertThat(Stacks.computed(image, Stacks.optics(PsfModel.SCALAR, 0.35, false))
                        .warnings())
                .containsExactly(Remark.Kind.PSF_TOO_WIDE);
    }

    @ParameterizedTest
    @EnumSource(Phantom.class)
    void aDefocusedFieldIsNamed(Phantom phantom) {
        Grid disc = Grid.of(new Shape(21, 21, 1), (x, y, z) -> Math.hypot(x - 10, y - 10) <= 9 ? 1 : 0);
        disc.rescale(1 / disc.sum(), 0);
        assertThat(Stacks.given(Stacks.acquire(phantom, PLANE, disc, 500, 1).image(), PSF)
                        .warnings())
                .containsExactly(Remark.Kind.IMAGE_BLURRED);
    }

    @Test
    void theSmoothedNoiseOfAnEnlargedImageIsNotBlamedOnThePsf() {
        Grid image = Stacks.acquire(Phantom.FIBRES, PLANE, PSF, 100, 1).image();
        Grid enlarged = Grid.of(new Shape(400, 400, 1), (x, y, z) -> Widths.valueAt(image, x / 4.0, y / 4.0, 0));
        Grid psf =
                Stacks.optics(PsfModel.SCALAR, 0.7 / 4, false).run(Stacks.VOXEL).ofSize(new Shape(81, 81, 1));
        assertThat(Stacks.given(enlarged, psf).warnings()).containsExactly(Remark.Kind.PROCESSED);
    }

    @ParameterizedTest
    @EnumSource(Phantom.class)
    void anImageThatWasDeconvolvedBeforeIsNamed(Phantom phantom) {
        Grid image = Stacks.acquire(phantom, PLANE, PSF, 500, 1).image();
        Grid restored = Runs.restore(Runs.defaults().solver(Solver.RL).iterations(30), image, PSF);
        assertThat(Stacks.given(restored, PSF).warnings()).containsExactly(Remark.Kind.PROCESSED);
    }

    @Test
    void theKinksOfSaturatedSpotsAreNotTakenForDetail() {
        Grid image = Stacks.acquire(Phantom.SPOTS, PLANE, PSF, 50_000, 1).image();
        double top = 0.3 * image.max();
        image.replace(value -> Math.min(value, top));
        assertThat(Stacks.given(image, PSF).warnings()).isEmpty();
    }
}
