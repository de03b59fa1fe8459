package org.limpid.bench.papers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.operator.Matrix;
import org.limpid.internal.simulate.Sensing;
import org.limpid.internal.solver.step.BarzilaiBorwein;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.PoissonTerm;

/**
 * Compressed sensing under Poisson noise, on simulated problems. The paper stops at a relative move of 1e-8, which a
 * float cannot resolve, so each solver is timed to the same share of the objective's decrease instead.
 */
final class SparseSensing implements Experiment {
    private static final double GAP = 1e-6;

    private static final List<Entrant> ENTRANTS = List.of(
            Entrant.pkm(1e10),
            Entrant.GROWING_PKM,
            Entrant.pam("BB1", BarzilaiBorwein.Choice.LONG),
            Entrant.pam("ABB", BarzilaiBorwein.Choice.ALTERNATING),
            Entrant.SPIRAL);

    @Override
    public String name() {
        return "sensing";
    }

    @Override
    public String title() {
        return "Porta and Loris, Table 1: compressed sensing";
    }

    @Override
    public void run(Setup setup, Page page) {
        run(
                "sparse",
                Sensing.sparse(setup.seed()),
                1e-6,
                500,
                List.of(
                        "431 | 45.76 | 0.0607",
                        " | | ",
                        "38 | 2.74 | 0.0599",
                        "58 | 3.89 | 0.0599",
                        "37 | 3.02 | 0.0599"),
                setup,
                page);
        run(
                "dense",
                Sensing.dense(setup.seed()),
                1e-3,
                2000,
                List.of(
                        ">5000 | 109.67 | 0.5769",
                        " | | ",
                        "1073 | 13.31 | 0.0746",
                        "577 | 7.35 | 0.0746",
                        "1397 | 27.10 | 0.0746"),
                setup,
                page);
    }

    /** Takes the paper's iterations, seconds and error for each solver. */
    private static void run(
            String name,
            Sensing sensing,
            double weight,
            int iterations,
            List<String> published,
            Setup setup,
            Page page) {
        Matrix matrix = sensing.matrix();
        Grid counts = sensing.counts();
        Grid truth = sensing.truth();
        Problem problem = new Problem(
                matrix.operator(1, setup.workers()),
                new PoissonTerm(counts.max()),
                counts,
                L1Prior.MODEL,
                weight,
                Grid.filled(truth.shape(), counts.sum() / matrix.sum()),
                truth);
        List<Course> courses = problem.run(ENTRANTS, iterations, setup);
        double least = Course.least(courses);
        long spikes = truth.countFrom(Float.MIN_NORMAL);
        page.line("A " + name + " matrix of " + matrix.rows() + " x " + matrix.columns() + ", and " + spikes
                + " spikes. One is found if it is among as many of the result's largest samples.");
        page.table(
                "Solver | Iterations to 1e-6 | Seconds | Error | Found | Tallest missed | Paper's iterations | Seconds | Error");
        for (int i = 0; i < courses.size(); i++) {
            Course course = courses.get(i);
            double[] missed = missed(course.result(), truth);
            page.row(
                    course.name(),
                    course.effort(GAP, least),
                    Page.fixed(course.last().error(), 4),
                    String.valueOf(spikes - missed.length),
                    Page.fixed(100 * Arrays.stream(missed).max().orElse(0) / truth.max(), 1) + "%",
                    published.get(i));
        }
        page.plot("sensing-" + name, courses);
    }

    /** The true heights of the spikes that are not found. */
    static double[] missed(Grid result, Grid truth) {
        double[] x = values(result);
        double[] spikes = values(truth);
        double[] sorted = Arrays.stream(x).sorted().toArray();
        double runnerUp = sorted[x.length - 1 - (int) truth.countFrom(Float.MIN_NORMAL)];
        return IntStream.range(0, x.length)
                .filter(i -> spikes[i] > 0 && x[i] <= runnerUp)
                .mapToDouble(i -> spikes[i])
                .toArray();
    }

    private static double[] values(Grid vector) {
        int nx = vector.shape().nx();
        return IntStream.range(0, (int) vector.shape().count())
                .mapToDouble(i -> vector.row(i / nx)[i % nx])
                .toArray();
    }
}
