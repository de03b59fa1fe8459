package org.limpid.plugins;

import ij.ImagePlus;
import java.util.Optional;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.RestoringCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.Previewer;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Deconvolves every channel and time point of an image, with a PSF that is given or computed. */
@Plugin(
        type = Command.class,
        name = "limpid.deconvolve",
        label = "Limpid Deconvolve",
        headless = true,
        description = "Removes blur and noise, with a point spread function (PSF) that is given or computed.")
public final class Deconvolve extends RestoringCommand {
    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "vmilan", "sgp", "pam", "pkm", "aem", "vmfb", "fb", "fista", "spiral", "rl", "cg"},
            description =
                    "auto is cg (projected conjugate gradients) under a smooth prior, and otherwise vmilan, which solves every model. rl is Richardson-Lucy, with no prior. The others reach the same result as vmilan, for the models that they cover.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Metric",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "identity", "sg", "mm"},
            description =
                    "How vmilan, sgp and cg scale their steps: not at all, by split gradient (auto), or by majorise-minimise.")
    private String metric = Numbers.AUTO;

    @Parameter(
            label = "Step length",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "bb", "ritz", "bb1", "abb", "fixed", "cg"},
            description =
                    "How vmilan, sgp and pam choose a step: from Ritz values, fixed, or by Barzilai-Borwein: its long step (bb1), or its two steps in turn by a fixed (abb) or a moving threshold (bb). auto is bb. cg selects solver cg.")
    private String steplength = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "The most iterations to run. auto is 500 for vmilan, sgp and cg, 5000 for the slower solvers, and 50 where no prior holds the noise down.")
    private String iterations = Numbers.AUTO;

    @Parameter(label = "Tolerance", persist = false, required = false, style = ADVANCED, description = TOLERANCE_HELP)
    private String tolerance = Numbers.AUTO;

    @Parameter(label = "Tile", persist = false, required = false, style = ADVANCED, description = TILE_HELP)
    private String tile = Numbers.AUTO;

    @Parameter(type = ItemIO.OUTPUT, label = "Restored image", description = RESTORED_HELP)
    ImagePlus output;

    @Override
    protected void check() {
        checkShared();
        settings().build();
        tile(tile);
    }

    @Override
    protected void execute(Host host) {
        Report record = newReport("deconvolve");
        output = calibrated(
                deconvolution(record.listeningTo(host)).restore(request(settings(), tile(tile)), record, host));
    }

    @Override
    protected boolean hasPreview() {
        return true;
    }

    @Override
    protected Previewer previewer(Host host) {
        return new Previewer(deconvolution(host), request(settings().smoothing(1), Optional.empty()), host);
    }

    private Deconvolution.Builder settings() {
        Deconvolution.Builder settings = sharedSettings()
                .solver(constant(Solver.class, solver))
                .metric(constant(Metric.class, metric))
                .stepLength(constant(StepLength.class, steplength));
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        return settings;
    }
}
