package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.limpid.testing.Grids.assertIdentical;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.acquire;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.result;
import static org.limpid.testing.Runs.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Allocation;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Repeating, following, limiting and cancelling a run, and what it takes. */
class RunControlTest {
    private final Grid image = cells().image();

    @ForEachRecipe
    void reportedSettingsRepeatTheRunExactly(Deconvolution.Builder recipe) {
        // Fractions, negative pixels and clipping, so that every estimate has something to find.
        Grid raw = Grids.map(
                acquire(Phantom.CELLS, "40x32", PSF, 200, SimulatedCamera.Kind.MIXED)
                        .image(),
                value -> Math.min(0.37 * value, 47.3));
        Restoration first = run(recipe.iterations(15), raw, PSF);
        Deconvolution.Builder again = defaults();
        first.settings().forEach((name, value) -> set(again, name, value));
        Restoration second = run(again, raw, PSF);
        assertThat(first.settings()).doesNotContainValue("auto").doesNotContainEntry("saturation", "none");
        assertThat(second.settings()).isEqualTo(first.settings());
        assertThat(second.objective()).isEqualTo(first.objective());
        assertIdentical(result(second), result(first));
    }

    @Test
    void theToleranceOrTheLimitEndsARun() {
        Restoration settled = run(defaults(), image, PSF);
        assertThat(settled.converged()).isTrue();
        assertThat((double) settled.iterations()).isLessThan(Runs.number(settled, "iterations"));
        assertThat(run(defaults().tolerance(0.05), image, PSF).iterations()).isLessThan(settled.iterations());

        Restoration unstopped = run(defaults().tolerance(0).iterations(settled.iterations() + 20), image, PSF);
        assertThat(unstopped.converged()).isFalse();
        assertThat(unstopped.objective())
                .hasSize(settled.objective().size() + 20)
                .startsWith(settled.objective().toArray(Double[]::new));
    }

    @ParameterizedTest
    @EnumSource(names = {"POISSON", "CAUCHY"})
    void progressRisesOverAllSlices(Noise noise) {
        Grid stack = acquire(Phantom.SPOTS, "20x20x3", PSF, 20_000, SimulatedCamera.Kind.POISSON)
                .image();
        List<Double> reports = new ArrayList<>();
        defaults().noise(noise).build().restore(Images.toImage(stack), Images.toImage(PSF), reports::add);
        assertThat(reports)
                .startsWith(0.0)
                .isSorted()
                .contains(1.0 / 3, 2.0 / 3)
                .allMatch(done -> done < 1);
    }

    @Test
    void aMonitorCancels() {
        List<Double> reports = new ArrayList<>();
        Monitor monitor = new Monitor() {
            @Override
            public void progress(double fraction) {
                reports.add(fraction);
            }

            @Override
            public boolean isCancelled() {
                return reports.size() == 3;
            }
        };
        assertThatThrownBy(() ->
                        Deconvolution.builder().build().restore(Images.toImage(image), Images.toImage(PSF), monitor))
                .isInstanceOf(CancellationException.class);
        assertThat(reports).hasSize(3);
    }

    @Test
    void anInterruptCancelsAndStaysSet() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> run(Deconvolution.builder(), image, PSF))
                    .isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void resultDoesNotDependOnTheThreads() {
        Grid large = acquire(Phantom.FIBRES, "200x140", PSF, 200, SimulatedCamera.Kind.POISSON)
                .image();
        Grid expected = restore(defaults().iterations(8), large, PSF);
        for (int threads = 2; threads <= 3; threads++) {
            assertIdentical(restore(defaults().iterations(8).threads(threads), large, PSF), expected);
        }
    }

    @Test
    void oneInstanceServesSeveralThreadsAndIgnoresItsBuilder() {
        Deconvolution.Builder builder = defaults().iterations(20);
        Grid expected = restore(builder, image, PSF);
        Deconvolution shared = builder.build();
        builder.weight(100);
        Supplier<Grid> task = () -> result(shared.restore(Images.toImage(image), Images.toImage(PSF)));
        CompletableFuture<Grid> other = CompletableFuture.supplyAsync(task);
        assertIdentical(task.get(), expected);
        assertIdentical(other.join(), expected);
    }

    @ParameterizedTest
    @EnumSource(Boundary.class)
    void oneSliceMoreThanAPowerOfTwoTakesLittleMoreMemory(Boundary boundary) {
        assertThat(bytes(129, boundary) / bytes(128, boundary)).isBetween(1.0, 1.06);
    }

    private static double bytes(int slices, Boundary boundary) {
        Img<FloatType> stack = Images.toImage(Grids.random(new Shape(32, 32, slices), 50, 100, 1));
        Img<FloatType> psf = Images.toImage(Grids.gaussian(new Shape(5, 5, 7), 1));
        Deconvolution deconvolution =
                defaults().boundary(boundary).weight(0.02).iterations(1).build();
        return Math.min(
                Allocation.of(() -> deconvolution.restore(stack, psf)),
                Allocation.of(() -> deconvolution.restore(stack, psf)));
    }

    private static void set(Deconvolution.Builder builder, String name, String value) {
        switch (name) {
            case "noise" -> builder.noise(word(Noise.values(), value));
            case "prior" -> builder.prior(word(Prior.values(), value));
            case "solver" -> builder.solver(word(Solver.values(), value));
            case "metric" -> builder.metric(word(Metric.values(), value));
            case "steplength" -> builder.stepLength(word(StepLength.values(), value));
            case "boundary" -> builder.boundary(word(Boundary.values(), value));
            case "weight" -> builder.weight(Double.parseDouble(value));
            case "beta" -> builder.beta(Double.parseDouble(value));
            case "gain" -> builder.gain(Double.parseDouble(value));
            case "offset" -> builder.offset(Double.parseDouble(value));
            case "read-noise" -> builder.readNoise(Double.parseDouble(value));
            case "cauchy-scale" -> builder.cauchyScale(Double.parseDouble(value));
            case "background" -> builder.background(Double.parseDouble(value));
            case "baseline" -> builder.baseline(Double.parseDouble(value));
            case "saturation" -> builder.saturation(Double.parseDouble(value));
            case "tolerance" -> builder.tolerance(Double.parseDouble(value));
            case "iterations" -> builder.iterations(Integer.parseInt(value));
            case "recenter" -> builder.recenter(Boolean.parseBoolean(value));
            default -> throw new AssertionError("an unknown setting: " + name);
        }
    }

    private static <T> T word(T[] choices, String word) {
        return Arrays.stream(choices)
                .filter(choice -> choice.toString().equals(word))
                .findFirst()
                .orElseThrow();
    }
}
