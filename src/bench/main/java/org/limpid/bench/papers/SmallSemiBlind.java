package org.limpid.bench.papers;

import java.util.function.IntFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.internal.semiblind.StructuredFit;
import org.limpid.internal.solver.Driver;
import org.limpid.restore.Prior;

/** SPA against RSTLN, with the l1 prior. The paper only pictures its plus sign, so this one matches its data's error. */
final class SmallSemiBlind implements Experiment {
    private static final int SIDE = 21;

    /** How far the arms reach from the centre, along and across. */
    private static final int ALONG = 10;

    private static final int ACROSS = 3;

    @Override
    public String name() {
        return "rstln";
    }

    @Override
    public String title() {
        return "Beck et al., Example 14: SPA against RSTLN";
    }

    @Override
    public void run(Setup setup, Page page) {
        Grid plus = Grid.of(new Shape(SIDE, SIDE, 1), (x, y, z) -> {
            int across = Math.abs(x - SIDE / 2);
            int down = Math.abs(y - SIDE / 2);
            return Math.min(across, down) <= ACROSS && Math.max(across, down) <= ALONG ? 1 : 0;
        });
        Misjudged test = Misjudged.of(plus, 2, 1e-4, setup.seed());
        test.startTable(page, "0.2725");
        Grid baseline = test.addRow(page, "RSTLN", setup.iterations(8), "0.0405", iterations -> {
            Rstln rstln = new Rstln(
                    new SymmetryClasses(test.psf()).structure(),
                    test.data(),
                    new StructuredFit.Sigmas(test.sigma(), test.sigma()),
                    Misjudged.WEIGHT);
            new Driver(iterations, 0).run(rstln, done -> {});
            return rstln.solution();
        });
        IntFunction<Grid> exact = iterations -> test.spa(Prior.L1, Misjudged.WEIGHT, false, iterations);
        test.addRow(page, "SPA", setup.iterations(972), "0.0405", exact);
        test.addRow(page, "SPA", setup.iterations(2500), "0.0288", exact);
        test.addRow(page, "SPA", setup.iterations(4500), "0.0252", exact);
        test.addRow(
                page,
                "SPA, backtracking",
                setup.iterations(972),
                "",
                count -> test.spa(Prior.L1, Misjudged.WEIGHT, true, count));
        IntFunction<Grid> printed = iterations ->
                test.spa(Prior.L1, Misjudged.WEIGHT * 2 / (test.sigma() * test.sigma()), false, iterations);
        test.addRow(page, "SPA, threshold as printed", setup.iterations(972), "0.0405", printed);
        test.addRow(page, "SPA, threshold as printed", setup.iterations(2500), "0.0288", printed);
        Grid last = test.addRow(page, "SPA, threshold as printed", setup.iterations(4500), "0.0252", printed);
        page.line("In the stated objective, the weight shrinks a sample by 5e-12 a step, which is as good as no prior. "
                + "The paper prints a soft threshold of the weight itself, 0.001, which the last rows take.");
        page.show("rstln-plus", plus, test.data(), baseline, last);
    }
}
