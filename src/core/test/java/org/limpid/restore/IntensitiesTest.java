package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.improvement;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.PlainDifferences;
import org.limpid.testing.Runs;

/** Images that are flat, empty, sparse, tiny, huge or partly negative. */
class IntensitiesTest {
    private static final Shape SHAPE = new Shape(36, 33, 1);

    @ForEachRecipe
    void zerosStayZeros(Deconvolution.Builder recipe) {
        Restoration restoration = run(recipe, new Grid(SHAPE), PSF);
        assertClose(result(restoration), new Grid(SHAPE), 0);
        assertThat(restoration.objective()).allMatch(Double::isFinite);
        assertThat(restoration.warnings()).singleElement().asString().contains("no signal");
    }

    static Stream<Named<Deconvolution.Builder>> unbiased() {
        return Stream.of(
                Named.of("defaults", defaults()),
                Named.of("periodic", defaults().boundary(Boundary.PERIODIC)),
                Named.of("reflexive", defaults().boundary(Boundary.REFLEXIVE)),
                Named.of("rl", defaults().solver(Solver.RL)),
                Named.of("no prior", defaults().prior(Prior.NONE)),
                Named.of("tv", defaults().prior(Prior.TV)),
                Named.of("gaussian", defaults().noise(Noise.GAUSSIAN)),
                Named.of("mixed", defaults().noise(Noise.MIXED)));
    }

    @ParameterizedTest
    @MethodSource("unbiased")
    void aFlatImageStaysFlatToItsEdges(Deconvolution.Builder recipe) {
        recipe.iterations(100).tolerance(0);
        Grid plane = Grid.filled(SHAPE, 100);
        assertClose(restore(recipe, plane, PSF), plane, 1e-4);
        Grid stack = Grid.filled(new Shape(13, 12, 5), 100);
        assertClose(restore(recipe, stack, Grids.gaussian(new Shape(7, 6, 5), 1.2)), stack, 1e-4);
    }

    @ForEachRecipe
    void aSpotOnZerosSharpensAndStaysFinite(Deconvolution.Builder recipe) {
        Restoration restoration = run(recipe, spot(), PSF);
        assertThat(result(restoration).sum()).isFinite();
        assertThat(result(restoration).get(18, 16, 0)).isGreaterThan(1.5f * spot().max());
        assertThat(restoration.objective()).allMatch(Double::isFinite);
    }

    @ParameterizedTest
    @EnumSource(names = {"VMILAN", "RL"})
    void withoutAPriorSparseImagesKeepTheirFluxOverAThousandIterations(Solver solver) {
        for (Grid image : List.of(spot(), impulses())) {
            Restoration restoration = run(
                    defaults().solver(solver).prior(Prior.NONE).iterations(1000).tolerance(0), image, PSF);
            assertThat(result(restoration).sum()).isCloseTo(image.sum(), withinPercentage(0.1));
            assertThat(restoration.objective()).hasSize(1001).allMatch(Double::isFinite);
        }
    }

    @Test
    void underTheDefaultsSparseImagesKeepTheirFluxOverAThousandIterations() {
        for (Grid image : List.of(spot(), impulses(), Grids.point(SHAPE, 1000))) {
            Restoration restoration = run(defaults().iterations(1000).tolerance(0), image, PSF);
            assertThat(result(restoration).sum()).isCloseTo(image.sum(), withinPercentage(1));
            assertThat(restoration.notes()).isEmpty();
        }
    }

    @Test
    void theLightThatAPriorTakesFromADimImageIsNoted() {
        Grid image = acquire(Phantom.SPOTS, "128x128", PSF, 2, SimulatedCamera.Kind.POISSON)
                .image();
        Restoration restoration = run(defaults().boundary(Boundary.PERIODIC), image, PSF);
        long percent = Math.round(100 * (1 - result(restoration).sum() / image.sum()));
        assertThat(restoration.notes()).last().asString().startsWith("The prior took " + percent + "% of the light");
    }

    /**
     * At the optimum, scaling x changes nothing to first order. Under Poisson noise, the counts that go missing are
     * therefore the weight times the rate at which the prior grows with that scale, and none may be lost otherwise.
     */
    @Test
    void underAStrongPriorSparseImagesLoseOnlyTheFluxThatTheObjectiveDictates() {
        PlainDifferences differences = new PlainDifferences(SHAPE, new double[] {1, 1, 1});
        for (Grid image : List.of(spot(), impulses())) {
            Restoration restoration =
                    run(defaults().weight(0.1).iterations(1000).tolerance(0), image, PSF);
            double gain = Runs.number(restoration, "gain");
            double beta = Runs.number(restoration, "beta");
            double[] x = Grids.values(Grids.map(result(restoration), value -> value / gain));
            double growth = Formulas.gradient(
                    scale -> Formulas.curvature(
                            differences,
                            Arrays.stream(x).map(value -> scale[0] * value).toArray(),
                            beta),
                    new double[] {1})[0];
            assertThat(result(restoration).sum() + gain * Runs.number(restoration, "weight") * growth)
                    .isCloseTo(image.sum(), withinPercentage(0.1));
            assertThat(restoration.objective()).hasSize(1001).allMatch(Double::isFinite);
        }
    }

    @ParameterizedTest
    @EnumSource(Phantom.class)
    void defaultsKeepTheFluxOfAWellExposedImage(Phantom phantom) {
        Grid image = acquire(phantom, "64x64", PSF, 1000, SimulatedCamera.Kind.POISSON)
                .image();
        assertThat(restore(defaults().boundary(Boundary.REFLEXIVE), image, PSF).sum())
                .isCloseTo(image.sum(), withinPercentage(1));
    }

    @ForEachRecipe
    @Tag("quality")
    void theResultScalesWithTheImage(Deconvolution.Builder recipe) {
        Grid image = cells().image();
        Grid expected = restore(recipe, image, PSF);
        DoubleUnaryOperator change = factor -> Grids.relativeError(
                Grids.map(restore(recipe, Grids.map(image, value -> factor * value), PSF), value -> value / factor),
                expected);
        double worst = Math.max(change.applyAsDouble(1e-6 / 200), change.applyAsDouble(1e9 / 200));
        assertThat(worst).isLessThan(0.04);
        if (worst >= 0.02) {
            // Where there are many minima, or a flat one, rounding alone moves a result. Factors next to 1 show how
            // far.
            assertThat(DoubleStream.of(1.00001, 0.99999, 1.00002, 0.99998)
                            .map(change)
                            .max()
                            .orElseThrow())
                    .isGreaterThan(worst / 2);
        }
    }

    @Test
    void underTheDefaultsItScalesClosely() {
        Grid image = acquire(Phantom.CELLS, "128x128", PSF, 200, SimulatedCamera.Kind.MIXED)
                .image();
        Grid expected = restore(defaults(), image, PSF);
        for (double factor : new double[] {1e-6 / 200, 1e9 / 200}) {
            Grid scaled = restore(defaults(), Grids.map(image, value -> factor * value), PSF);
            assertThat(Grids.relativeError(Grids.map(scaled, value -> value / factor), expected))
                    .isLessThan(0.01);
        }
    }

    @Test
    void negativePixelsAreFittedAsReadNoise() {
        Acquisition spots = acquire(Phantom.SPOTS, "64x64", PSF, 100, SimulatedCamera.Kind.MIXED);
        Restoration restoration = run(defaults(), spots.image(), PSF);
        assertThat(Math.sqrt(Runs.number(restoration, "background")) * Runs.number(restoration, "gain"))
                .isCloseTo(3, withinPercentage(15));
        Restoration fixed = run(defaults().offset(0), spots.image(), PSF);
        assertThat(fixed.settings()).containsEntry("noise", "mixed");
        assertThat(Runs.number(fixed, "read-noise")).isCloseTo(3, withinPercentage(15));
        assertThat(restoration.warnings()).isEmpty();
        assertThat(improvement(spots, result(restoration))).isGreaterThan(3);
        assertThat(result(restoration).sum()).isCloseTo(spots.truth().sum(), withinPercentage(5));
    }

    @ForEachRecipe
    void negativePixelsDoNotMakeAnyRecipeDiverge(Deconvolution.Builder recipe) {
        Acquisition spots = acquire(Phantom.SPOTS, "40x40", PSF, 200, SimulatedCamera.Kind.MIXED);
        Grid restored = restore(recipe, spots.image(), PSF);
        assertThat(spots.image().min()).isLessThan(-5);
        assertThat(restored.min()).isNotNegative();
        assertThat(restored.sum()).isCloseTo(spots.truth().sum(), withinPercentage(20));
    }

    @Test
    void poissonWarnsOfTheNegativePixelsThatItClips() {
        Grid image = cells().image();
        image.set(1, 1, 0, -4);
        image.set(2, 1, 0, -1);
        assertThat(run(
                                defaults()
                                        .repair(Repair.NONE)
                                        .noise(Noise.POISSON)
                                        .iterations(1)
                                        .tolerance(0),
                                image,
                                PSF)
                        .warnings())
                .singleElement()
                .asString()
                .contains("2 pixels (0.1%) are below the offset", "Noise mixed");
    }

    @ForEachRecipe
    void anImageBelowZeroEverywhereRestoresToNothing(Deconvolution.Builder recipe) {
        assertClose(restore(recipe, Grids.random(SHAPE, -9, -1, 1), PSF), new Grid(SHAPE), 0);
    }

    /** The image of one point, without noise. */
    private static Grid spot() {
        return new PlainBlur(SHAPE, PSF, Extension.ZERO).apply(Grids.point(SHAPE, 1e4));
    }

    /** Four lone pixels, which no blur could have made. */
    private static Grid impulses() {
        return Grid.of(SHAPE, (x, y, z) -> (x == 11 || x == 24) && (y == 10 || y == 21) ? 1 + x / 13 * 50 : 0);
    }
}
