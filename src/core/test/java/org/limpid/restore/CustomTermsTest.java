package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.restore;
import static org.limpid.testing.Runs.run;

import net.imglib2.Cursor;
import net.imglib2.RandomAccess;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** A user's own prior and data term, against closed forms and the built-in terms that they imitate. */
class CustomTermsTest {
    private static final CustomPrior SQUARES = (x, gradient) -> {
        double sum = 0;
        Cursor<FloatType> out = gradient.cursor();
        for (FloatType value : x) {
            sum += (double) value.get() * value.get();
            out.next().set(2 * value.get());
        }
        return sum;
    };

    private static final CustomPrior DIFFERENCES = (x, gradient) -> {
        double sum = 0;
        RandomAccess<FloatType> in = x.randomAccess();
        RandomAccess<FloatType> out = gradient.randomAccess();
        for (int j = 0; j < x.dimension(1); j++) {
            for (int i = 0; i < x.dimension(0); i++) {
                for (int[] next : new int[][] {{i + 1, j, 0}, {i, j + 1, 0}}) {
                    if (next[0] < x.dimension(0) && next[1] < x.dimension(1)) {
                        float step = in.setPositionAndGet(next).get()
                                - in.setPositionAndGet(i, j, 0).get();
                        sum += (double) step * step;
                        out.setPositionAndGet(next).add(new FloatType(2 * step));
                        out.setPositionAndGet(i, j, 0).sub(new FloatType(2 * step));
                    }
                }
            }
        }
        return sum;
    };

    /** Speckle: the Itakura-Saito divergence, which is infinite where nothing was measured. */
    private static final class Speckle implements CustomDataTerm {
        @Override
        public double cost(double u, double g) {
            return g / u - Math.log(g / u) - 1;
        }

        @Override
        public double derivative(double u, double g) {
            return (u - g) / (u * u);
        }

        @Override
        public double curvature(double u, double g) {
            return 1 / (u * u);
        }
    }

    private static final class Squares implements CustomDataTerm {
        @Override
        public double cost(double u, double g) {
            return (u - g) * (u - g) / 2;
        }

        @Override
        public double derivative(double u, double g) {
            return u - g;
        }

        @Override
        public double curvature(double u, double g) {
            return 1;
        }
    }

    @Test
    void withoutBlurEachPixelSolvesItsOwnEquation() {
        Grid image = Grid.of(new Shape(7, 5, 3), (x, y, z) -> x == 2 && y == 2 ? Double.NaN : 2 + x + y * z);
        Deconvolution.Builder settings = defaults()
                .customDataTerm(new Speckle())
                .customPrior(SQUARES)
                .weight(0.002)
                .tolerance(0);
        Grid x = restore(settings, image, Grid.filled(new Shape(1, 1, 1), 1));
        // (x - g) / x^2 + 2 w x = 0
        for (int z = 0; z < 3; z++) {
            double found = x.get(5, 4, z);
            assertThat(found + 0.004 * Math.pow(found, 3)).isCloseTo(image.get(5, 4, z), withinPercentage(0.1));
        }
    }

    @Test
    void imitationsOfBuiltInTermsReachTheSameMinimum() {
        Grid image = Runs.cells().image();
        Deconvolution.Builder settings = defaults().weight(0.01).tolerance(0).iterations(400);
        Restoration builtIn = run(settings.noise(Noise.GAUSSIAN).prior(Prior.TIKHONOV1), image, PSF);
        Restoration own = run(settings.customDataTerm(new Squares()).customPrior(DIFFERENCES), image, PSF);
        assertThat(Grids.relativeError(Runs.result(own), Runs.result(builtIn))).isLessThan(2e-3);
        assertThat(own.objective().get(400)).isCloseTo(builtIn.objective().get(400), withinPercentage(0.01));
        assertThat(own.settings()).containsEntry("prior", "custom").containsEntry("noise", "custom");
    }

    @Test
    void theWeightOfACustomPriorIsSearchedFor() {
        Acquisition cells = Runs.acquire(Phantom.CELLS, "96x96", PSF, 200, SimulatedCamera.Kind.POISSON);
        double builtIn = Runs.improvement(cells, restore(defaults().prior(Prior.TIKHONOV1), cells.image(), PSF));
        assertThat(Runs.improvement(cells, restore(defaults().customPrior(DIFFERENCES), cells.image(), PSF)))
                .isGreaterThan(builtIn - 0.5);
    }

    @Test
    void whatCannotWorkIsRefused() {
        assertThatThrownBy(() ->
                        defaults().customPrior(SQUARES).solver(Solver.FISTA).build())
                .hasMessageContaining("needs a convex model and cannot use prior custom");
        assertThatThrownBy(() -> run(
                        defaults().customPrior((x, gradient) -> Double.NaN).weight(1),
                        Runs.cells().image(),
                        PSF))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("custom prior");
    }
}
