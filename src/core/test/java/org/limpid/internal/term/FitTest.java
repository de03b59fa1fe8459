package org.limpid.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.limpid.testing.Grids.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.operator.Extension;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.testing.Formulas;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Problem;
import org.limpid.testing.Serial;

/** The whole smooth objective against its formula: each noise with each prior, and the boundaries in turn. */
class FitTest {
    static List<Problem> problems() {
        List<Problem> problems = new ArrayList<>();
        for (Noise noise : Problem.NOISES) {
            for (Prior prior : Problem.SMOOTH_PRIORS) {
                Extension extension = Extension.values()[(noise.ordinal() + prior.ordinal()) % 4];
                problems.add(Problem.of("8x7", "4x3", extension, noise, prior));
                problems.add(
                        Problem.of("5x4x3", "5x3x2", extension, noise, prior).withMaskAndBackground());
            }
        }
        return problems;
    }

    @ParameterizedTest
    @MethodSource("problems")
    void valueAndGradientMatchTheFormula(Problem problem) {
        Fit fit = problem.fit(Serial.workers());
        Grid x = point(problem, 1);
        assertThat(fit.moveTo(x)).isCloseTo(problem.objective(x), withinPercentage(1e-4));
        assertClose(gradient(fit, x), Formulas.gradient(problem::objective, Grids.values(x)), 2e-5);
    }

    @ParameterizedTest
    @MethodSource("problems")
    void lineSearchFollowsTheFormulaAndEndsAtItsLastTrial(Problem problem) {
        Fit fit = problem.fit(Serial.workers());
        Grid x = point(problem, 2);
        double[] direction = Grids.combine(Grids.values(point(problem, 3)), -1, Grids.values(x));
        double before = problem.objective(x);
        fit.moveTo(x);
        fit.aim(Grids.of(x.shape(), direction));
        Grid trial = x;
        for (double lambda : new double[] {1, 1e-3, 0, 0.25}) {
            trial = Grids.of(x.shape(), Grids.combine(Grids.values(x), lambda, direction));
            assertThat(fit.change(lambda, trial)).isCloseTo(problem.objective(trial) - before, within(1e-6 * before));
        }
        fit.advance(0.25);

        Fit fresh = problem.fit(Serial.workers());
        fresh.moveTo(trial);
        assertClose(gradient(fit, trial), gradient(fresh, trial), 2e-5);
        fit.aim(new Grid(x.shape()));
        assertThat(fit.change(1, trial)).isZero();
    }

    @ParameterizedTest
    @EnumSource(Extension.class)
    void dataWeightsAreBackProjections(Extension extension) {
        Problem problem =
                Problem.of("9x8", "6x5", extension, Noise.GAUSSIAN, Prior.NONE).withMaskAndBackground();
        PlainBlur blur = problem.blur();
        Fit fit = problem.fit(Serial.workers());
        Grid x = point(problem, 4);
        fit.moveTo(x);
        double[] mask = Grids.values(problem.measured().mask());
        double[] blurred = blur.apply(Grids.values(x));
        double[] lit = blur.apply(Grids.values(Grid.filled(x.shape(), 1)));
        Arrays.setAll(blurred, i -> mask[i] * (blurred[i] + problem.measured().background()));
        Arrays.setAll(lit, i -> mask[i] * lit[i]);

        Grid weights = new Grid(x.shape());
        fit.dataWeights(Smooth.Weights.POSITIVE_PART, weights);
        assertClose(weights, blur.applyAdjoint(blurred), 2e-6);
        fit.dataWeights(Smooth.Weights.CURVATURE, weights);
        assertClose(weights, blur.applyAdjoint(lit), 2e-6);
    }

    private static Grid point(Problem problem, long seed) {
        return Grids.random(problem.blur().domain(), 1, 60, seed);
    }

    private static Grid gradient(Fit fit, Grid x) {
        Grid gradient = Grid.filled(x.shape(), Double.NaN);
        fit.gradient(x, gradient);
        return gradient;
    }
}
