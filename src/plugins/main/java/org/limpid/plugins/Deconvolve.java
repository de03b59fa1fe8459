package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.layout.Skew;
import org.limpid.internal.plan.Settings;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.RestoringCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.ChannelPsfs;
import org.limpid.plugins.internal.run.HyperstackDeconvolution;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.plugins.internal.run.PsfDepths;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Refinement;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.limpid.restore.internal.Access;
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
            label = "Specimen thickness (nm)",
            persist = false,
            required = false,
            style = EACH,
            description =
                    "For a lone widefield plane: how thick the specimen is about it, in nanometres, such as 6000 for a cell. The haze of its other layers is then removed. 0 is a thin specimen.")
    private String thickness = "0";

    @Parameter(
            label = "First depth (nm)",
            persist = false,
            required = false,
            style = SPECIMEN + EACH,
            description =
                    "The distance of the first slice from the coverslip, in nanometres; negative if the slices run towards the coverslip. In place of depth, it lets the PSF change along z. auto is one PSF for all slices.")
    private String firstDepth = Numbers.AUTO;

    @Parameter(
            label = "Depths of the PSF (nm)",
            persist = false,
            required = false,
            style = SPECIMEN,
            description =
                    "With first-depth, the time points of a given PSF are depths, and this lists them. auto takes those that psf-out recorded, or else spreads them from the first slice to the last.")
    private String psfDepths = Numbers.AUTO;

    @Parameter(
            label = "Chromatic shift (nm)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "How far a channel is displaced, as XxY or XxYxZ in nanometres, such as 40x-25x120. The result is without it. The command beads measures it.")
    private String shift = "0";

    @Parameter(
            label = "Skew (degrees)",
            persist = false,
            required = false,
            style = GEOMETRY,
            description =
                    "For a stage-scanned light sheet: the angle between the stage's travel and the focal plane, such as 31.8; negative for the other direction. step is then the travel between slices. 0 is an upright stack.")
    private String skew = "0";

    @Parameter(
            label = "Skew axis",
            persist = false,
            required = false,
            style = GEOMETRY,
            choices = {"x", "y"},
            description = "The axis along which the specimen moves from slice to slice.")
    private String skewAxis = "x";

    @Parameter(
            label = "Deskew the result",
            persist = false,
            required = false,
            style = GEOMETRY,
            description = "Sets the result of a skewed stack upright. What no slice has seen is 0.")
    private boolean deskew;

    @Parameter(
            label = "Upsample",
            persist = false,
            required = false,
            style = GEOMETRY,
            description =
                    "How many samples of the result make a voxel: a factor for all axes, or XxYxZ, such as 2x2x1. It pays for an undersampled image. Time and memory grow with their product.")
    private String upsample = "1";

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
        Access.inside(settings().build(), Settings.class).checkLayout(!Numbers.isWord(firstDepth, Numbers.AUTO));
        psfDepths();
        tile(tile);
        if (psfOut != null) {
            OutputFiles.checkWritable(psfOut.toPath(), ImageOutput.ENDINGS);
        }
    }

    @Override
    protected void execute(Host host) {
        Report record = newReport("deconvolve");
        HyperstackDeconvolution deconvolution = tunable(record.listeningTo(host));
        ImagePlus result = deconvolution.restore(tile(tile), record, host);
        output = deconvolution.keepsGrid() ? calibrated(result) : result;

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

    @Override
    protected String firstDepth() {
        return firstDepth;
    }

    @Override
    protected Optional<List<Double>> psfDepths() {
        return PsfDepths.parse(psfDepths);
    }

    @Override
    protected Layout layout() {
        Shape factors = Numbers.factors("upsample", upsample);
        double[] moved = Numbers.displacement("shift", shift);
        return Layout.PLAIN
                .withThickness(Numbers.length("thickness", thickness, "a number of nanometres"))
                .withSkew(Skew.checked(
                        Numbers.real("skew", Numbers.tidy(skew).replace("\u00b0", ""), "an angle in degrees"),
                        skewAxis.equals("x") ? 0 : 1))
                .withDeskew(deskew)
                .withUpsample(factors.nx(), factors.ny(), factors.nz())
                .withShift(moved[0], moved[1], moved[2]);
    }

    private Deconvolution.Builder settings() {
        Deconvolution.Builder settings = sharedSettings()
                .refine(constant(Refinement.class, refine))
                .solver(constant(Solver.class, solver))
                .metric(constant(Metric.class, metric))
                .stepLength(constant(StepLength.class, steplength));
        Access.inside(settings, Settings.Builder.class).layout = layout();
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        return settings;
    }
}
