package org.limpid.plugins;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.RestoringCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.HyperstackEstimation;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Constraint;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.SemiBlindDeconvolution;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Deconvolves every channel and time point of an image, and corrects errors of a known structure in its PSF. */
@Plugin(
        type = Command.class,
        name = "limpid.semiblind",
        label = "Limpid Semi-blind Deconvolve",
        headless = true,
        visible = false,
        description = "Deconvolves, and makes small corrections to a PSF whose kind of error you know.")
public final class SemiBlind extends RestoringCommand {
    private static final String NONE = "none";
    private static final String OPTICAL = "optical";
    private static final String STACK = "stack";

    @Parameter(
            label = "Kind of error (structure)",
            persist = false,
            required = false,
            choices = {"auto", "classes", OPTICAL, STACK},
            attrs = {
                @Attr(name = "classes", value = "any symmetric error"),
                @Attr(name = OPTICAL, value = "aberrations"),
                @Attr(name = STACK, value = "your own changes")
            },
            style = EACH,
            description =
                    "How the PSF may be wrong: each of its symmetry classes by a factor, by aberrations of the optics, or by the images of structure-stack. auto is stack if that is given, optical for a 3D image whose optics are known, and otherwise classes.")
    private String structure = Numbers.AUTO;

    @Parameter(
            label = "Structure stack",
            persist = false,
            required = false,
            autoFill = false,
            style = MODEL,
            description =
                    "Up to 64 changes, of which any multiple may be added to the PSF. Each has the PSF's size and units; they follow each other as slices, channels or time points.")
    private Object structureStack;

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "spa"},
            description =
                    "auto takes an estimate of the PSF only where it helps, and restores as deconvolve does. spa minimises the least-squares objective of Beck, Sabach and Teboulle, with prior tv-aniso (auto), l1, tikhonov0, tikhonov1 or none. A given weight or a constraint selects spa.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Step length",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "exact", "backtracking"},
            description =
                    "How spa chooses the length of a step: from the norm of the blur (exact, auto), or by backtracking, which takes longer steps.")
    private String steplength = Numbers.AUTO;

    @Parameter(
            label = "Noise sigma",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description =
                    "The standard deviation of the noise in spa's objective, in grey levels: auto to measure it, or a number.")
    private String noiseSigma = Numbers.AUTO;

    @Parameter(
            label = "PSF sigma",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description =
                    "The standard deviation of the PSF's errors: a share for classes, waves for optical, a multiple for stack. auto estimates it, and is 0.001 for spa, under which a large one lets the PSF collapse to a point.")
    private String psfSigma = Numbers.AUTO;

    @Parameter(
            label = "Constraint",
            persist = false,
            required = false,
            style = MODEL + EACH,
            choices = {NONE, "l1", "l2", "max", "gradient-l1", "gradient-l2", "gradient-max"},
            description =
                    "A norm of the result, or of its differences, that spa keeps at or below the bound, in place of a prior.")
    private String constraint = NONE;

    @Parameter(
            label = "Bound",
            persist = false,
            required = false,
            style = MODEL + EACH,
            description = "The most that the constraint's norm may be, in grey levels divided by the gain.")
    private String bound = NONE;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description = "The most iterations of the solve that makes the result. auto is 500, or as in deconvolve.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Tolerance",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description = TOLERANCE_HELP)
    private String tolerance = Numbers.AUTO;

    @Parameter(type = ItemIO.OUTPUT, label = "Restored image", description = RESTORED_HELP)
    ImagePlus output;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "PSF used",
            description = "The PSF of each channel and time point: the estimate, or the given one where that was kept.")
    ImagePlus psfOut;

    @Override
    protected void check() {
        checkShared();
        ownSettings(imageSettings().build()).build();
    }

    @Override
    protected void execute(Host host) {
        Report record = newReport("semiblind");
        Host listening = record.listeningTo(host);
        PerChannel<SemiBlind> each = each(SemiBlind.class);
        if (each.values().stream().anyMatch(own -> own.structure.equals(STACK)) && structureStack == null) {
            throw new BadInputException("structure stack needs the option structure-stack, with the PSF's changes.");
        }
        if (each.values().stream().anyMatch(SemiBlind::usesStack)) {
            record.describe("structure-stack", plus(structureStack).getTitle());
        } else if (structureStack != null) {
            listening.warn("structure-stack has no effect, as the structure is " + structure + ".");
        }
        if (each.values().stream().allMatch(own -> own.constraint.equals(NONE)) && !Numbers.isWord(bound, NONE)) {
            listening.warn("bound has no effect, as there is no constraint.");
        }
        HyperstackEstimation.Result result = estimation(listening)
                .restore(
                        each.map(own ->
                                new HyperstackEstimation.Estimator(own.imageSettings(), own::floats, own::restore)),
                        record,
                        host);

        output = calibrated(result.image());
        psfOut = result.psfs();
    }

    private JointRestoration restore(HyperstackEstimation.Volume volume) {
        SemiBlindDeconvolution.Builder settings = ownSettings(volume.settings().get());
        if (isOptical(volume)) {
            settings.structure(volume.optics().get());
        } else {
            if (hasGivenPsf()) {
                givenOptics()
                        .unusedBesidePsf()
                        .ifPresent(names -> volume.monitor()
                                .warn(
                                        "A PSF is given and the structure is not optical, so these options have no effect: "
                                                + names + "."));
            }
            if (usesStack()) {
                settings.structure(changes(Images.shape(volume.psf()).nz()));
            }
        }
        return settings.build().restore(volume.pixels().get(), volume.psf(), volume.monitor());
    }

    private boolean isOptical(HyperstackEstimation.Volume volume) {
        return structure.equals(OPTICAL) || (!usesStack() && suggestsOptics(volume));
    }

    /** As measured: the solver's grids, and a copy of the image for each mode of the PSF. */
    private double floats(HyperstackEstimation.Volume volume) {
        Shape psf = Images.shape(volume.psf());
        double radii = 1 + (Math.max(psf.nx(), psf.ny()) >> 1);
        double modes = usesStack()
                ? (double) plus(structureStack).getStackSize() / psf.nz()
                : isOptical(volume)
                        ? Aberration.values().length
                        : Math.min(SymmetryClasses.MOST_MODES, radii * (radii + 1) / 2 * (1 + (psf.nz() >> 1)));
        return 21 * volume.unknowns() + (modes + 3) * (double) volume.shape().count();
    }

    private boolean usesStack() {
        return structureStack != null && (structure.equals(STACK) || structure.equals(Numbers.AUTO));
    }

    /** A focal plane shows too little of most aberrations. */
    private boolean suggestsOptics(HyperstackEstimation.Volume volume) {
        return structure.equals(Numbers.AUTO)
                && volume.shape().nz() > 1
                && !givenOptics().isShape()
                && volume.knownOptics().isPresent();
    }

    /** Cuts each volume of the structure's stack into pieces of the PSF's depth. */
    private List<Img<FloatType>> changes(int depth) {
        Hyperstack stack = stack(structureStack);
        Shape shape = stack.shape();
        if (shape.nz() % depth != 0) {
            throw new BadInputException("structure-stack has " + shape.nz()
                    + " slices, which is no multiple of the PSF's " + depth + ". Give changes of the size of the PSF.");
        }
        List<Img<FloatType>> changes = new ArrayList<>();
        for (int frame = 0; frame < stack.frames(); frame++) {
            for (int channel = 0; channel < stack.channels(); channel++) {
                Grid volume = Images.toGrid(stack.volume(channel, frame));
                for (int z = 0; z < shape.nz(); z += depth) {
                    changes.add(
                            Images.toImage(volume.crop(new int[] {0, 0, z}, new Shape(shape.nx(), shape.ny(), depth))));
                }
            }
        }
        return changes;
    }

    private Deconvolution.Builder imageSettings() {
        Deconvolution.Builder settings = sharedSettings();
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        return settings;
    }

    /** All but the structure, which needs the volume. */
    private SemiBlindDeconvolution.Builder ownSettings(Deconvolution image) {
        SemiBlindDeconvolution.Builder settings =
                SemiBlindDeconvolution.builder(image).spa(!solver.equals(Numbers.AUTO));
        Numbers.unlessAuto("noise-sigma", noiseSigma, settings::noiseSigma);
        Numbers.unlessAuto("psf-sigma", psfSigma, settings::psfSigma);
        if (!steplength.equals(Numbers.AUTO)) {
            settings.backtracking(steplength.equals("backtracking"));
        }
        if (!Numbers.isWord(bound, NONE)) {
            double atMost = Numbers.real("bound", bound, "none or a number");
            if (!constraint.equals(NONE)) {
                settings.constraint(constant(Constraint.class, constraint), atMost);
            }
        } else if (!constraint.equals(NONE)) {
            throw new BadInputException("constraint " + constraint + " needs a bound: the most that this norm may be.");
        }
        return settings;
    }
}
