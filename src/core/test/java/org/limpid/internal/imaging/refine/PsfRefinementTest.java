package org.limpid.internal.imaging.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.limpid.internal.imaging.refine.Stacks.FIELD;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PupilFigures;
import org.limpid.internal.run.Remark;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Refinement;
import org.limpid.testing.Grids;

/** One stack under a worn objective, in all its forms. */
class PsfRefinementTest {
    private static final OpticsSettings NOMINAL = Stacks.optics(PsfModel.SCALAR);
    private static final Grid TRUE_PSF = Stacks.psf(NOMINAL.with(new PupilFigures(1.25, 1.518, 0, 0.07)), FIELD);
    private static final Grid IMAGE =
            Stacks.acquire(Phantom.FIBRES, FIELD, TRUE_PSF, 2000, 1).image();

    @Test
    void theApertureAndTheAberrationAreFound() {
        Stacks.Finding found = Stacks.computed(IMAGE, NOMINAL);
        assertWorn(found, 0.07);
        assertThat(found.warnings()).isEmpty();
        assertThat(Grids.relativeError(found.instrument().psf(), TRUE_PSF))
                .isLessThan(0.2 * Grids.relativeError(Stacks.psf(NOMINAL, FIELD), TRUE_PSF));
    }

    @Test
    void theSignFollowsTheDirectionOfTheStack() {
        assertWorn(Stacks.computed(reversed(IMAGE), NOMINAL), -0.07);
    }

    @Test
    void theUnitOfIntensityPlaysNoPart() {
        Map<String, Double> expected = Stacks.computed(IMAGE, NOMINAL).estimates();
        for (double scale : new double[] {1e-9, 1e6}) {
            Grid scaled = IMAGE.copy();
            scaled.rescale(scale, 0);
            assertThat(Stacks.computed(scaled, NOMINAL).estimates()).isEqualTo(expected);
        }
    }

    @Test
    void flickerHotPixelsStripesAndGapsDoNotMisleadIt() {
        Random random = new Random(1);
        double[] lamp = random.doubles(FIELD.nz(), 0.98, 1.02).toArray();
        double[] columns = random.doubles(FIELD.nx(), -10, 10).toArray();
        Grid faulty = Grid.of(FIELD, (x, y, z) -> {
            boolean hot = (x + 97 * y) % 2003 == 0;
            return x == 40 ? Double.NaN : lamp[z] * IMAGE.get(x, y, z) + columns[x] + (hot ? 3000 : 0);
        });
        for (int y = 0; y < FIELD.ny(); y++) {
            Arrays.fill(faulty.row(y, FIELD.nz() - 1), Float.NaN);
        }
        Stacks.Finding found = Stacks.computed(faulty, NOMINAL);
        assertWorn(found, 0.07);
        assertThat(found.warnings()).isEmpty();
    }

    @Test
    void aGivenPsfAndOneUnderRefineNoneAreNeverChanged() {
        Instrument given = Convolution.of(Stacks.psf(NOMINAL, FIELD));
        assertThat(Stacks.judge(IMAGE, given, Refinement.AUTO).instrument()).isSameAs(given);
        Instrument computed = new Convolution(given.psf(), NOMINAL);
        assertThat(Stacks.judge(IMAGE, computed, Refinement.NONE).instrument()).isSameAs(computed);
    }

    @Test
    void aMirroredPsfIsNamed() {
        assertThat(Stacks.given(IMAGE, TRUE_PSF).warnings()).isEmpty();
        assertThat(Stacks.given(IMAGE, reversed(TRUE_PSF)).warnings()).containsExactly(Remark.Kind.PSF_MIRRORED);
    }

    @Test
    void whatIsTooSmallOrBlankIsLeftAlone() {
        Random random = new Random(1);
        for (Grid image : List.of(
                IMAGE.crop(new int[] {0, 0, 0}, new Shape(96, 96, 5)),
                IMAGE.crop(new int[] {0, 0, 0}, new Shape(96, 1, 32)),
                Grid.filled(FIELD, 100),
                Grid.filled(FIELD, Double.NaN),
                Grid.of(FIELD, (x, y, z) -> 100 + random.nextGaussian()))) {
            Stacks.Finding found = Stacks.computed(image, NOMINAL);
            assertThat(found.estimates()).isEmpty();
            assertThat(found.warnings()).isEmpty();
        }
    }

    private static void assertWorn(Stacks.Finding found, double spherical) {
        assertThat(found.estimates()).containsOnlyKeys("na", "spherical");
        assertThat(found.estimates().get("na")).isCloseTo(1.25, within(0.03));
        assertThat(found.estimates().get("spherical")).isCloseTo(spherical, within(0.015));
    }

    private static Grid reversed(Grid grid) {
        return Grid.of(grid.shape(), (x, y, z) -> grid.get(x, y, grid.shape().nz() - 1 - z));
    }
}
