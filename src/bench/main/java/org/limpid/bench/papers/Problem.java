package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.Smooth;
import org.limpid.internal.term.TotalVariation;

/**
 * The problem of minimising data(A x, g) + weight prior(x), on which solvers are run from a common start.
 *
 * @param prior total variation or l1
 */
record Problem(
        LinearOperator operator, DataTerm term, Grid data, PriorModel prior, double weight, Grid start, Grid truth) {
    /** Enough for the JIT to compile a solver's loops. */
    private static final int WARM_UP = 30;

    /** What a solver is built from. */
    record Parts(Smooth f0, Proximal f1, Grid start, Sweep sweep) {}

    Course run(Entrant entrant, int iterations, Setup setup) {
        record(entrant, setup.iterations(WARM_UP), setup.workers());
        return record(entrant, setup.iterations(iterations), setup.workers());
    }

    List<Course> run(List<Entrant> entrants, int iterations, Setup setup) {
        return entrants.stream().map(entrant -> run(entrant, iterations, setup)).toList();
    }

    double error(Grid x) {
        return Math.sqrt(Norms.squaredDistance(x, truth) / Norms.squaredDistance(new Grid(truth.shape()), truth));
    }

    /** The clock stands still while the error is measured. */
    private Course record(Entrant entrant, int iterations, Workers workers) {
        Meter meter = new Meter();
        Algorithm algorithm = entrant.solver().apply(parts(meter, workers));
        List<Course.Mark> marks = new ArrayList<>();
        double squaredNorm = Norms.squaredDistance(new Grid(truth.shape()), truth);
        double seconds = 0;
        for (int k = 0; k <= iterations; k++) {
            if (k > 0) {
                long before = System.nanoTime();
                algorithm.step();
                seconds += 1e-9 * (double) (System.nanoTime() - before);
            }
            double error = Math.sqrt(Norms.squaredDistance(algorithm.solution(), truth) / squaredNorm);
            marks.add(new Course.Mark(k, seconds, algorithm.objective(), error, meter.products, meter.inner));
        }
        return new Course(entrant.name(), marks, algorithm.solution());
    }

    private Parts parts(Meter meter, Workers workers) {
        Sweep sweep = new Sweep(operator.domain(), workers);
        Fit fit = new Fit(
                meter.counting(operator),
                term,
                new Measurement(data, null, 0),
                prior.isSmooth() ? new L1Prior(sweep) : null,
                weight,
                workers);
        Proximal proximal = prior.isSmooth()
                ? new NonNegativity(sweep)
                : new TotalVariation(new Differences(sweep.shape(), Differences.cube()), weight, true, sweep);
        return new Parts(fit, meter.counting(proximal), start.copy(), sweep);
    }
}
