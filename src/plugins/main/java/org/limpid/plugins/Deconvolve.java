package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.RestoringCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.ChannelPsfs;
import org.limpid.plugins.internal.run.HyperstackDeconvolution;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Refinement;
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
        visible = false,
        description = "Removes blur and noise, with a point spread function (PSF) that is given or computed.")
public final class Deconvolve extends RestoringCommand {
    @Parameter(
            label = "Refine the PSF",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            choices = {"auto", "none"},
            description =
                    "auto fits a computed PSF to a stack, where that clearly shows a smaller aperture, spherical aberration or an index mismatch. none keeps the nominal PSF. A PSF that is given is never changed.")
    private String refine = Numbers.AUTO;

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "vmilan", "sgp", "pam", "pkm", "aem", "vmfb", "fb", "fista", "spiral", "rl", "cg"},
            description =
                    "auto is cg (projected conjugate gradients) under a smooth prior, and otherwise vmilan, which solves every model. rl is Richardson-Lucy, with no prior. The others reach the same result as vmilan, for the models that they cover.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Metric",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "identity", "sg", "mm"},
            description =
                    "How vmilan, sgp and cg scale their steps: not at all, by split gradient (auto), or by majorise-minimise.")
    private String metric = Numbers.AUTO;

    @Parameter(
            label = "Step length",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "bb", "ritz", "bb1", "abb", "fixed", "cg"},
            description =
                    "How vmilan, sgp and pam choose a step: from Ritz values, fixed, or by Barzilai-Borwein: its long step (bb1), or its two steps in turn by a fixed (abb) or a moving threshold (bb). auto is bb. cg selects solver cg.")
    private String steplength = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description =
                    "The most iterations to run. auto is 500 for vmilan, sgp and cg, 5000 for the slower solvers, and 50 where no prior holds the noise down.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Tolerance",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description = TOLERANCE_HELP)
    private String tolerance = Numbers.AUTO;

    @Parameter(label = "Tile", persist = false, required = false, style = SOLVER, description = TILE_HELP)
    private String tile = Numbers.AUTO;

    @Parameter(
            label = "Save the PSF",
            persist = false,
            required = false,
            style = ADVANCED + ",save",
            description = "An image file for the PSF that each channel was restored with, of sum 1.")
    private File psfOut;

    @Parameter(type = ItemIO.OUTPUT, label = "Restored image", description = RESTORED_HELP)
    ImagePlus output;

    @Override
    protected void check() {
        checkShared();
        settings().build();
        tile(tile);
        if (psfOut != null) {
            OutputFiles.checkWritable(psfOut.toPath(), ImageOutput.ENDINGS);
        }
    }

    @Override
    protected void execute(Host host) {
        Report record = newReport("deconvolve");
        HyperstackDeconvolution deconvolution = tunable(record.listeningTo(host));
        output = calibrated(deconvolution.restore(tile(tile), record, host));

        if (psfOut != null) {
            writeLater(psfOut.toPath(), deconvolution.psfsUsed(record));
        }
    }

    @Override
    protected boolean isTunable() {
        return true;
    }

    @Override
    protected HyperstackDeconvolution tunable(Host host) {
        PerChannel<Deconvolve> each = each(Deconvolve.class);
        if (each.values().stream().allMatch(own -> own.hasGivenPsf())) {
            ChannelPsfs.noteUnused(givenOptics(), host);
        }

        return new HyperstackDeconvolution(inputs(host), each.map(own -> own.request(own.settings())));
    }

    private Deconvolution.Builder settings() {
        Deconvolution.Builder settings = sharedSettings()
                .refine(constant(Refinement.class, refine))
                .solver(constant(Solver.class, solver))
                .metric(constant(Metric.class, metric))
                .stepLength(constant(StepLength.class, steplength));
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        return settings;
    }
}
