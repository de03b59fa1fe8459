package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.plan.Settings;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.CameraMaps;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.ChannelPsfs;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.DeconvolutionRequest;
import org.limpid.plugins.internal.run.GivenOptics;
import org.limpid.plugins.internal.run.GivenPsf;
import org.limpid.plugins.internal.run.HyperstackEstimation;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.plugins.internal.run.RestorationInputs;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Repair;
import org.limpid.restore.internal.Access;
import org.scijava.plugin.Parameter;

/** A command that restores an image with a PSF: the options for the image, the camera and the prior. */
public abstract class RestoringCommand extends OpticsCommand {
    /** The baseline that leaves offset and background in the result. */
    public static final String KEEP = "keep";

    @Parameter(
            label = "Image",
            persist = false,
            description = "The image or stack to restore. Each channel gets settings of its own.")
    private Object image;

    @Parameter(
            label = "PSF",
            persist = false,
            required = false,
            autoFill = false,
            style = EACH,
            description =
                    "The microscope's image of a point, without background, with one channel for all or one for each. Left out, it is computed from the optics.")
    private Object psf;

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
            style = SLIDER + EACH,
            description = "A factor on the automatic weight: below 1 for more detail, above 1 for less noise.")
    private double smoothing = 1;

    @Parameter(label = "Channels", persist = false, required = false, description = CHANNELS_HELP)
    private String channels = Channels.ALL;

    @Parameter(label = "Settings", persist = false, required = false, style = SETTINGS, description = SETTINGS_HELP)
    File settings;

    @Parameter(
            label = "Prior",
            persist = false,
            required = false,
            style = MODEL + EACH,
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
                "adaptive-3d",
                "learned"
            },
            description =
                    "What the specimen looks like: learned suits most planes, adaptive-3d most stacks, curvature smooth structures, adaptive and wavelet textures, and tv and hypersurface flat regions with edges. auto is learned, adaptive or adaptive-3d; with a given weight it is curvature.")
    private String prior = Numbers.AUTO;

    @Parameter(
            label = "Weight",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description =
                    "The weight of the prior: a number, or auto for the one that suits the noise, as pixels left out of the fit show it, and the errors of a real PSF.")
    private String weight = Numbers.AUTO;

    @Parameter(
            label = "Noise",
            persist = false,
            required = false,
            style = MODEL + EACH,
            choices = {"auto", "gaussian", "poisson", "mixed", "cauchy"},
            description =
                    "poisson is photon noise; mixed adds the camera's read noise; gaussian is the same everywhere; cauchy withstands hot pixels. auto goes by the noise in the image.")
    private String noise = Numbers.AUTO;

    @Parameter(
            label = "Gain",
            persist = false,
            required = false,
            style = CAMERA + EACH,
            description = "Grey levels for each photon: auto, or a number.")
    private String gain = Numbers.AUTO;

    @Parameter(
            label = "Offset",
            persist = false,
            required = false,
            style = CAMERA + EACH,
            description = "The grey level of darkness: auto, or a number, which is then removed from the result.")
    private String offset = Numbers.AUTO;

    @Parameter(
            label = "Read noise",
            persist = false,
            required = false,
            style = CAMERA + EACH,
            description = "The standard deviation of the camera's own noise, in grey levels: auto, or a number.")
    private String readNoise = Numbers.AUTO;

    @Parameter(
            label = "Background",
            persist = false,
            required = false,
            style = SPECIMEN + EACH,
            description =
                    "Stray light, in photons for each pixel: auto, or a number, which is then removed from the result.")
    private String background = Numbers.AUTO;

    @Parameter(
            label = "Baseline",
            persist = false,
            required = false,
            style = SPECIMEN + EACH,
            description =
                    "A grey level to add to the result: a number, auto for as much of offset and background as was estimated, or keep for all of both.")
    private String baseline = Numbers.AUTO;

    @Parameter(
            label = "Saturation",
            persist = false,
            required = false,
            style = CAMERA + EACH,
            description = "The grey level from which pixels are left out of the fit: auto, none, or a number.")
    private String saturation = Numbers.AUTO;

    @Parameter(
            label = "Cauchy scale",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description = "The half width of cauchy noise, in grey levels divided by the gain: auto, or a number.")
    private String cauchyScale = Numbers.AUTO;

    @Parameter(
            label = "Beta",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description =
                    "The smoothing constant of the hypersurface, curvature, adaptive, wavelet and learned priors: auto, or a number.")
    private String beta = Numbers.AUTO;

    @Parameter(
            label = "Mask",
            persist = false,
            required = false,
            autoFill = false,
            style = SPECIMEN,
            description =
                    "Pixels that are zero in this image are left out of the fit. It may have a single slice, channel or time point, which then serves all.")
    private Object mask;

    @Parameter(
            label = "Repair faults",
            persist = false,
            required = false,
            style = CAMERA + EACH,
            choices = {"auto", "none"},
            description = REPAIR_HELP)
    private String repair = Numbers.AUTO;

    @Parameter(
            label = "Flat field",
            persist = false,
            required = false,
            autoFill = false,
            style = CAMERA + EACH,
            description = FLAT_HELP)
    private Object flat;

    @Parameter(
            label = "Dark frame",
            persist = false,
            required = false,
            autoFill = false,
            style = CAMERA + EACH,
            description = DARK_HELP)
    private Object dark;

    @Parameter(
            label = "Dark variance",
            persist = false,
            required = false,
            autoFill = false,
            style = CAMERA + EACH,
            description = DARK_VARIANCE_HELP)
    private Object darkVariance;

    @Parameter(
            label = "Boundary",
            persist = false,
            required = false,
            style = MODEL + EACH,
            choices = {"unknown", "periodic", "reflexive", "zero"},
            description = "What lies beyond the edges. unknown is right for real images; the others are faster.")
    private String boundary = "unknown";

    @Parameter(label = "Threads", persist = false, required = false, style = SOLVER, description = THREADS_HELP)
    private String threads = Numbers.AUTO;

    @Parameter(label = "Report", persist = false, required = false, style = PAGE, description = PAGE_HELP)
    private File report;

    /** Refuses the shared options that are wrong whatever the image. */
    protected final void checkShared() {
        checkOptics();
        Channels.parse(channels);
        checkReport(report, ".json", ".html");
    }

    @Override
    protected final void checkImages() {
        ChannelPsfs.check(stack(image), psfSources());
    }

    @Override
    protected final Optional<ChannelOptics> knownOptics() {
        return ChannelPsfs.optics(stack(image), psfSources());
    }

    /** This command as it is for each channel that is to be restored. */
    protected final <C extends RestoringCommand> PerChannel<C> each(Class<C> as) {
        return each(as, Channels.of(channels, stack(image).channels()));
    }

    private PerChannel<GivenPsf> psfSources() {
        return each(RestoringCommand.class)
                .map(own -> new GivenPsf(
                        Optional.ofNullable(plus(own.psf)).map(Hyperstack::new),
                        own.givenOptics(),
                        own.layout(),
                        own.psfDepths()));
    }

    protected Layout layout() {
        return Layout.PLAIN;
    }

    /** Those of a given PSF's time points, if they were named. */
    protected Optional<List<Double>> psfDepths() {
        return Optional.empty();
    }

    private PerChannel<CameraMaps> maps() {
        return each(RestoringCommand.class)
                .map(own -> new CameraMaps(
                        plus(image),
                        plus(own.flat),
                        plus(own.dark),
                        plus(own.darkVariance),
                        constant(Repair.class, own.repair)));
    }

    /** A new record of this run, which is written to the report's file once the images are safe. */
    protected final Report newReport(String command) {
        Report begun = new Report(command, plus(image), plus(psf), plus(mask));
        CameraMaps.describe(maps(), begun);
        return begin(begun, stack(image), givenOptics().voxel(stack(image).voxel()), report);
    }

    /** The image with the PSF, the mask and the camera's maps of each channel. */
    protected final RestorationInputs inputs(Host host) {
        return new RestorationInputs(
                new VolumeSet(stack(image), Optional.ofNullable(plus(mask)).map(Hyperstack::new)),
                ChannelPsfs.of(stack(image), psfSources(), host),
                maps());
    }

    protected final HyperstackEstimation estimation(Host host) {
        Hyperstack stack = stack(image);
        PerChannel<GivenOptics> optics = each(RestoringCommand.class).map(RestoringCommand::givenOptics);
        return new HyperstackEstimation(
                inputs(host),
                channel -> new ChannelOptics(
                                optics, Optional.of(stack), stack.shape().nz() > 1)
                        .complete(".")
                        .theoretical(channel));
    }

    protected final boolean hasGivenPsf() {
        return psf != null;
    }

    /** Takes the shared settings with the command's own. */
    protected final DeconvolutionRequest request(Deconvolution.Builder chosen) {
        return new DeconvolutionRequest(
                Access.inside(chosen.build(), Settings.class),
                Numbers.wholeUnlessAuto("threads", threads).orElse(Integer.MAX_VALUE));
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
        Deconvolution.Builder chosen = Deconvolution.builder()
                .recenter(recenter)
                .smoothing(smoothing)
                .repair(constant(Repair.class, repair))
                .prior(constant(Prior.class, prior))
                .noise(constant(Noise.class, noise))
                .boundary(constant(Boundary.class, boundary));
        Numbers.unlessAuto("weight", weight, chosen::weight);
        Numbers.unlessAuto("gain", gain, chosen::gain);
        Numbers.unlessAuto("offset", offset, chosen::offset);
        Numbers.unlessAuto("read-noise", readNoise, chosen::readNoise);
        Numbers.unlessAuto("background", background, chosen::background);
        Numbers.unlessAuto("cauchy-scale", cauchyScale, chosen::cauchyScale);
        if (Numbers.isWord(baseline, KEEP)) {
            Access.inside(chosen, Settings.Builder.class).keepsDarkness = true;
        } else if (!Numbers.isWord(baseline, Numbers.AUTO)) {
            chosen.baseline(Numbers.real("baseline", baseline, "auto, keep or a number"));
        }
        Numbers.unlessAuto("beta", beta, chosen::beta);
        Numbers.wholeUnlessAuto("threads", threads, chosen::threads);
        saturation().ifPresent(chosen::saturation);
        return chosen;
    }
}
