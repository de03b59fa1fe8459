package org.limpid.bench.papers;

import java.util.function.IntFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.restore.Prior;

/** SPA with anisotropic total variation, on the cameraman. */
final class LargeSemiBlind implements Experiment {
    static Misjudged cameraman(Setup setup) {
        Grid truth = setup.images().image("cameraman.png", 256, 254);
        truth.rescale(1 / 255.0, 0);
        return Misjudged.of(truth, 4, 1e-3, setup.seed());
    }

    @Override
    public String name() {
        return "spa";
    }

    @Override
    public String title() {
        return "Beck et al., Example 15: an uncertain PSF";
    }

    @Override
    public void run(Setup setup, Page page) {
        Misjudged test = cameraman(setup);
        test.startTable(page, "0.1327");
        IntFunction<Grid> exact = iterations -> test.spa(Prior.TV_ANISO, Misjudged.WEIGHT, false, iterations);
        IntFunction<Grid> backtracked = iterations -> test.spa(Prior.TV_ANISO, Misjudged.WEIGHT, true, iterations);
        Grid early = test.addRow(page, "SPA", setup.iterations(50), "0.0868", exact);
        Grid late = test.addRow(page, "SPA", setup.iterations(200), "0.0657", exact);
        test.addRow(page, "SPA, backtracking", setup.iterations(50), "", backtracked);
        test.addRow(page, "SPA, backtracking", setup.iterations(200), "", backtracked);
        page.show("spa-cameraman", test.truth(), test.data(), early, late);
    }
}
