package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.limpid.testing.Runs.PSF;
import static org.limpid.testing.Runs.cells;
import static org.limpid.testing.Runs.defaults;
import static org.limpid.testing.Runs.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Which solver goes with which model and which options. */
class PairingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            POISSON;  NONE;         vmilan, sgp, pam, pkm, aem, vmfb, fb, fista, spiral or rl
            POISSON;  TV;           vmilan, pam, pkm, aem, vmfb, fb, fista or spiral
            POISSON;  CURVATURE;    vmilan, sgp, pam or fb
            GAUSSIAN; HYPERSURFACE; vmilan, sgp, pam, pkm, aem, vmfb, fb or fista
            GAUSSIAN; ADAPTIVE;     vmilan, sgp, pam or fb
            MIXED;    TV_ANISO;     vmilan, pam, vmfb or fb
            CAUCHY;   L1;           vmilan, sgp, pam, vmfb or fb
            """)
    void aSolverIsTakenOrRefusedWithThoseThatFit(Noise noise, Prior prior, String fitting) {
        List<String> accepted = new ArrayList<>();
        for (Solver solver : Solver.values()) {
            try {
                defaults().noise(noise).prior(prior).solver(solver).build();
                accepted.add(solver.toString());
            } catch (BadInputException e) {
                assertThat(e)
                        .hasMessageStartingWith("solver " + solver)
                        .hasMessageEndingWith("Choose solver " + fitting + ".");
            }
        }
        assertThat(accepted.remove("cg")).isEqualTo(accepted.contains("sgp"));
        assertThat(accepted).containsExactly(("auto, " + fitting).split(", | or "));
    }

    @ParameterizedTest
    @CsvSource({"POISSON, CURVATURE", "POISSON, HYPERSURFACE", "GAUSSIAN, TIKHONOV1", "MIXED, ADAPTIVE"})
    void conjugateDirectionsFallSteadilyToTheMinimumOfOtherSteps(Noise noise, Prior prior) {
        Random random = new Random(1);
        Grid bell = Grids.bell(new Shape(32, 32, 1), 3, 14, 17, 0);
        double peak = bell.max();
        Grid image = Grid.of(
                bell.shape(), (x, y, z) -> Math.abs(200 * bell.get(x, y, z) / peak + 2 * random.nextGaussian()));
        Deconvolution.Builder settings =
                defaults().noise(noise).prior(prior).weight(0.02).tolerance(0);
        Restoration conjugate = run(settings.iterations(300), image, PSF);
        List<Double> other =
                run(settings.solver(Solver.VMILAN).iterations(3000), image, PSF).objective();

        assertThat(conjugate.settings()).containsEntry("solver", "cg").containsEntry("steplength", "cg");
        // As the reports of release 0.1.0 name it.
        Restoration replayed =
                run(settings.metric(Metric.SG).stepLength(StepLength.CG).iterations(300), image, PSF);
        assertThat(replayed.settings()).isEqualTo(conjugate.settings());
        assertThat(replayed.objective()).isEqualTo(conjugate.objective());
        assertThat(conjugate.objective()).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(conjugate.objective().get(300))
                .isCloseTo(other.get(3000), within(1e-5 * (other.get(0) - other.get(3000))));
        assertThatThrownBy(() ->
                        defaults().prior(Prior.TV).stepLength(StepLength.CG).build())
                .hasMessageContaining("needs a smooth prior");
    }

    @Test
    void vmfbIsRefusedUnderPoissonNoiseWithoutABackground() {
        assertThatThrownBy(() -> defaults()
                        .solver(Solver.VMFB)
                        .noise(Noise.POISSON)
                        .background(0)
                        .build())
                .hasMessageContaining("without a background above 0");
        Deconvolution.Builder estimated = defaults().solver(Solver.VMFB).noise(Noise.POISSON);
        assertThatThrownBy(() -> run(estimated, Grids.bell(new Shape(24, 24, 1), 2, 12, 12, 0), PSF))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("without a background above 0");
    }

    @Test
    void aMetricOrStepRuleThatASolverLacksIsRefused() {
        assertThatThrownBy(() -> defaults().solver(Solver.PAM).metric(Metric.SG).build())
                .hasMessage(
                        "solver pam cannot use metric sg. Leave the metric at auto, or choose solver vmilan or sgp.");
        assertThatThrownBy(() -> defaults()
                        .solver(Solver.FISTA)
                        .stepLength(StepLength.ABB)
                        .build())
                .hasMessageContaining("cannot use steplength abb")
                .hasMessageEndingWith("vmilan, sgp or pam.");
        assertThat(run(
                                defaults()
                                        .solver(Solver.PAM)
                                        .metric(Metric.IDENTITY)
                                        .weight(1)
                                        .iterations(1),
                                cells().image(),
                                PSF)
                        .settings())
                .containsEntry("steplength", "bb")
                .doesNotContainKey("metric");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "RL")
    void withNothingElseGivenEverySolverImprovesTheImage(Solver solver) {
        Acquisition cells = cells();
        assertThat(Runs.improvement(cells, Runs.restore(defaults().solver(solver), cells.image(), PSF)))
                .isGreaterThan(1);
    }

    @Test
    void theSolverDoesNotChangeTheAutomaticWeight() {
        Grid image = cells().image();
        assertThat(Runs.tune(defaults().prior(Prior.TV).solver(Solver.PKM), PSF, image)
                        .settings())
                .containsEntry(
                        "weight",
                        Runs.tune(defaults().prior(Prior.TV), PSF, image)
                                .settings()
                                .get("weight"));
    }
}
