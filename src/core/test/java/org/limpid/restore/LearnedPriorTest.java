package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;
import org.limpid.testing.Spots;

class LearnedPriorTest {
    private static final Shape FIELD = new Shape(160, 160, 1);
    private static final double WIDTH = 1.8;
    private static final Grid PSF = Grids.gaussian(new Shape(17, 17, 1), WIDTH);
    private static final SimulatedCamera COUNTER = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);

    @ParameterizedTest
    @CsvSource({"CELLS, 1, 30", "CELLS, 2.5, 1000", "FIBRES, 1, 1000", "FIBRES, 1.8, 100", "FIBRES, 3, 300"})
    void itIsChosenAndLeadsAtAnySamplingAndBrightness(Phantom phantom, double width, double photons) {
        Grid psf = Acquisition.beam(width, 0);
        Acquisition taken = acquire(phantom, psf, photons);
        Restoration learned = Runs.run(Deconvolution.builder(), taken.image(), psf);
        Grid adaptive = Runs.restore(Deconvolution.builder().prior(Prior.ADAPTIVE), taken.image(), psf);
        assertThat(learned.settings()).containsEntry("prior", "learned");
        assertThat(Grids.relativeError(Runs.result(learned), taken.truth()))
                .isLessThan(0.97 * Grids.relativeError(adaptive, taken.truth()));
        assertThat(Runs.result(learned).mean()).isCloseTo(taken.truth().mean(), withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 2", "AUTO, 50", "AUTO, 5000", "LEARNED, 10", "LEARNED, 50", "LEARNED, 5000"})
    void aFlatFieldOfNoiseGetsNoStructure(Prior prior, double photons) {
        Grid noisy = COUNTER.expose(Grid.filled(FIELD, photons), 1);
        Grid result =
                Runs.restore(Deconvolution.builder().prior(prior), noisy, PSF).centred(new Shape(144, 144, 1));
        assertThat(result.mean()).isCloseTo(photons, withinPercentage(2));
        result.rescale(1 / Math.sqrt(photons), -result.mean() / Math.sqrt(photons));
        assertThat(Math.sqrt(Norms.squaredNorm(result) / (144 * 144))).isLessThan(0.15);
        assertThat(Math.max(result.max(), -result.min())).isLessThan(1);
    }

    @Test
    void aFlatFieldWithoutNoiseStaysFlat() {
        Grid result = Runs.restore(Deconvolution.builder().prior(Prior.LEARNED), Grid.filled(FIELD, 100), PSF);
        Grids.assertClose(result, Grid.filled(FIELD, 100), 0.003);
    }

    /** Pairs of spots on a lattice, each at its own angle. Their blurs have no dip between them at the lesser distance. */
    @ParameterizedTest
    @CsvSource({"4, 20000, 0", "6, 2000, 0", "6, 3000, 20", "8, 500, 2"})
    void twoSpotsAreNotJoinedAndKeepTheirFlux(double distance, double flux, double haze) {
        List<Spots.Spot> all = new ArrayList<>();
        for (int i = 0; i < 25; i++) {
            for (int side : new int[] {-1, 1}) {
                all.add(new Spots.Spot(
                        16 + 32 * (i % 5) + side * distance / 2 * Math.cos(i),
                        16 + 32 * Math.floorDiv(i, 5) + side * distance / 2 * Math.sin(i),
                        0,
                        flux));
            }
        }
        Spots spots = new Spots(all);
        Grid light = Grid.of(FIELD, (x, y, z) -> haze + spots.at(x, y, 0, Math.hypot(WIDTH, 0.6), 0));
        Grid noisy = COUNTER.expose(light, 1);
        Grid result = Runs.restore(
                Deconvolution.builder().prior(Prior.LEARNED).gain(1).offset(0).background(0), noisy, PSF);
        double[] found = new double[25];
        for (int i = 0; i < 25; i++) {
            double peak = all.subList(2 * i, 2 * i + 2).stream()
                    .mapToDouble(spot -> Widths.valueAt(result, spot.x(), spot.y(), 0))
                    .min()
                    .orElseThrow();
            int[] corner = {7 + 32 * (i % 5), 7 + 32 * (i / 5), 0};
            assertThat(result.get(corner[0] + 9, corner[1] + 9, 0) - haze).isLessThan(0.5 * (peak - haze));
            found[i] = result.crop(corner, new Shape(19, 19, 1)).sum() - 19 * 19 * haze;
        }
        assertThat(Arrays.stream(found).average().orElseThrow()).isCloseTo(2 * flux, withinPercentage(5));
    }

    @Test
    void moreSmoothingLeavesLessDetail() {
        Acquisition taken = acquire(Phantom.FIBRES, PSF, 100);
        assertThat(DoubleStream.of(4, 2, 1, 0.5)
                        .map(factor -> Norms.squaredNorm(
                                Runs.restore(Deconvolution.builder().smoothing(factor), taken.image(), PSF)))
                        .toArray())
                .isSorted();
    }

    @Test
    void aPsfUnlikeAMicroscopesKeepsTheAdaptivePrior() {
        Grid streak = Grids.normalised(Grid.of(new Shape(9, 9, 1), (x, y, z) -> x == y ? 1 : 0));
        assertThat(Runs.run(
                                Deconvolution.builder(),
                                acquire(Phantom.CELLS, streak, 300).image(),
                                streak)
                        .settings())
                .containsEntry("prior", "adaptive");
    }

    @Test
    void pointsOfOnePixelKeepTheAdaptivePriorWhichIsBetterForThem() {
        Grid points = Grid.of(Shape.scene(FIELD, PSF.shape()), (x, y, z) -> (7 * x + 3 * y * y) % 211 == 0 ? 1 : 0);
        Acquisition taken = Acquisition.of(points, PSF, 5000, COUNTER, 1);
        Restoration chosen = Runs.run(Deconvolution.builder(), taken.image(), PSF);
        Grid learned = Runs.restore(Deconvolution.builder().prior(Prior.LEARNED), taken.image(), PSF);
        assertThat(chosen.settings()).containsEntry("prior", "adaptive");
        assertThat(Grids.relativeError(Runs.result(chosen), taken.truth()))
                .isLessThan(Grids.relativeError(learned, taken.truth()));
    }

    @Test
    void anImageFainterThanItsTrainingKeepsTheAdaptivePriorOrGetsAWarning() {
        Grid faint = acquire(Phantom.CELLS, PSF, 3).image();
        assertThat(Runs.run(Deconvolution.builder(), faint, PSF).settings()).containsEntry("prior", "adaptive");
        assertThat(Runs.run(Deconvolution.builder().prior(Prior.LEARNED), faint, PSF)
                        .warnings())
                .anyMatch(warning -> warning.contains("not trained for so faint"));
    }

    @Test
    void whatItDoesNotSuitIsRefusedByName() {
        assertThatThrownBy(() -> Runs.run(
                        Deconvolution.builder().prior(Prior.LEARNED).noise(Noise.CAUCHY),
                        Grids.random(FIELD, 10, 20, 1),
                        PSF))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("noise cauchy");
        Grid stack = Grids.random(new Shape(32, 32, 8), 10, 20, 1);
        assertThatThrownBy(
                        () -> Runs.run(Deconvolution.builder().prior(Prior.LEARNED), stack, Acquisition.beam(1.3, 1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("prior learned needs a 2D");
        assertThatThrownBy(() -> Runs.run(
                        Deconvolution.builder().prior(Prior.LEARNED).upsample(2, 2, 1), Grids.slice(stack, 0), PSF))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("upsample cannot be used with prior learned");
    }

    private static Acquisition acquire(Phantom phantom, Grid psf, double photons) {
        return Acquisition.of(phantom.draw(Shape.scene(FIELD, psf.shape()), 1, 5), psf, photons, COUNTER, 5);
    }
}
