package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.simulate.SimulatedCamera;

class MeasuredPsfTest {
    private static final SimulatedCamera CAMERA = new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 1);
    private static final double[] WIDTHS = {3, 3.6, 4};

    /** Nine beads {x, y, z, brightness} off the grid of voxels. */
    private static List<double[]> beads(Random random) {
        List<double[]> beads = new ArrayList<>();
        for (int i = 0; i < 9; i++) {
            int row = i / 3;
            beads.add(new double[] {
                20 + 30 * (i % 3) + 4 * random.nextDouble(), 20 + 30 * row + 4 * random.nextDouble(),
                10 + 3 * random.nextDouble(), 0.8 + 0.4 * random.nextDouble()
            });
        }
        return beads;
    }

    /** Each bead is a ball of points, and each point a Gaussian. The background is tilted. */
    private static Grid scene(List<double[]> beads, double photons, double diameter, int slices) {
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < 512; i++) {
            double[] p = {((i & 7) - 3.5) / 8, (((i >> 3) & 7) - 3.5) / 8, ((i >> 6) - 3.5) / 8};
            if (p[0] * p[0] + p[1] * p[1] + p[2] * p[2] < 0.25 && (diameter > 0 || points.isEmpty())) {
                points.add(p);
            }
        }
        return Grid.of(new Shape(104, 104, slices), (x, y, z) -> {
            double light = 0;
            for (double[] bead : beads) {
                double dz = slices == 1 ? 0 : z - bead[2];
                if (Math.abs(x - bead[0]) < 7 && Math.abs(y - bead[1]) < 8 && Math.abs(dz) < 8) {
                    for (double[] p : points) {
                        double u = (x - bead[0] - diameter * p[0]) / WIDTHS[0];
                        double v = (y - bead[1] - diameter * p[1]) / WIDTHS[1];
                        double w = (dz - diameter * p[2] / 2) / WIDTHS[2];
                        light += bead[3] * Math.exp(-4 * Math.log(2) * (u * u + v * v + w * w)) / points.size();
                    }
                }
            }
            return photons * light + 5 + 0.02 * x;
        });
    }

    private static MeasuredPsf measure(Grid image, double diameter) {
        return PsfMeasurement.builder()
                .voxelSize(80, 80, 160)
                .diameter(diameter)
                .build()
                .measure(Images.toImage(image));
    }

    private static void assertWidths(MeasuredPsf psf, int axes, double percent) {
        for (int axis = 0; axis < axes; axis++) {
            assertThat(psf.fwhm(axis)).isCloseTo(WIDTHS[axis] * (axis < 2 ? 80 : 160), withinPercentage(percent));
        }
    }

    @ParameterizedTest
    @CsvSource({"100, 0, 24", "2000, 0, 24", "500, 100, 24", "500, 200, 24", "500, 0, 1"})
    void theWidthsAreTrue(double photons, double diameter, int slices) {
        Grid image = CAMERA.expose(scene(beads(new Random(1)), photons, diameter / 80, slices), 2);
        MeasuredPsf psf = measure(image, diameter);
        assertThat(psf.beads()).isGreaterThanOrEqualTo(8);
        assertWidths(psf, slices > 1 ? 3 : 2, 5);
        Grid grid = Images.toGrid(psf.image());
        Shape shape = grid.shape();
        assertThat(grid.sum()).isCloseTo(1, within(1e-5));
        assertThat(grid.min()).isNotNegative();
        // A pedestal of noise or background would lower the peak.
        double volume = 1.0645 * WIDTHS[0] * 1.0645 * WIDTHS[1] * (slices > 1 ? 1.0645 * WIDTHS[2] : 1);
        assertThat((double) grid.get(shape.nx() / 2, shape.ny() / 2, shape.nz() / 2))
                .isCloseTo(1 / volume, withinPercentage(8));
    }

    @ParameterizedTest
    @CsvSource({"100, 300", "500, 300", "500, 3000"})
    void aBackgroundThatFadesAlongZChangesNothing(double photons, double haze) {
        Grid beads = scene(beads(new Random(1)), photons, 0, 24);
        Grid fading = Grid.of(beads.shape(), (x, y, z) -> beads.get(x, y, z) + haze * Math.exp(-z / 6.0));
        MeasuredPsf psf = measure(CAMERA.expose(fading, 2), 0);
        assertThat(psf.beads()).isGreaterThanOrEqualTo(7);
        assertWidths(psf, 3, 10);
    }

    @Test
    void clumpsCutAndSaturatedBeadsAndHotPixelsAreLeftOut() {
        List<double[]> beads = beads(new Random(3));
        beads.add(new double[] {beads.get(0)[0] + 1.5, beads.get(0)[1] + 1.5, beads.get(0)[2], 1});
        beads.add(new double[] {beads.get(1)[0] + 6, beads.get(1)[1], beads.get(1)[2], 1});
        beads.get(2)[3] = 12;
        beads.get(3)[2] = 0.5;
        beads.add(new double[] {1, 40, 12, 1});
        Grid light = CAMERA.expose(scene(beads, 800, 0, 24), 4);
        Grid image =
                Grid.of(light.shape(), (x, y, z) -> x == 66 && y == 66 ? 3000 : Math.min(4095, light.get(x, y, z)));
        MeasuredPsf psf = measure(image, 0);
        assertThat(psf.beads()).isEqualTo(5);
        assertWidths(psf, 3, 3);
    }

    @Test
    void widefieldBeadsGiveTheirPsfBack() {
        TheoreticalPsf.Builder optics = TheoreticalPsf.builder()
                .na(1.2)
                .immersion(1.333)
                .wavelength(520)
                .pixel(80)
                .step(160);
        Grid truth = Images.toGrid(optics.size(201, 201, 61).build().compute());
        float peak = truth.max();
        int[][] beads = {{25, 30, 19}, {70, 22, 21}, {78, 75, 20}, {30, 80, 18}};
        Grid light = Grid.of(new Shape(104, 104, 40), (x, y, z) -> {
            double sum = 0;
            for (int[] bead : beads) {
                sum += truth.get(100 + x - bead[0], 100 + y - bead[1], 30 + z - bead[2]);
            }
            return 10 + 3000 * sum / peak;
        });
        MeasuredPsf psf = measure(CAMERA.expose(light, 5), 0);
        assertThat(psf.beads()).isEqualTo(4);
        for (int axis = 0; axis < 3; axis++) {
            assertThat(psf.fwhm(axis)).isCloseTo(Widths.of(truth, axis) * (axis < 2 ? 80 : 160), withinPercentage(3));
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-9", "1e9"})
    void theScaleOfIntensitiesDoesNotMatter(double scale) {
        Grid image = scene(beads(new Random(1)), 500, 0, 24);
        image.rescale(scale, 0);
        assertWidths(measure(image, 0), 3, 2);
    }

    @Test
    void aStackWithoutBeadsIsRefusedByCause() {
        Shape shape = new Shape(64, 64, 16);
        SimulatedCamera counter = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 1);
        for (Grid empty : List.of(
                new Grid(shape),
                CAMERA.expose(Grid.filled(shape, 50), 1),
                counter.expose(Grid.filled(shape, 0.02), 1),
                counter.expose(Grid.filled(shape, 0.3), 1),
                new Grid(new Shape(1, 1, 1)))) {
            assertThatThrownBy(() -> measure(empty, 0))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageMatching("No (usable )?beads were found.*");
        }
        Grid edge = scene(List.of(new double[] {50, 50, 0, 1}), 500, 0, 24);
        assertThatThrownBy(() -> measure(edge, 0)).hasMessageContaining("1 is cut off");
        Grid small = scene(beads(new Random(1)), 500, 0, 1);
        assertThatThrownBy(() -> measure(small, 1000)).hasMessageContaining("diameter is 1000");
    }
}
