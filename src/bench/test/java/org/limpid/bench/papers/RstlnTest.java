package org.limpid.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.internal.semiblind.StructuredFit;
import org.limpid.internal.solver.Driver;
import org.limpid.restore.Prior;

class RstlnTest {
    /** The two share no arithmetic: one is dense, in double, and steps in x and y together. */
    @Test
    void itAndSpaReachTheSameMinimum() {
        Grid truth = Grid.of(new Shape(9, 8, 1), (x, y, z) -> (x * 7 + y * 3) % 5 == 0 ? 1 : 0);
        Misjudged test = Misjudged.of(truth, 0.6, 0.05, 1);
        Rstln rstln = new Rstln(
                new SymmetryClasses(test.psf()).structure(), test.data(), new StructuredFit.Sigmas(0.05, 0.05), 10);
        List<Double> objective = new Driver(40, 0).run(rstln, done -> {}).objective();
        assertThat(objective.get(40)).isLessThan(objective.get(0));
        assertThat(Math.sqrt(Norms.squaredDistance(rstln.solution(), test.spa(Prior.L1, 10, false, 2000))))
                .isLessThan(2e-3);
    }
}
