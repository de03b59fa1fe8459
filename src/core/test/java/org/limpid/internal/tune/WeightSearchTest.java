package org.limpid.internal.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.number;
import static org.limpid.testing.Runs.plan;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;
import static org.limpid.testing.Runs.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Prior;
import org.limpid.restore.Restoration;
import org.limpid.restore.Tuning;
import org.limpid.restore.internal.Access;
import org.limpid.testing.Grids;

/** The weight that is chosen, against the one that the truth would. */
class WeightSearchTest {
    private static final SimulatedCamera COUNTER = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);

    @ParameterizedTest
    @CsvSource({"CELLS, 20", "CELLS, 2000", "FIBRES, 200", "SPOTS, 50"})
    void theWeightIsNearlyTheBest(Phantom phantom, double photons) {
        Acquisition taken = acquire(phantom, "128x128", PSF, photons, SimulatedCamera.Kind.POISSON);
        assertNearlyBest(taken.image(), taken.truth());
    }

    @Test
    void correlatedNoiseDoesNotPassForDetail() {
        Acquisition clean = acquire(Phantom.CELLS, "128x128", PSF, 100, SimulatedCamera.Kind.NONE);
        Grid noisy = COUNTER.expose(clean.image(), 5);
        Grid.Formula noise = (x, y, z) -> noisy.get(x, y, z) - clean.image().get(x, y, z);
        Grid image = Grid.of(
                noisy.shape(), (x, y, z) -> 50 + noisy.get(x, y, z) + 0.35 * noise.at(Math.max(0, x - 1), y, z));
        Tuning tuning = tune(defaults().weight(1), PSF, image);
        assertThat(tuning.notes()).singleElement().asString().contains("correlated");
        assertThat(tuning.estimates().get("gain")).isCloseTo(1 + 0.35 * 0.35, withinPercentage(20));
        assertNearlyBest(image, Grids.map(clean.truth(), value -> value + 50));
    }

    @Test
    void thePriorThatMakesTerracesMustBeAskedFor() {
        Grid scene = Grid.of(Shape.scene(new Shape(128, 128, 1), PSF.shape()), (x, y, z) -> 1 + (x / 23 + y / 17) % 3);
        Acquisition taken = Acquisition.of(scene, PSF, 300, COUNTER, 1);
        Tuning tuning = tune(defaults(), PSF, taken.image());
        assertThat(tuning.settings()).containsEntry("prior", "learned");
        assertThat(tuning.trials()).extracting(Tuning.Trial::prior).containsOnly(Prior.ADAPTIVE, Prior.LEARNED);
        assertThat(Grids.relativeError(
                        restore(defaults().prior(Prior.HYPERSURFACE), taken.image(), PSF), taken.truth()))
                .isLessThan(0.8
                        * Grids.relativeError(
                                restore(defaults().prior(Prior.CURVATURE), taken.image(), PSF), taken.truth()));
    }

    @Test
    void neitherAnOffsetNorAHotPixelMisleadsIt() {
        Grid image = acquire(Phantom.CELLS, "128x128", PSF, 20, SimulatedCamera.Kind.POISSON)
                .image();
        double weight = weight(tune(defaults().prior(Prior.CURVATURE), PSF, image));
        Grid spoilt = Grids.map(image, value -> 2 * value + 500);
        spoilt.set(5, 5, 0, 65535);
        assertThat(weight(tune(defaults().prior(Prior.CURVATURE), PSF, spoilt))).isBetween(weight / 1.5, weight * 1.5);
    }

    @Test
    void residualsRevealAPsfThatDoesNotFit() {
        Grid image = acquire(Phantom.SPOTS, "128x128", PSF, 2000, SimulatedCamera.Kind.POISSON)
                .image();
        assertThat(misfit(image, PSF)).isBetween(0.8, 1.1);
        assertThat(misfit(image, Acquisition.beam(3, 0))).isGreaterThan(1.5);
    }

    private static double misfit(Grid image, Grid psf) {
        Plan plan = plan(tune(defaults().weight(0.001), psf, image));
        try (Workers workers = new Workers(1)) {
            CrossValidation validation = new CrossValidation(
                    List.of(Observation.of(image.copy())),
                    plan,
                    new Holes(0, 0),
                    CrossValidation.Design.CLOSE,
                    TuningConstants.FITTED,
                    workers);
            return validation
                    .misfit(validation.roughScore(plan, null, done -> {}))
                    .overNoise();
        }
    }

    /** The PSF is too wide, and held-out pixels share that error with the others. */
    @Test
    void theFloorKeepsAWrongPsfFromMakingSpeckle() {
        Acquisition taken = acquire(Phantom.CELLS, "96x96", PSF, 20000, SimulatedCamera.Kind.POISSON);
        Grid wrong = Acquisition.beam(1.9, 0);
        TuningConstants fitted = TuningConstants.FITTED;
        TuningConstants without = new TuningConstants(
                0,
                fitted.caution(),
                fitted.shrinkage(),
                fitted.processedCaution(),
                fitted.lift(),
                fitted.outlying(),
                0);

        double floored = error(taken, wrong, fitted);

        assertThat(floored).isLessThan(0.8 * error(taken, wrong, without));
    }

    private static double error(Acquisition taken, Grid psf, TuningConstants constants) {
        Settings settings = Access.inside(defaults().build(), Settings.class);
        Plan plan = ChannelTuning.wholePlanner(
                        settings, Images.toImage(taken.image()), Images.toImage(psf), Remarks.unheard())
                .choose(constants, false, done -> {})
                .plan();
        Grid result = DeconvolutionRun.restore(
                        plan, Observation.of(taken.image().copy()), 1, Remarks.unheard())
                .image();
        return Grids.relativeError(result, taken.truth());
    }

    @Test
    void aRunStopsSoonerUnderAPsfThatCannotExplainTheImage() {
        Grid image = acquire(Phantom.CELLS, "96x96", PSF, 20000, SimulatedCamera.Kind.POISSON)
                .image();
        Grid wrong = Acquisition.beam(2.2, 0);

        assertThat(tune(defaults(), PSF, image).settings()).containsEntry("tolerance", "1.0E-4");
        assertThat(tune(defaults(), wrong, image).settings()).containsEntry("tolerance", "0.001");
        assertThat(tune(defaults().tolerance(1e-5), wrong, image).settings()).containsEntry("tolerance", "1.0E-5");
    }

    @Tag("quality")
    @ParameterizedTest
    @CsvSource({"128x128, 0, 300", "128x128, 0, 5000", "64x64x20, 1.5, 300", "64x64x20, 1.5, 5000"})
    void spotsComeOutAlikeInACrowdedFieldASparseOneAndAShiftedCrop(String size, double depth, double flux) {
        Grid psf = Acquisition.beam(1.5, depth);
        Shape field = Grids.shape(size);
        Shape scene = Shape.scene(new Shape(field.nx() + 8, field.ny(), field.nz()), psf.shape());
        List<Restoration> results = new ArrayList<>();
        for (int[] variant : new int[][] {{12, 0}, {12, 8}, {40, 0}}) {
            int spacing = variant[0];
            Grid spots = Grid.of(
                    scene,
                    (x, y, z) -> 0.02
                            + Math.exp(-(square(x % spacing - 6) + square(y % spacing - 6) + square(z - scene.nz() / 2))
                                    / 2));
            Grid image = Acquisition.of(spots, psf, flux, COUNTER, spacing).image();
            results.add(run(defaults(), image.crop(new int[] {variant[1], 0, 0}, field), psf));
        }

        Restoration crowded = results.get(0);
        for (Restoration other : results) {
            assertThat(other.settings().get("prior"))
                    .isEqualTo(crowded.settings().get("prior"));
            assertThat(number(other, "weight") / number(crowded, "weight")).isBetween(0.4, 2.5);
            assertThat(result(other).max()).isCloseTo(result(crowded).max(), withinPercentage(20));
        }
    }

    private static double square(double value) {
        return value * value;
    }

    @Test
    void tuningFirstChangesNothingAndSmoothingScalesTheWeight() {
        Grid image = acquire(Phantom.FIBRES, "64x64", PSF, 100, SimulatedCamera.Kind.MIXED)
                .image();
        Tuning tuning = tune(defaults(), PSF, image);
        Grids.assertIdentical(restore(tuning.builder().threads(2), image, PSF), restore(defaults(), image, PSF));
        assertThat(weight(tune(defaults().smoothing(3), PSF, image)))
                .isCloseTo(3 * weight(tuning), withinPercentage(1e-3));
        assertThat(tune(tuning.builder(), PSF, image).trials()).isEmpty();
    }

    @Test
    void aSeriesNeedsFramesOfOneSize() {
        assertThatThrownBy(() -> tune(defaults(), PSF))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no frames");
        assertThatThrownBy(() -> tune(defaults(), PSF, new Grid(new Shape(9, 9, 1)), new Grid(new Shape(8, 9, 1))))
                .hasMessageContaining("9x9 and 8x9");
    }

    @Test
    void cropsAreTakenWhereTheSpecimenIs() {
        Grid empty = Grid.filled(new Shape(800, 600, 1), 1);
        Grid corner = Grid.of(empty.shape(), (x, y, z) -> x > 700 && y > 500 ? 100 : 1);
        corner.set(10, 10, 0, 5000);
        Shape size = Crops.size(empty.shape());
        assertThat(size).hasToString("192x192");
        assertThat(Crops.choose(List.of(Observation.of(empty), Observation.of(corner)), size, 3))
                .hasSize(3)
                .allMatch(crop -> crop.pixels().max() == 100 && crop.place().x() > 500);
    }

    @ParameterizedTest
    @CsvSource({"90x90x2, 0, 0", "90x90, 1, 1", "90x90, 1, 0", "2700x1, 1, 1", "1x2700, 0, 0", "1x1x9000, 0, 0"})
    void aNinthIsHeldOutAndNoScoredPixelHasAFittedOneInItsRim(String size, int rimX, int rimY) {
        Shape shape = Grids.shape(size);
        Grid counts = Grid.filled(shape, 7);
        Grid scored = new Holes(rimX, rimY).punch(counts, 1, new Random(1));
        assertThat((double) (shape.count() - counts.countFrom(0))).isCloseTo(shape.count() / 9.0, withinPercentage(10));
        Grid exposed = Grid.of(
                shape,
                (x, y, z) -> scored.get(x, y, z) == 7
                                && !(Float.isNaN(counts.get(x - rimX, y, z))
                                        && Float.isNaN(counts.get(x + rimX, Math.min(y + rimY, shape.ny() - 1), z)))
                        ? 1
                        : 0);
        assertThat(scored.countFrom(7)).isPositive();
        assertThat(exposed.sum()).isZero();
    }

    private static void assertNearlyBest(Grid image, Grid truth) {
        Tuning tuning = tune(defaults(), PSF, image);
        double[] errors = DoubleStream.of(1, 0.1, 0.3, 3, 10)
                .map(factor -> Grids.relativeError(
                        restore(tuning.builder().weight(factor * weight(tuning)), image, PSF), truth))
                .toArray();
        assertThat(tuning.trials()).isNotEmpty();
        assertThat(errors[0])
                .as("%s among %s", tuning.settings(), Arrays.toString(errors))
                .isLessThan(1.05 * DoubleStream.of(errors).min().orElseThrow());
    }

    private static double weight(Tuning tuning) {
        return Double.parseDouble(tuning.settings().get("weight"));
    }
}
