package org.limpid.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class SensingTest {
    @Test
    void theDenseProblemIsThePapers() {
        Sensing problem = Sensing.dense(1);
        assertThat(problem.matrix().sum()).isCloseTo(2500, withinPercentage(0.2));
        assertThat(problem.truth().countFrom(Float.MIN_VALUE)).isEqualTo(20);
        assertThat(problem.truth().max()).isBetween(7e4f, 1e5f);
        Grid mean = new Grid(problem.counts().shape());
        problem.matrix().operator(1, Serial.workers()).apply(problem.truth(), mean);
        double[] noise = Grids.combine(Grids.values(problem.counts()), -1, Grids.values(mean));
        assertThat(Grids.dot(noise, noise)).as("Poisson variance").isCloseTo(mean.sum(), withinPercentage(15));
    }

    @Test
    void theSparseProblemHasFifteenPhotonsAMeasurementAndFollowsItsSeed() {
        Sensing problem = Sensing.sparse(1);
        assertThat(problem.matrix().sum()).isEqualTo(800_000);
        assertThat(problem.truth().countFrom(Float.MIN_VALUE)).isEqualTo(1500);
        assertThat(problem.counts().mean()).isCloseTo(15, withinPercentage(5));
        Grids.assertIdentical(Sensing.sparse(1).counts(), problem.counts());
        assertThat(Grids.relativeError(Sensing.sparse(2).counts(), problem.counts()))
                .isGreaterThan(1);
    }
}
