package org.limpid.internal.imaging.psf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;

class AberratedPsfTest {
    private static final Objective OIL = new Objective(1.4, 1.515, 1.515, 0);
    private static final Objective WEAK = new Objective(0.2, 1, 1, 0);
    private static final Workers ALONE = new Workers(1);

    static Stream<Arguments> microscopes() {
        Objective deep = new Objective(1.2, 1.515, 1.4, 5000);
        return Stream.of(
                Arguments.of("scalar", Microscope.widefield(OIL, 520, false), new Voxel(60, 60, 200)),
                Arguments.of("coarse pixels", Microscope.widefield(OIL, 520, false), new Voxel(200, 130, 300)),
                Arguments.of("vectorial", Microscope.widefield(OIL, 520, true), new Voxel(80, 80, 200)),
                Arguments.of("mismatch", Microscope.widefield(deep, 520, true), new Voxel(80, 80, 200)),
                Arguments.of("confocal", Microscope.confocal(OIL, 520, 488, 1), new Voxel(60, 60, 150)),
                Arguments.of("spinning disk", Microscope.spinningDisk(OIL, 520, 488, 1, 5), new Voxel(60, 60, 150)),
                Arguments.of("two-photon", Microscope.twoPhoton(OIL, 900), new Voxel(100, 100, 300)),
                Arguments.of("light sheet", Microscope.lightSheet(OIL, 520, 1500), new Voxel(80, 80, 200)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("microscopes")
    void withoutAberrationsItIsTheBesselIntegral(String name, Microscope microscope, Voxel voxel) {
        Shape shape = new Shape(25, 22, 11);
        DiffractionPsf source = new DiffractionPsf(microscope, true);
        Grid expected = source.sample(shape, voxel, done -> {});
        expected.rescale(1 / expected.sum(), 0);
        Grid psf = new AberratedPsf(source, shape, voxel, ALONE).with(new double[Aberration.COUNT]);
        assertThat(distance(psf, expected)).isLessThan(0.015);
    }

    @ParameterizedTest
    @EnumSource(Aberration.class)
    void thePolynomialsAreOrthonormal(Aberration first) {
        for (Aberration second : Aberration.values()) {
            double mean = integrate(
                    4,
                    r -> 2
                            * r
                            * integrate(8, turn -> {
                                double u = r * Math.cos(2 * Math.PI * turn);
                                double v = r * Math.sin(2 * Math.PI * turn);
                                return first.at(u, v) * second.at(u, v);
                            }));
            assertThat(mean).isCloseTo(first == second ? 1 : 0, within(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource(Aberration.class)
    void theStrehlRatioIsMarechals(Aberration aberration) {
        AberratedPsf psf = weak(new Shape(161, 161, 1), new Voxel(250, 250, 0));
        double ratio = psf.with(only(aberration, 0.04)).get(80, 80, 0)
                / psf.with(only(aberration, 0)).get(80, 80, 0);
        assertThat(ratio).isCloseTo(Math.exp(-Math.pow(2 * Math.PI * 0.04, 2)), within(0.004));
    }

    @Test
    void defocusMovesTheFocusToEarlierSlices() {
        // The path (1 - cos a) z is about 2 sqrt(3) w rho^2 wavelengths.
        double step = 2 * Math.sqrt(3) * 0.1 * 500 / (1 - Math.sqrt(1 - 0.04));
        AberratedPsf psf = weak(new Shape(41, 41, 9), new Voxel(500, 500, step));
        Grid moved = psf.with(only(Aberration.DEFOCUS, 0.1)).crop(new int[] {0, 0, 0}, new Shape(41, 41, 8));
        Grid plain = psf.with(only(Aberration.DEFOCUS, 0)).crop(new int[] {0, 0, 1}, new Shape(41, 41, 8));
        assertThat(distance(moved, plain)).isLessThan(0.01);
    }

    @Test
    void comaMovesTheCentroidByTheMeanSlopeOfTheWavefront() {
        Grid psf = weak(new Shape(201, 201, 1), new Voxel(600, 600, 0)).with(only(Aberration.COMA_Y, 0.1));
        double across = Grid.of(psf.shape(), (x, y, z) -> 600.0 * (x - 100) * psf.get(x, y, z))
                .sum();
        double down = Grid.of(psf.shape(), (x, y, z) -> 600.0 * (y - 100) * psf.get(x, y, z))
                .sum();
        assertThat(across).isCloseTo(0, within(1.0));
        assertThat(down).isCloseTo(-0.1 * Math.sqrt(8) * 500 / 0.2, withinPercentage(8));
    }

    private static AberratedPsf weak(Shape shape, Voxel voxel) {
        return new AberratedPsf(new DiffractionPsf(Microscope.widefield(WEAK, 500, false), true), shape, voxel, ALONE);
    }

    private static double[] only(Aberration aberration, double waves) {
        double[] all = new double[Aberration.COUNT];
        all[aberration.index()] = waves;
        return all;
    }

    private static double distance(Grid a, Grid b) {
        return Math.sqrt(Norms.squaredDistance(a, b) / Norms.squaredDistance(b, new Grid(b.shape())));
    }

    private static double integrate(double cycles, DoubleUnaryOperator integrand) {
        Quadrature rule = new Quadrature(cycles);
        double sum = 0;
        for (int i = 0; i < rule.nodes.length; i++) {
            sum += rule.weights[i] * integrand.applyAsDouble(rule.nodes[i]);
        }
        return sum;
    }
}
