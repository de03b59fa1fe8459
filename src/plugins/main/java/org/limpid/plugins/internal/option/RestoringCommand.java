package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.io.File;
import java.util.Optional;
import java.util.OptionalDouble;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.plan.Settings;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.CameraMaps;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.ChannelPsfs;
import org.limpid.plugins.internal.run.DeconvolutionRequest;
import org.limpid.plugins.internal.run.HyperstackDeconvolution;
import org.limpid.plugins.internal.run.HyperstackEstimation;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Repair;
import org.limpid.restore.internal.Access;
import org.scijava.plugin.Parameter;

/** A command that restores an image with a PSF: the options for the image, the camera and the prior. */
public abstract class RestoringCommand extends OpticsCommand {
    @Parameter(
            label = "Image",
            persist = false,
            description = "The image or stack to restore. Each channel gets settings of its own.")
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
                "wavelet",
                "tikhonov0",
                "tikhonov1",
                "l1",
                "adaptive-3d"
            },
            description =
                    "What the specimen looks like: curvature suits smooth structures, adaptive and wavelet textures, adaptive-3d most stacks, and tv and hypersurface flat regions with edges. auto is adaptive or adaptive-3d; with a given weight it is curvature.")
    private String prior = Numbers.AUTO;

    @Parameter(
            label = "Weight",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "The weight of the prior: a number, or auto for the one that suits the noise, as pixels left out of the fit show it, and the errors of a real PSF.")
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
            description =
                    "The smoothing constant of the hypersurface, curvature, adaptive and wavelet priors: auto, or a number.")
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
            label = "Repair faults",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "none"},
            description = REPAIR_HELP)
    private String repair = Numbers.AUTO;

    @Parameter(
            label = "Flat field",
            persist = false,
            required = false,
            autoFill = false,
            style = ADVANCED,
            description = FLAT_HELP)
    private ImagePlus flat;

    @Parameter(
            label = "Dark frame",
            persist = false,
            required = false,
            autoFill = false,
            style = ADVANCED,
            description = DARK_HELP)
    private ImagePlus dark;

    @Parameter(
            label = "Dark variance",
            persist = false,
            required = false,
            autoFill = false,
            style = ADVANCED,
            description = DARK_VARIANCE_HELP)
    private ImagePlus darkVariance;

    @Parameter(
            label = "Boundary",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"unknown", "periodic", "reflexive", "zero"},
            description = "What lies beyond the edges. unknown is right for real images; the others are faster.")
    private String boundary = "unknown";

    @Parameter(label = "Threads", persist = false, required = false, style = ADVANCED, description = THREADS_HELP)
    private String threads = Numbers.AUTO;

    @Parameter(
            label = "Report",
            persist = false,
            required = false,
            style = ADVANCED + ",save",
            description = REPORT_HELP)
    private File report;

    /** Refuses the shared options that are wrong whatever the image. */
    protected final void checkShared() {
        checkOptics();
        checkReport(report);
    }

    @Override
    protected final void checkImages() {
        if (psf == null) {
            ChannelPsfs.optics(new Hyperstack(image), givenOptics());
        }
    }

    /** A new record of this run, which is written to the report's file once the images are safe. */
    protected final Report newReport(String command) {
        Report record = new Report(command, image, psf, mask);
        maps().describe(constant(Repair.class, repair), record);
        writeReportLater(report, record);
        return record;
    }

    protected final HyperstackDeconvolution deconvolution(Host host) {
        if (psf != null) {
            ChannelPsfs.noteUnused(givenOptics(), host);
        }
        return new HyperstackDeconvolution(image, psfsFor(image, psf, host), mask, maps());
    }

    private CameraMaps maps() {
        return new CameraMaps(image, flat, dark, darkVariance);
    }

    protected final HyperstackEstimation estimation(Host host) {
        Hyperstack stack = new Hyperstack(image);
        return new HyperstackEstimation(
                new HyperstackDeconvolution(image, psfsFor(image, psf, host), mask, maps()),
                channel -> new ChannelOptics(
                                givenOptics(), Optional.of(stack), stack.shape().nz() > 1, ".")
                        .theoretical(channel));
    }

    protected final boolean hasGivenPsf() {
        return psf != null;
    }

    /** Takes the shared settings with the command's own. */
    protected final DeconvolutionRequest request(Deconvolution.Builder settings, Optional<Shape> tile) {
        return new DeconvolutionRequest(
                Access.inside(settings.build(), Settings.class),
                Numbers.wholeUnlessAuto("threads", threads).orElse(Integer.MAX_VALUE),
                tile);
    }

    /** The result, with the voxel size that was given. */
    protected final ImagePlus calibrated(ImagePlus result) {
        givenOptics().calibrate(result);
        return result;
    }

    private OptionalDouble saturation() {
        if (Numbers.isWord(saturation, Numbers.AUTO)) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(
                Numbers.isWord(saturation, "none")
                        ? Double.POSITIVE_INFINITY
                        : Numbers.real("saturation", saturation, "auto, none or a number"));
    }

    /** The shared options, but for the mask, the maps and the voxel size, which come with the image. */
    protected final Deconvolution.Builder sharedSettings() {
        Deconvolution.Builder settings = Deconvolution.builder()
                .recenter(recenter)
                .smoothing(smoothing)
                .repair(constant(Repair.class, repair))
                .prior(constant(Prior.class, prior))
                .noise(constant(Noise.class, noise))
                .boundary(constant(Boundary.class, boundary));
        Numbers.unlessAuto("weight", weight, settings::weight);
        Numbers.unlessAuto("gain", gain, settings::gain);
        Numbers.unlessAuto("offset", offset, settings::offset);
        Numbers.unlessAuto("read-noise", readNoise, settings::readNoise);
        Numbers.unlessAuto("background", background, settings::background);
        Numbers.unlessAuto("cauchy-scale", cauchyScale, settings::cauchyScale);
        Numbers.unlessAuto("baseline", baseline, settings::baseline);
        Numbers.unlessAuto("beta", beta, settings::beta);
        Numbers.wholeUnlessAuto("threads", threads, settings::threads);
        saturation().ifPresent(settings::saturation);
        return settings;
    }
}
