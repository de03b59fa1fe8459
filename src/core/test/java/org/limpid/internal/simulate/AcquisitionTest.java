package org.limpid.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Grids.assertIdentical;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;

class AcquisitionTest {
    private static final Shape FIELD = new Shape(9, 8, 5);
    private static final SimulatedCamera IDEAL = new SimulatedCamera(SimulatedCamera.Kind.NONE, 2, 10, 0, 0);

    @ParameterizedTest
    @ValueSource(strings = {"1", "3x5x3", "4x2x6", "4x5x2", "5x4"})
    void truthLiesUnderTheImageForOddAndEvenPsfs(String taps) {
        Grid psf = Grids.point(Grids.shape(taps), 7);
        Grid scene = Grids.random(Shape.scene(FIELD, psf.shape()), 0, 1, 1);
        Acquisition acquisition = Acquisition.of(scene, psf, 500, IDEAL, 0);
        assertThat(acquisition.image().shape()).isEqualTo(FIELD);
        assertThat(acquisition.image().max()).isCloseTo(2 * 500 + 10, within(1e-3f));
        assertClose(acquisition.image(), Grids.map(acquisition.truth(), value -> value + 10), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3x5x3", "4x2x6", "21x20x2"})
    void aMirroredSpecimenIsBlurredAsUnderTheReflexiveBoundary(String taps) {
        Grid psf = Grids.randomPsf(Grids.shape(taps), 2);
        Grid specimen = Grids.random(FIELD, 0, 1, 3);
        Acquisition acquisition = Acquisition.of(Acquisition.mirrored(specimen, psf.shape()), psf, 500, IDEAL, 0);
        Grid blurred = new PlainBlur(FIELD, psf, Extension.REFLEXIVE).apply(acquisition.truth());
        assertClose(Grids.normalised(acquisition.truth()), Grids.normalised(specimen), 1e-6);
        assertClose(acquisition.image(), Grids.map(blurred, value -> value + 10), 1e-6);
    }

    @Test
    void anEmptySceneGivesTheOffset() {
        Acquisition acquisition = Acquisition.of(new Grid(FIELD), Grids.gaussian(new Shape(3, 3, 3), 1), 500, IDEAL, 0);
        assertThat(Grids.values(acquisition.image())).containsOnly(10);
        assertThat(Grids.values(acquisition.truth())).containsOnly(0);
    }

    @Test
    void theSeedChangesTheNoiseButNotTheTruth() {
        Grid scene = Grids.random(FIELD, 0, 1, 4);
        Grid psf = Grids.gaussian(new Shape(3, 3, 3), 1);
        SimulatedCamera detector = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);
        Acquisition first = Acquisition.of(scene, psf, 20, detector, 1);
        Acquisition other = Acquisition.of(scene, psf, 20, detector, 2);
        assertIdentical(Acquisition.of(scene, psf, 20, detector, 1).image(), first.image());
        assertIdentical(other.truth(), first.truth());
        assertThat(Grids.relativeError(other.image(), first.image())).isGreaterThan(0.1);
    }

    @Test
    void aFlatBeamIsAGaussian() {
        assertClose(Acquisition.beam(1.5, 0), Grids.gaussian(new Shape(13, 13, 1), 1.5), 1e-6);
    }

    @Test
    void aBeamHasEqualLightInEveryPlaneAndTwiceTheAreaAtItsDepth() {
        Grid beam = Acquisition.beam(1.5, 2);
        int planes = beam.shape().nz();
        assertThat(beam.sum()).isCloseTo(1, within(1e-6));
        for (int z = 0; z < planes; z++) {
            assertThat(Grids.slice(beam, z).sum()).isCloseTo(1.0 / planes, withinPercentage(2));
        }
        assertThat(Grids.slice(beam, planes / 2 + 2).max()).isCloseTo(beam.max() / 2, withinPercentage(1e-4));
    }
}
