package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.StructuredBlur;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.internal.semiblind.NormFunction;
import org.limpid.internal.semiblind.Spa;
import org.limpid.internal.semiblind.StructuredFit;
import org.limpid.internal.semiblind.ValuePrior;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.Measurement;
import org.limpid.restore.Prior;

/** SPA against RSTLN, with the l1 prior. The paper only pictures its plus sign, so this one matches its data's error. */
final class SmallSemiBlind implements Experiment {
    private static final int SIDE = 21;

    /** How far the arms reach from the centre, along and across. */
    private static final int ALONG = 10;

    private static final int ACROSS = 3;

    /** Table 1: the tolerances, and the limits on iterations. */
    private static final List<Double> MOVES = List.of(1e-3, 1e-4, 1e-5);

    private static final int MOST_OF_SPA = 50_000;
    private static final int MOST_OF_RSTLN = 40;

    @Override
    public String name() {
        return "rstln";
    }

    @Override
    public String title() {
        return "Beck et al., Example 14 and Table 1: SPA against RSTLN";
    }

    /** Example 14, with one deviation for the noise and for the PSF's errors. */
    static Misjudged plus(double sigma, long seed) {
        Grid plus = Grid.of(new Shape(SIDE, SIDE, 1), (x, y, z) -> {
            int across = Math.abs(x - SIDE / 2);
            int down = Math.abs(y - SIDE / 2);
            return Math.min(across, down) <= ACROSS && Math.max(across, down) <= ALONG ? 1 : 0;
        });
        return Misjudged.of(plus, 2, sigma, seed);
    }

    /** The paper applies its weight after it has multiplied the objective by the noise's variance, in equation 27. */
    static double weight(Misjudged test) {
        return Misjudged.WEIGHT / (test.sigma() * test.sigma());
    }

    @Override
    public void run(Setup setup, Page page) {
        Misjudged test = plus(1e-4, setup.seed());
        test.startTable(page, "0.2725");
        Grid baseline = test.addRow(page, "RSTLN", setup.iterations(8), "0.0405", iterations -> {
            Rstln rstln = rstln(test);
            new Driver(iterations, 0).run(rstln, done -> {});
            return rstln.solution();
        });
        IntFunction<Grid> exact = iterations -> test.spa(Prior.L1, weight(test), false, iterations);
        test.addRow(page, "SPA", setup.iterations(972), "0.0405", exact);
        test.addRow(page, "SPA", setup.iterations(2500), "0.0288", exact);
        Grid last = test.addRow(page, "SPA", setup.iterations(4500), "0.0252", exact);
        test.addRow(
                page,
                "SPA, backtracking",
                setup.iterations(972),
                "",
                count -> test.spa(Prior.L1, weight(test), true, count));
        page.show("rstln-plus", test.truth(), test.data(), baseline, last);
        showTimes(setup, page);
    }

    /** Table 1. */
    private static void showTimes(Setup setup, Page page) {
        page.table("Deviation | Method | Seconds to a move of 1e-3 | Error | 1e-4 | Error | 1e-5 | Error");
        for (String sigma : List.of("1e-2", "1e-3", "1e-4")) {
            Misjudged test = plus(Double.parseDouble(sigma), setup.seed());
            try (Workers one = new Workers(1)) {
                page.row(times(sigma, "SPA", test, spa(test, one), setup.iterations(MOST_OF_SPA)));
            }
            page.row(times(sigma, "RSTLN", test, rstln(test), setup.iterations(MOST_OF_RSTLN)));
        }
    }

    /** The time and the error at which a step first moves x by less than each share of its length. */
    private static String[] times(String sigma, String method, Misjudged test, Algorithm algorithm, int limit) {
        List<String> cells = new ArrayList<>(List.of(sigma, method));
        long start = System.nanoTime();
        double move = 1;
        int steps = 0;
        for (double tolerance : MOVES) {
            for (; move > tolerance && steps < limit; steps++) {
                Grid before = algorithm.solution().copy();
                algorithm.step();
                move = Math.sqrt(Norms.squaredDistance(algorithm.solution(), before) / Norms.squaredNorm(before));
            }
            cells.add((move > tolerance ? ">" : "") + Page.fixed((System.nanoTime() - start) / 1e9, 2));
            cells.add(Page.fixed(test.error(algorithm.solution()), 3));
        }
        return cells.toArray(String[]::new);
    }

    private static Rstln rstln(Misjudged test) {
        return new Rstln(
                new SymmetryClasses(test.psf()).structure(),
                test.data(),
                new StructuredFit.Sigmas(test.sigma(), test.sigma()),
                weight(test));
    }

    private static Spa spa(Misjudged test, Workers workers) {
        Shape shape = test.data().shape();
        Sweep sweep = new Sweep(shape, workers);
        StructuredFit fit = new StructuredFit(
                new StructuredBlur(shape, new SymmetryClasses(test.psf()).structure(), Extension.PERIODIC, workers),
                new Measurement(test.data(), null, 0),
                new StructuredFit.Sigmas(test.sigma(), test.sigma()),
                workers);
        return new Spa(
                new ValuePrior(new NormFunction(NormFunction.Kind.ABSOLUTE_SUM, weight(test)), sweep),
                fit,
                false,
                test.data().copy(),
                sweep);
    }
}
