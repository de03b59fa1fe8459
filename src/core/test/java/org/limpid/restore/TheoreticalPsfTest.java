package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;

class TheoreticalPsfTest {
    private static TheoreticalPsf.Builder oil() {
        return TheoreticalPsf.builder()
                .na(1.4)
                .immersion(1.518)
                .wavelength(520)
                .pixel(80)
                .step(200);
    }

    /** An aperture so low that the paraxial closed forms hold. One Airy unit is 12200 nm. */
    private static TheoreticalPsf.Builder slow() {
        return TheoreticalPsf.builder().na(0.05).immersion(1).wavelength(500);
    }

    private static Grid grid(TheoreticalPsf.Builder settings) {
        return Images.toGrid(settings.build().compute());
    }

    private static double airy(double x, double y) {
        double v = 2 * Math.PI * 0.05 / 500 * Math.hypot(x, y);
        return v == 0 ? 1 : Math.pow(2 * BesselJ.value(1, v) / v, 2);
    }

    /** The midpoint rule over a square. */
    private static double mean(DoubleBinaryOperator f, double x, double side, int steps) {
        double sum = 0;
        for (int i = 0; i < steps; i++) {
            for (int j = 0; j < steps; j++) {
                sum += f.applyAsDouble(x + side * ((i + 0.5) / steps - 0.5), side * ((j + 0.5) / steps - 0.5));
            }
        }
        return sum / steps / steps;
    }

    private static double plane(Grid psf, int z) {
        return psf.crop(
                        new int[] {0, 0, z},
                        new Shape(psf.shape().nx(), psf.shape().ny(), 1))
                .sum();
    }

    private static void assertRow(Grid psf, double tolerance, IntToDoubleFunction expected) {
        int c = psf.shape().nx() / 2;
        for (int x = 1; x <= c; x++) {
            assertThat((double) psf.get(c + x, c, 0) / psf.get(c, c, 0))
                    .isCloseTo(expected.applyAsDouble(x) / expected.applyAsDouble(0), within(tolerance));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SCALAR", "GIBSON_LANNI", "VECTORIAL", "AIRY"})
    void theFocalPlaneIsTheAiryPatternOverEachPixel(PsfModel model) {
        assertRow(
                grid(slow().model(model).pixel(3000).size(31, 31, 1)),
                1e-3,
                x -> mean(TheoreticalPsfTest::airy, 3000 * x, 3000, 40));
    }

    @Test
    void theAxisFollowsTheSquaredSinc() {
        Grid psf = grid(slow().pixel(10).step(50_000).size(1, 1, 41));
        for (int z = 1; z <= 20; z++) {
            double u = Math.PI * z * 50_000 * (1 - Math.sqrt(1 - 0.05 * 0.05)) / 500;
            assertThat((double) psf.get(0, 0, 20 + z) / psf.get(0, 0, 20))
                    .isCloseTo(Math.pow(Math.sin(u) / u, 2), within(1e-5));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SCALAR", "VECTORIAL"})
    void eachPlaneHoldsTheSameLight(PsfModel model) {
        Grid psf = grid(oil().model(model).pixel(130).size(201, 201, 21));
        for (int z = 0; z < 21; z++) {
            assertThat(plane(psf, z)).isCloseTo(1.0 / 21, withinPercentage(0.2));
        }
    }

    /** Adds plane waves over the pupil, for three dipoles and two polarisations: no Bessel function takes part. */
    private static double planeWaves(double r, double position, double sample, double depth, boolean vectorial) {
        double k = 2 * Math.PI / 520;
        double[][] sums = new double[3][2];
        for (int i = 0; i < 500; i++) {
            double s = 1.25 * (i + 0.5) / 500;
            double a = Math.sqrt(1 - s * s / (1.518 * 1.518));
            double b = Math.sqrt(1 - s * s / (sample * sample));
            double ts = 2 * 1.518 * a / (1.518 * a + sample * b);
            double tp = 2 * 1.518 * a / (sample * a + 1.518 * b);
            for (int j = 0; j < 64; j++) {
                double cos = Math.cos(2 * Math.PI * j / 64);
                double sin = Math.sin(2 * Math.PI * j / 64);
                // At 45 degrees to the polarisation, the intensity is the mean over all directions.
                double phase = k * (s * r * (cos + sin) / Math.sqrt(2) + depth * sample * b - position * 1.518 * a);
                double[] field = vectorial
                        ? new double[] {
                            tp * b * cos * cos + ts * sin * sin, (tp * b - ts) * cos * sin, tp * s / sample * cos
                        }
                        : new double[] {1, 0, 0};
                for (int axis = 0; axis < 3; axis++) {
                    sums[axis][0] += field[axis] * s / Math.sqrt(a) * Math.cos(phase);
                    sums[axis][1] += field[axis] * s / Math.sqrt(a) * Math.sin(phase);
                }
            }
        }
        return Arrays.stream(sums)
                .mapToDouble(sum -> sum[0] * sum[0] + sum[1] * sum[1])
                .sum();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMismatchMatchesASumOfPlaneWaves(boolean vectorial) {
        Grid psf = grid(oil().model(vectorial ? PsfModel.VECTORIAL : PsfModel.GIBSON_LANNI)
                .na(1.25)
                .sampleIndex(1.38)
                .depth(6000)
                .pixel(5)
                .step(400)
                .size(401, 1, 7));
        double focus = 6000;
        for (double step = 256; step > 0.5; step /= 2) {
            while (planeWaves(0, focus + step, 1.38, 6000, vectorial)
                    > planeWaves(0, focus - step / 2, 1.38, 6000, vectorial)) {
                focus += step / 2;
            }
            focus -= step / 2;
        }
        double peak = planeWaves(0, focus, 1.38, 6000, vectorial);
        for (int z = 0; z < 7; z++) {
            for (int x = 0; x <= 200; x += 25) {
                assertThat((double) psf.get(200 + x, 0, z) / psf.get(200, 0, 3))
                        .isCloseTo(
                                planeWaves(5 * x, focus + 400 * (z - 3), 1.38, 6000, vectorial) / peak, within(0.008));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GIBSON_LANNI", "VECTORIAL", "CONFOCAL", "SPINNING_DISK", "TWO_PHOTON", "LIGHT_SHEET"})
    void theFocusStaysAtTheCentreAtAnyDepth(PsfModel model) {
        for (double depth : new double[] {0, 3000, -20_000, 50_000}) {
            Grid psf = grid(oil().model(model)
                    .excitation(model == PsfModel.TWO_PHOTON ? 900 : 488)
                    .sheet(3000)
                    .depth(depth)
                    .size(6, 5, 60));
            assertThat(psf.get(3, 2, 30)).isEqualTo(psf.max());
        }
    }

    @Test
    void aPinholeConvolvesTheDetection() {
        Grid psf = grid(slow().model(PsfModel.CONFOCAL).pinhole(1).pixel(400).size(31, 31, 1));
        assertRow(
                psf,
                3e-3,
                x -> airy(400 * x, 0)
                        * mean((u, v) -> Math.hypot(u - 400 * x, v) < 6100 ? airy(u, v) : 0, 400 * x, 12_200, 100));
    }

    @Test
    void twoPhotonsAndAClosedPinholeSquareThePattern() {
        for (PsfModel model : new PsfModel[] {PsfModel.TWO_PHOTON, PsfModel.CONFOCAL}) {
            Grid psf = grid(slow().model(model)
                    .excitation(500)
                    .pinhole(0.01)
                    .pixel(1500)
                    .size(15, 15, 1));
            assertRow(psf, 1e-3, x -> mean((u, v) -> Math.pow(airy(u, v), 2), 1500 * x, 1500, 30));
        }
    }

    @Test
    void aSpinningDiskPassesItsOpenShareOfDistantLight() {
        TheoreticalPsf.Builder disk = slow().pixel(3000).step(8e6).size(41, 41, 3);
        Grid wide = grid(disk.model(PsfModel.VECTORIAL));
        Grid spun = grid(disk.model(PsfModel.SPINNING_DISK).pinhole(1).pinholeSpacing(4));
        double open = Math.PI / (2 * Math.sqrt(3)) / 16;
        // In focus on the axis, the pinhole passes the 83.8% of the light that lie within the first dark ring.
        double ratio = (spun.get(20, 20, 0) / wide.get(20, 20, 0)) / (spun.get(20, 20, 1) / wide.get(20, 20, 1));
        assertThat(ratio).isCloseTo(open / 0.838, withinPercentage(3));
    }

    @Test
    void aLightSheetHalvesTheLightAtHalfItsThickness() {
        Grid psf = grid(oil().model(PsfModel.LIGHT_SHEET).sheet(800).size(101, 101, 5));
        assertThat(plane(psf, 0) / plane(psf, 2)).isCloseTo(0.5, within(0.002));
    }

    @Test
    void shapesHaveTheirWidths() {
        TheoreticalPsf.Builder shape =
                TheoreticalPsf.builder().pixel(1).width(8).size(21, 21, 1);
        assertRow(
                grid(shape.model(PsfModel.GAUSSIAN)),
                1e-4,
                x -> mean((u, v) -> Math.pow(0.5, (u * u + v * v) / 16), x, 1, 30));
        assertRow(
                grid(shape.model(PsfModel.LORENTZIAN)), 1e-4, x -> mean((u, v) -> 1 / (16 + u * u + v * v), x, 1, 30));
        assertThat((double) grid(shape.model(PsfModel.DISK)).max()).isCloseTo(1 / (16 * Math.PI), within(1e-6));
        assertRow(grid(shape.model(PsfModel.MOTION)), 1e-6, x -> x < 4 ? 1 : x == 4 ? 0.5 : 0);
        assertThat((double) grid(shape.angle(45)).get(11, 9, 0)).isCloseTo(Math.sqrt(2) / 8, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(PsfModel.class)
    void everyModelHasSumOneAndItsCentreAtHalfTheSize(PsfModel model) {
        TheoreticalPsf.Builder settings = oil().model(model)
                .na(1.1)
                .pixel(200)
                .step(600)
                .excitation(500)
                .sheet(2000)
                .width(700)
                .stedFactor(3)
                .angle(20);
        Grid automatic = grid(settings);
        assertThat(automatic.sum()).isCloseTo(1, within(1e-5));
        assertThat(automatic.min()).isNotNegative();
        Grid even = grid(settings.size(8, 6, 4));
        assertThat(even.sum()).isCloseTo(1, within(1e-5));
        assertThat(even.get(4, 3, 2)).isCloseTo(even.max(), withinPercentage(1e-3));
        assertThat(even.get(3, 2, 1)).isCloseTo(even.get(5, 4, 3), within(1e-6f));
    }

    @Test
    void impossibleOpticsAreRefusedByCause() {
        assertThatThrownBy(() -> oil().immersion(1.333).build()).hasMessageContainingAll("na 1.4", "immersion 1.333");
        assertThatThrownBy(() -> oil().wavelength(0.52)).hasMessageContainingAll("wavelength", "micrometres", "520");
        assertThatThrownBy(() -> oil().wavelength(5.2e-7)).hasMessageContainingAll("in metres", "520");
        assertThatThrownBy(() -> oil().pixel(0.065).build()).hasMessageContainingAll("pixel", "write 65");
        assertThatThrownBy(() -> oil().na(Double.NaN)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> oil().model(PsfModel.CONFOCAL).excitation(900).build())
                .hasMessageContaining("two-photon");
        assertThatThrownBy(() -> grid(oil().pixel(6500).size(512, 512, 64))).hasMessageContaining("too large");
        assertThatThrownBy(() -> TheoreticalPsf.builder().size(9, 9, 9).build())
                .hasMessageContainingAll("na (", "wavelength (", "immersion (", "pixel (", "step (");
    }
}
