package org.limpid.internal.imaging.psf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.fourier.ComplexGrid;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.restore.PsfModel;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class WidefieldOtfTest {
    private static final Voxel VOXEL = new Voxel(60, 60, 150);
    private static final OpticsSettings OPTICS = new OpticsSettings(
            PsfModel.SCALAR,
            Map.of(
                    OpticalParameter.NA, 1.2,
                    OpticalParameter.IMMERSION, 1.515,
                    OpticalParameter.WAVELENGTH, 500.0,
                    OpticalParameter.PIXEL, VOXEL.x(),
                    OpticalParameter.STEP, VOXEL.z()),
            true);

    /** Its inverse along z must be the lateral transform of each slice of the PSF, which comes from Debye's integral. */
    @ParameterizedTest
    @CsvSource({"1.2, 1.515, 0, 0", "1.1, 1.515, 0, 0.08", "1.2, 1.36, 4000, 0", "1.2, 1.36, -4000, 0.05"})
    void isTheTransformOfThePsf(double na, double index, double depth, double spherical) {
        PsfRun run = OPTICS.with(new PupilFigures(na, index, depth, spherical)).run(VOXEL);
        Grid psf = run.ofSize(new Shape(121, 121, 9));
        double kr = 1.2e-3;
        double[] axial =
                IntStream.range(-200, 200).mapToDouble(i -> (i + 0.5) * 7e-6).toArray();
        ComplexGrid otf = run.otf().at(new double[] {kr}, axial);
        Grid expected = new Grid(new Shape(9, 1, 1));
        Grid actual = new Grid(expected.shape());
        for (int z = 0; z < 9; z++) {
            double sum = 0;
            for (int i = 0; i < 121 * 121; i++) {
                sum += psf.get(i % 121, i / 121, z) * Math.cos(2 * Math.PI * kr * VOXEL.x() * (i % 121 - 60));
            }
            expected.set(z, 0, 0, sum);
            Complex inverse = Complex.ZERO;
            for (int i = 0; i < axial.length; i++) {
                inverse =
                        inverse.add(new Complex(otf.re().get(0, i, 0), otf.im().get(0, i, 0))
                                .multiply(new Complex(0, 2 * Math.PI * axial[i] * VOXEL.z() * (z - 4)).exp()));
            }
            actual.set(z, 0, 0, inverse.getReal());
        }
        actual.rescale(expected.max() / actual.max(), 0);
        assertThat(Grids.relativeError(actual, expected)).isLessThan(0.02);
    }

    @Test
    void aRoundPupilWithSphericalAberrationAgreesWithASumOverPlaneWaves() {
        Shape shape = new Shape(21, 21, 15);
        double[] waves = new double[Aberration.COUNT];
        waves[Aberration.SPHERICAL.index()] = -0.12;
        Grid round = OPTICS.with(OPTICS.pupil().withSpherical(-0.12)).run(VOXEL).ofSize(shape);
        assertThat(Grids.relativeError(
                        round, OPTICS.aberrated(shape, VOXEL, Serial.workers()).with(waves)))
                .isLessThan(0.02);
    }
}
