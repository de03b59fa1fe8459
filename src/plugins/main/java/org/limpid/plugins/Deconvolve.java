package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import java.util.List;
import org.limpid.io.internal.OutputFiles;
import org.limpid.plugins.internal.Host;
import org.limpid.plugins.internal.HyperstackDeconvolution;
import org.limpid.plugins.internal.Numbers;
import org.limpid.plugins.internal.OpticsCommand;
import org.limpid.plugins.internal.Previewer;
import org.limpid.plugins.internal.Report;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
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
public final class Deconvolve extends OpticsCommand {
    @Parameter(
            label = "Image",
            persist = false,
            description =
                    "The image or stack to restore. Each channel gets settings of its own, which hold for all its time points.")
    private ImagePlus image;

    @Parameter(
            label = "PSF",
            persist = false,
            required = false,
            autoFill = false,
            description =
                    "The microscope's image of a point, without background: one channel for all, or one for each. Left out, it is computed from the optics.")
    private ImagePlus psf;

    @Parameter(
            label = "Centre the PSF on its peak",
            persist = false,
            required = false,
            description =
                    "Moves the PSF's peak to its centre. A bead that was cropped off centre would otherwise shift the result.")
    private boolean recenter;

    @Parameter(
            label = "Smoothing",
            persist = false,
            required = false,
            min = "0.001",
            max = "1000",
            style = SLIDER,
            description = "A factor on the automatic weight: below 1 for more detail, above 1 for less noise.")
    private double smoothing = 1;

    @Parameter(
            label = "Prior",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {
                "auto",
                "none",
                "tv",
                "tv-aniso",
                "hypersurface",
                "curvature",
                "adaptive",
                "tikhonov0",
                "tikhonov1",
                "l1"
            },
            description =
                    "What the specimen looks like: curvature suits smooth structures, adaptive textures, and tv and hypersurface flat regions with edges. auto tries them on the image; with a given weight it is curvature.")
    private String prior = Numbers.AUTO;

    @Parameter(
            label = "Weight",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "The weight of the prior: a number, or auto for the one that best predicts pixels which were left out of the fit.")
    private String weight = Numbers.AUTO;

    @Parameter(
            label = "Noise",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "gaussian", "poisson", "mixed", "cauchy"},
            description =
                    "poisson is photon noise; mixed adds the camera's read noise; gaussian is the same everywhere; cauchy withstands hot pixels. auto goes by the noise in the image.")
    private String noise = Numbers.AUTO;

    @Parameter(
            label = "Gain",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "Grey levels for each photon: auto, or a number.")
    private String gain = Numbers.AUTO;

    @Parameter(
            label = "Offset",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The grey level of darkness: auto, or a number, which is then removed from the result.")
    private String offset = Numbers.AUTO;

    @Parameter(
            label = "Read noise",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The standard deviation of the camera's own noise, in grey levels: auto, or a number.")
    private String readNoise = Numbers.AUTO;

    @Parameter(
            label = "Background",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "Stray light, in photons for each pixel: auto, or a number, which is then removed from the result.")
    private String background = Numbers.AUTO;

    @Parameter(
            label = "Baseline",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "A grey level to add to the result: a number, or auto for as much of offset and background as was estimated.")
    private String baseline = Numbers.AUTO;

    @Parameter(
            label = "Saturation",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The grey level from which pixels are left out of the fit: auto, none, or a number.")
    private String saturation = Numbers.AUTO;

    @Parameter(
            label = "Cauchy scale",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The half width of cauchy noise, in grey levels divided by the gain: auto, or a number.")
    private String cauchyScale = Numbers.AUTO;

    @Parameter(
            label = "Beta",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The constant in the hypersurface and curvature priors: auto, or a number.")
    private String beta = Numbers.AUTO;

    @Parameter(
            label = "Mask",
            persist = false,
            required = false,
            autoFill = false,
            style = ADVANCED,
            description =
                    "Pixels that are zero in this image are left out of the fit. It may have a single slice, channel or time point, which then serves all.")
    private ImagePlus mask;

    @Parameter(
            label = "Boundary",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"unknown", "periodic", "reflexive", "zero"},
            description = "What lies beyond the edges. unknown is right for real images; the others are faster.")
    private String boundary = "unknown";

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "vmilan", "sgp", "pam", "pkm", "aem", "vmfb", "fb", "fista", "spiral", "rl"},
            description =
                    "auto is vmilan, which solves every model and is the fastest as a rule. rl is Richardson-Lucy, with no prior. The others reach the same result as vmilan, for the models that they cover.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Metric",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "identity", "sg", "mm"},
            description =
                    "How vmilan and sgp scale their steps: not at all, by split gradient (auto), or by majorise-minimise.")
    private String metric = Numbers.AUTO;

    @Parameter(
            label = "Step length",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "bb", "ritz", "bb1", "abb", "fixed"},
            description =
                    "How vmilan, sgp and pam choose the length of a step: from Ritz values, fixed, or by Barzilai-Borwein: its long step (bb1), or its two steps in turn by a fixed (abb) or a moving threshold (bb, auto).")
    private String steplength = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "The most iterations to run. auto is 500 for vmilan and sgp, 5000 for the slower solvers, and 50 where no prior holds the noise down.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Tolerance",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "Stops once the last quarter of the iterations brought at most this share of the whole improvement. auto is 0.0001; 0 runs every iteration.")
    private String tolerance = Numbers.AUTO;

    @Parameter(
            label = "Threads",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The most processor cores to use. auto is all. The result does not depend on it.")
    private String threads = Numbers.AUTO;

    @Parameter(
            label = "Report",
            persist = false,
            required = false,
            style = ADVANCED + ",save",
            description =
                    "A JSON file for the settings that were used, the warnings and the objective at each iteration.")
    private File report;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Restored image",
            description = "The restored image, as 32-bit float in the units of the input.")
    ImagePlus output;

    @Override
    protected void check() {
        checkOptics();
        settings().build();
        if (report != null) {
            OutputFiles.checkWritable(report.toPath(), List.of(".json"));
        }
    }

    @Override
    protected void execute(Host host) {

        Report record = new Report("deconvolve", image, psf, mask);
        output =
                whole(record.listeningTo(host)).restore(settings(), Numbers.isWord(weight, Numbers.AUTO), record, host);
        if (report != null) {
            writeLater(report.toPath(), record::writeJson);
        }
    }

    @Override
    protected Previewer previewer(Host host) {
        return new Previewer(whole(host), settings(), Numbers.isWord(weight, Numbers.AUTO), host);
    }

    private HyperstackDeconvolution whole(Host host) {
        return new HyperstackDeconvolution(image, psfsFor(image, psf, host), mask);
    }

    private Deconvolution.Builder settings() {
        Deconvolution.Builder settings = Deconvolution.builder()
                .recenter(recenter)
                .smoothing(smoothing)
                .prior(constant(Prior.class, prior))
                .noise(constant(Noise.class, noise))
                .boundary(constant(Boundary.class, boundary))
                .solver(constant(Solver.class, solver))
                .metric(constant(Metric.class, metric))
                .stepLength(constant(StepLength.class, steplength));
        Numbers.unlessAuto("weight", weight, settings::weight);
        Numbers.unlessAuto("gain", gain, settings::gain);
        Numbers.unlessAuto("offset", offset, settings::offset);
        Numbers.unlessAuto("read-noise", readNoise, settings::readNoise);
        Numbers.unlessAuto("background", background, settings::background);
        Numbers.unlessAuto("cauchy-scale", cauchyScale, settings::cauchyScale);
        Numbers.unlessAuto("baseline", baseline, settings::baseline);
        Numbers.unlessAuto("beta", beta, settings::beta);
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        Numbers.wholeUnlessAuto("threads", threads, settings::threads);
        if (Numbers.isWord(saturation, "none")) {
            settings.saturation(Double.POSITIVE_INFINITY);
        } else {
            Numbers.unlessAuto("saturation", saturation, settings::saturation);
        }
        return settings;
    }
}
