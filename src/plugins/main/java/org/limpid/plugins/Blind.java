package org.limpid.plugins;

import ij.ImagePlus;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.RestoringCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.HyperstackEstimation;
import org.limpid.restore.BadInputException;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.BlindSolver;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.Prior;
import org.limpid.restore.PsfForm;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Estimates the PSF and the image together, for every channel and time point. */
@Plugin(
        type = Command.class,
        name = "limpid.blind",
        label = "Limpid Blind Deconvolve",
        headless = true,
        visible = false,
        description =
                "Deconvolves, and finds the PSF's aberrations or shape in the image. Try it if the PSF is in doubt.")
public final class Blind extends RestoringCommand {

    @Parameter(
            label = "Estimate (PSF model)",
            persist = false,
            required = false,
            choices = {"auto", "free", "pupil"},
            attrs = {
                @Attr(name = "free", value = "any shape"),
                @Attr(name = "pupil", value = "the objective's aberrations")
            },
            style = EACH,
            description =
                    "pupil fits the objective's aberrations, and needs the optics; free may change every voxel of the PSF. auto is pupil for a stack whose optics are known, unless an option for a free PSF is set.")
    private String psfModel = Numbers.AUTO;

    @Parameter(
            label = "PSF prior",
            persist = false,
            required = false,
            style = MODEL + EACH,
            choices = {"auto", "none", "hypersurface", "tikhonov0", "tikhonov1"},
            description =
                    "What the PSF looks like: tikhonov1 (auto) is smooth, tikhonov0 spread out, and hypersurface flat with a rim, as out of focus. none is a psf-weight of 0.")
    private String psfPrior = Numbers.AUTO;

    @Parameter(
            label = "PSF weight",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description =
                    "auto tests the estimate on left-out pixels, and keeps the given PSF if that is as good. With a number, the result is the minimum of a least-squares objective, untested; auto is then hypersurface for the image's prior.")
    private String psfWeight = Numbers.AUTO;

    @Parameter(
            label = "PSF beta",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description =
                    "The constant in the PSF's hypersurface prior: a number, or auto for a tenth of the peak of the PSF, whose sum is 1.")
    private String psfBeta = Numbers.AUTO;

    @Parameter(
            label = "Support",
            persist = false,
            required = false,
            autoFill = false,
            style = MODEL,
            description =
                    "The estimated PSF has the size of this image, and is zero wherever it is. Its pixels are the image's, and a single slice serves all.")
    private Object support;

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "mpalm", "palm", "apg", "gpam"},
            description =
                    "The method that minimises over image and PSF. auto is gpam, the fastest as a rule; palm is very slow.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description =
                    "The most iterations of that method. auto is 1000 with a psf-weight, and otherwise, for each of a few rounds, 8 for gpam, 25 for mpalm and 100 for the others. With a pupil, this and the tolerance are those of the last deconvolution.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Tolerance",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description =
                    "Stops once an iteration changes the objective by less than this share of it. auto is 1e-8; 0 turns the rule off.")
    private String tolerance = Numbers.AUTO;

    @Parameter(
            label = "Gradient tolerance",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description =
                    "Stops once the projected gradient is below this share of the first. auto is 1e-6; 0 turns the rule off.")
    private String gradientTolerance = Numbers.AUTO;

    @Parameter(type = ItemIO.OUTPUT, label = "Restored image", description = RESTORED_HELP)
    ImagePlus output;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Estimated PSF",
            description = "The PSF that each channel and time point was restored with, of sum 1.")
    ImagePlus psfOut;

    @Override
    protected void check() {
        checkShared();
        // A pupil's optics may lie in the image.
        BlindDeconvolution.Builder settings = settings(sharedSettings().build());
        if (!choosesPupil()) {
            settings.build();
        }
    }

    @Override
    protected void execute(Host host) {
        Report record = newReport("blind");
        Optional<Img<FloatType>> region = Optional.ofNullable(plus(support)).map(Blind::region);
        if (support != null) {
            record.describe("support", plus(support).getTitle());
        }
        HyperstackEstimation.Result result = estimation(record.listeningTo(host))
                .restore(
                        each(Blind.class)
                                .map(own -> new HyperstackEstimation.Estimator(
                                        own.sharedSettings(), Blind::floats, volume -> own.restore(volume, region))),
                        record,
                        host);
        output = calibrated(result.image());
        psfOut = result.psfs();
    }

    private JointRestoration restore(HyperstackEstimation.Volume volume, Optional<Img<FloatType>> region) {
        BlindDeconvolution.Builder settings = settings(volume.settings().get());
        region.ifPresent(settings::support);
        (choosesPupil() ? Optional.of(volume.optics().get()) : volume.knownOptics()).ifPresent(settings::optics);
        return settings.build().restore(volume.pixels().get(), volume.psf(), volume.monitor());
    }

    /** As measured: a deconvolution's grids, and those of the PSF's own steps. */
    private static double floats(HyperstackEstimation.Volume volume) {
        return 11 * volume.unknowns()
                + 4.0 * (double) volume.shape().count()
                + 40.0 * (double) volume.psf().size();
    }

    private boolean choosesPupil() {
        return constant(PsfForm.class, psfModel) == PsfForm.PUPIL;
    }

    private static Img<FloatType> region(ImagePlus support) {
        Hyperstack stack = new Hyperstack(support);
        if (stack.channels() > 1 || stack.frames() > 1) {
            throw new BadInputException("The support has " + stack.channels() + " channels and " + stack.frames()
                    + " time points. Give it one of each; it serves all.");
        }
        return stack.volume(0, 0);
    }

    private BlindDeconvolution.Builder settings(Deconvolution image) {
        BlindDeconvolution.Builder settings = BlindDeconvolution.builder(image)
                .psfModel(constant(PsfForm.class, psfModel))
                .solver(constant(BlindSolver.class, solver))
                .psfPrior(constant(Prior.class, psfPrior));
        Numbers.unlessAuto("psf-weight", psfWeight, settings::psfWeight);
        Numbers.unlessAuto("psf-beta", psfBeta, settings::psfBeta);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.unlessAuto("gradient-tolerance", gradientTolerance, settings::gradientTolerance);
        return settings;
    }
}
