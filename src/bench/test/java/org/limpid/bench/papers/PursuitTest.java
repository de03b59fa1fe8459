package org.limpid.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Workers;

class PursuitTest {
    private static final Workers ONE = new Workers(1);

    @ParameterizedTest
    @ValueSource(strings = {"CG", "PRE-CG", "TN"})
    void theBaselinesFindTheMinimumOfPcdSesop(String baseline) {
        RandomBases problem = new RandomBases(24, 2, 3);
        assertThat(problem.errors(baseline, 1500, problem.objective(problem.minimum(ONE)), ONE)
                        .get(1500))
                .isLessThan(-6);
    }

    @Test
    void theRatesAreAboutThoseThatTheHessianPredicts() {
        double[] rates = SyntheticPursuit.rates(64, 2, new Setup(null, 1, false, ONE));
        assertThat(rates[1] / rates[0]).isBetween(0.95, 1.5);
        assertThat(rates[3] / rates[2]).isBetween(0.95, 1.7);
    }
}
