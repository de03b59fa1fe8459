package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.solver.Stepper;
import org.limpid.internal.sparse.Direction;
import org.limpid.internal.sparse.Sesop;
import org.limpid.internal.sparse.SparseFit;
import org.limpid.internal.sparse.Ssf;

/**
 * A basis pursuit denoising problem of Elad, Matalon and Zibulevsky, and its solvers by their names there.
 *
 * @param norms the diagonal of A'A
 * @param bound on the eigenvalues of A'A
 */
record Pursuit(SparseFit fit, Bands norms, double bound, Grid truth) {
    /** The paper's s. */
    static final double SMOOTHING = 1.0 / 5000;

    /** A run from zero: the objective and the gain in decibels, at the start and after each iteration. */
    record Run(String name, List<Double> objective, List<Double> isnr, Bands z) {
        /** The first iteration at which a figure of the run passes a test, as a cell of a table. */
        static String first(List<Double> figures, DoublePredicate passes) {
            return IntStream.range(0, figures.size())
                    .filter(k -> passes.test(figures.get(k)))
                    .mapToObj(Integer::toString)
                    .findFirst()
                    .orElse(">" + (figures.size() - 1));
        }
    }

    Run run(String name, int iterations, Workers workers) {
        Bands z = Bands.zeros(fit.operator().bands());
        Stepper solver = solver(name, z, workers);
        Run run = new Run(name, new ArrayList<>(), new ArrayList<>(), z);
        Grid x = new Grid(truth.shape());
        double noise = Norms.squaredDistance(fit.data(), truth);
        for (int k = 0; k <= iterations; k++) {
            if (k > 0) {
                solver.step();
            }
            fit.operator().apply(z, x);
            run.objective.add(solver.objective());
            run.isnr.add(10 * Math.log10(noise / Norms.squaredDistance(x, truth)));
        }
        return run;
    }

    Stepper solver(String name, Bands z, Workers workers) {
        Direction direction = name.startsWith("PCD")
                ? Direction.coordinates(fit, norms)
                : name.startsWith("SSF")
                        ? Direction.surrogate(fit, bound)
                        : name.startsWith("PRE") ? Direction.preconditioned(fit, norms) : Direction.gradient(fit);
        return switch (name) {
            case "TN" -> new TruncatedNewton(fit, z, workers);
            case "CG", "PRE-CG" -> new ConjugateGradients(fit, direction, z, workers);
            case "SSF" -> new Ssf(fit, bound, z, workers);
            case "PCD", "SSF-LS" -> new Sesop(fit, direction, 0, z, workers);
            default -> new Sesop(fit, direction, Integer.parseInt(name.replaceAll("\\D", "")), z, workers);
        };
    }

    /** Figure 6 or 7: a table and a plot of the gain. */
    void showGains(String picture, int iterations, Setup setup, Page page) {
        List<Run> runs = Stream.of(
                        "PRE-CG",
                        "PRE-SESOP-0",
                        "PRE-SESOP-1",
                        "PRE-SESOP-8",
                        "PCD",
                        "PCD-SESOP-1",
                        "SSF",
                        "SSF-LS",
                        "SSF-SESOP-1")
                .map(name -> run(name, Math.max(setup.iterations(iterations), 10), setup.workers()))
                .toList();
        page.table(
                "ISNR in dB after | 1 | 2 | 3 | 5 | 10 | " + (runs.get(0).isnr.size() - 1));
        for (Run run : runs) {
            page.row(Stream.concat(
                            Stream.of(run.name),
                            IntStream.of(1, 2, 3, 5, 10, run.isnr.size() - 1)
                                    .mapToObj(k -> Page.fixed(run.isnr.get(k), 2)))
                    .toArray(String[]::new));
        }
        page.curves(picture, "ISNR (dB)", List.of(gains(runs.subList(0, 5)), gains(runs.subList(4, runs.size()))));
    }

    private static List<Plots.Curve> gains(List<Run> runs) {
        return runs.stream().map(run -> new Plots.Curve(run.name, run.isnr)).toList();
    }
}
