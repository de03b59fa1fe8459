package org.limpid.internal.semiblind;

import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.AberratedPsf;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remark;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.BadInputException;
import org.limpid.restore.SemiBlindDeconvolution;

/** The kinds of error that a {@link SemiBlindDeconvolution} allows a PSF. */
public final class Structures {
    public static final Source CLASSES = new Source("classes", (planner, given, workers) -> classes(planner));

    /** Half the span of a central difference, in waves. */
    private static final double SLIGHT = 0.02;

    /** The aberration, in waves, at which the mode of a term that acts by its square is exact. */
    private static final double TYPICAL = 0.1;

    /** A first derivative counts as zero below this share of the change that the second one brings. */
    private static final double FLAT = 0.05;

    /** A kind of structure, with its word in the shell. */
    public record Source(String word, Maker maker) {
        /** For the planner's PSF, which was made from {@code given}. */
        Structure of(Planner planner, RandomAccessibleInterval<? extends RealType<?>> given, Workers workers) {
            return maker.make(planner, Images.toGrid(given), workers);
        }
    }

    /** Makes the structure of the planner's PSF. */
    @FunctionalInterface
    interface Maker {
        Structure make(Planner planner, Grid givenPsf, Workers workers);
    }

    private Structures() {}

    /** Copies the images. */
    public static Source given(List<? extends RandomAccessibleInterval<? extends RealType<?>>> images) {
        if (images.isEmpty() || images.size() > SymmetryClasses.MOST_MODES) {
            throw new BadInputException("The structure has " + images.size() + " images, but must have from 1 to "
                    + SymmetryClasses.MOST_MODES + ".");
        }
        List<Grid> changes = new ArrayList<>();
        for (RandomAccessibleInterval<? extends RealType<?>> image : images) {
            String name = "structure's image " + (changes.size() + 1);
            Grid change = Inputs.read(image, name);
            if (!Double.isFinite(change.sum())) {
                throw new BadInputException(
                        "The " + name + " has pixels that are NaN or infinite. Replace them first.");
            }
            if (change.min() == 0 && change.max() == 0) {
                throw new BadInputException("The " + name + " is zero everywhere, so it changes nothing. Remove it.");
            }
            changes.add(change);
        }
        return new Source("stack", (planner, given, workers) -> scaled(changes, planner, given));
    }

    public static Source optical(OpticsSettings optics) {
        return new Source("optical", (planner, given, workers) -> {
            AberratedPsf model =
                    optics.aberrated(planner.psf().shape(), planner.settings().voxel(), workers);
            List<Structure.Mode> modes = new ArrayList<>();
            for (Aberration aberration : Aberration.values()) {
                planner.remarks().checkCancelled();
                // In a stack, defocus moves the PSF along z, which no data can tell from a move of the specimen.
                if (aberration != Aberration.DEFOCUS || planner.psf().shape().nz() == 1) {
                    modes.add(derivative(model, aberration));
                }
            }
            return new Structure(planner.psf(), modes, false);
        });
    }

    private static Structure classes(Planner planner) {
        SymmetryClasses classes = new SymmetryClasses(planner.psf());
        Structure structure = classes.structure();
        if (structure.size() < classes.count()) {
            planner.remarks()
                    .note(
                            Remark.Kind.PSF,
                            "The PSF has " + classes.count() + " symmetry classes. The " + SymmetryClasses.UNPOOLED
                                    + " brightest may each be wrong by a factor of its own, and the others are pooled into "
                                    + (structure.size() - SymmetryClasses.UNPOOLED) + " groups.");
        }
        return structure;
    }

    /** Divides the changes by what the PSF was divided by. */
    private static Structure scaled(List<Grid> changes, Planner planner, Grid given) {
        if (planner.settings().recenter()) {
            throw new BadInputException("recenter would move the PSF away from the structure's images. "
                    + "Centre both beforehand, and turn it off.");
        }
        Grid psf = planner.psf();
        double light = Grid.of(given.shape(), (x, y, z) -> {
                    float value = given.get(x, y, z);
                    return Float.isFinite(value) ? Math.max(value, 0) : 0;
                })
                .sum();
        List<Structure.Mode> modes = new ArrayList<>();
        for (Grid change : changes) {
            if (!change.shape().equals(psf.shape())) {
                throw new BadInputException("The structure's image " + (modes.size() + 1) + " is " + change.shape()
                        + ", but the PSF is " + psf.shape() + ". Give images of the size of the PSF.");
            }
            Grid mode = change.copy();
            mode.rescale(1 / light, 0);
            modes.add(new Structure.Mode("mode-" + (modes.size() + 1), 1, mode));
        }
        return new Structure(psf, modes, false);
    }

    /**
     * In a focal plane, a term that is even over the pupil blurs alike with either sign, so the PSF changes with its
     * square. The mode is then the second difference, scaled so that y and the aberration agree at a typical size.
     */
    private static Structure.Mode derivative(AberratedPsf model, Aberration aberration) {
        Grid first = difference(under(model, aberration, SLIGHT), under(model, aberration, -SLIGHT), 2 * SLIGHT);
        if (first.shape().nz() == 1) {
            Grid second = difference(under(model, aberration, TYPICAL), under(model, aberration, 0), TYPICAL);
            if (Math.max(first.max(), -first.min()) < FLAT * Math.max(second.max(), -second.min())) {
                return new Structure.Mode(aberration + "-squared", TYPICAL, second);
            }
        }
        return new Structure.Mode(aberration.toString(), 1, first);
    }

    private static Grid under(AberratedPsf model, Aberration aberration, double amount) {
        double[] waves = new double[Aberration.COUNT];
        waves[aberration.index()] = amount;
        return model.with(waves);
    }

    private static Grid difference(Grid to, Grid from, double span) {
        return Grid.of(to.shape(), (x, y, z) -> (to.get(x, y, z) - from.get(x, y, z)) / span);
    }
}
